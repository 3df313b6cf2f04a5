"""`cutsetviz reproduce` with reduced settings."""

import csv
import signal
import subprocess
import sys
from pathlib import Path
from statistics import fmean

import pytest

from cutsetviz.cli import main
from cutsetviz.study.records import Design, Task
from cutsetviz.study.store import Store
from tests.shared_data import shared_path
from tests.study.made_up import made_up_trial

DESIGN = Design(seconds=0.05, instances=2, benchmarks=("cpcs54", "hailfinder"))


def arguments(output):
    settings = ["--seconds", "0.05", "--instances", "2", "--only", "cpcs54,hailfinder"]
    return ["reproduce", *settings, "--networks", str(shared_path("paper")), "-o", str(output)]


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process there")
def test_an_interrupted_study_resumes_and_reports_our_numbers_beside_the_papers(tmp_path, capsys):
    command = [sys.executable, "-m", "cutsetviz", *arguments(tmp_path), "--jobs", "1"]
    root = Path(__file__).parents[2]
    with subprocess.Popen(command, cwd=root, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.startswith("[1/4]"))
        process.send_signal(signal.SIGINT)
        # The pipe closes only when the workers have gone too.
        assert "Traceback" not in process.stderr.read()
    saved = {path: path.read_bytes() for path in tmp_path.glob("trials/*/*.json")}
    assert saved

    assert main([*arguments(tmp_path), "--jobs", "2"]) == 0
    assert f"{len(saved)} saved earlier" in capsys.readouterr().err
    assert all(path.read_bytes() == data for path, data in saved.items())

    store = Store(tmp_path, DESIGN)
    runs = [store.load(Task("cpcs54", number)).runs["loop"] for number in range(2)]
    at_paper_length = [c.errors for run in runs for c in run.checkpoints if c.samples == 44_000]
    for name, quantity, ours, printed in (
        ("table1", "", fmean(run.size for run in runs), "16"),
        ("table4", "Δ", fmean(errors["absolute"] for errors in at_paper_length), "0.00036"),
        ("table4", "Δ90", fmean(errors["interval"] for errors in at_paper_length), "0.00076"),
    ):
        (row,) = (
            row
            for row in rows(tmp_path / f"{name}.csv")
            if list(row.values())[:3] == ["cpcs54", quantity, "Loop-cutset"]
        )
        assert (float(row["ours"]), row["paper"]) == (pytest.approx(ours), printed)
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert page.count("<img") == 5
    assert all(f'href="{path.name}"' in page for path in tmp_path.glob("*.csv"))
    assert {"Gibbs", "AIS-BN", "IBP"} <= {row["series"] for row in rows(tmp_path / "cpcs54.csv")}


def test_results_are_kept_apart_by_settings_and_code_and_a_damaged_one_is_dropped(
    tmp_path, monkeypatch
):
    task, trial = Task("cpcs54", 0), made_up_trial(loop=(1000, float("inf")))
    Store(tmp_path, DESIGN).save(task, trial)
    assert Store(tmp_path, Design(seconds=0.05)).load(task) == trial
    assert Store(tmp_path, Design(seconds=0.06)).load(task) is None
    assert Store(tmp_path, Design(seconds=0.05, seed=1)).load(task) is None
    for changed in ("code_digest", "machine_description"):
        with monkeypatch.context() as patch:
            patch.setattr(f"cutsetviz.study.store.{changed}", lambda: "another")
            assert Store(tmp_path, DESIGN).load(task) is None
    (path,) = tmp_path.glob("trials/*/*.json")
    path.write_bytes(path.read_bytes()[:40])
    assert Store(tmp_path, DESIGN).load(task) is None


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--only", "cpcs55"], "Did you mean 'cpcs54'"),
        (["--seconds", "nan"], "--seconds"),
        (["--instances", "0"], "--instances"),
        (["--jobs", "0"], "--jobs"),
        (["--seed", "-1"], "--seed"),
        (["--networks", "no-such-folder"], "no-such-folder"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(words, message, tmp_path, capsys):
    assert main(["reproduce", "--only", "coding", *words, "-o", str(tmp_path / "out")]) == 2
    assert message in capsys.readouterr().err
    assert not any(tmp_path.iterdir())
