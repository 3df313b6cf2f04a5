import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from cutsetviz.checkpoints import Supervisor, checkpoint, supervised
from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.figures.playback import Playback, Run
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.plan import make_plan
from cutsetviz.structure.w_cutset import nested_w_cutsets
from cutsetviz.ui.jobs import job as jobs
from cutsetviz.ui.jobs.job import JOB_MEMORY, Job
from cutsetviz.ui.jobs.turns import Queue


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


def is_idle():
    return not any(thread.name == "cutsetviz job" for thread in threading.enumerate())


def endless(steps):
    while True:
        steps.append(None)
        time.sleep(0.001)
        yield


def test_a_paused_job_does_no_work_and_goes_on_where_it_was():
    steps = []
    job = Job(endless(steps))
    for _ in range(2):
        before = len(steps)
        job.resume()
        wait_for(lambda before=before: len(steps) > before)
        job.pause()
        wait_for(is_idle)
    assert job.status == "paused"


def test_more_jobs_than_places_all_get_turns_and_no_more_run_at_once():
    queue, running, crowds = Queue(2, turn_seconds=0.01), set(), {}

    def steps(name):
        while True:
            running.add(name)
            time.sleep(0.002)
            crowds[name] = max(crowds.get(name, 0), len(running))
            running.remove(name)
            yield

    crowd = [Job(steps(name), queue=queue) for name in range(6)]
    for job in crowd:
        job.resume()
    wait_for(lambda: len(crowds) == 6 and any(job.status == "waiting" for job in crowd))
    for job in crowd:
        job.pause()
    wait_for(is_idle)
    assert (max(crowds.values()), len(queue)) == (2, 0)


def test_a_short_job_ends_within_its_head_start_while_a_long_one_has_the_turn():
    queue = Queue(1, turn_seconds=1000, head_start=0.2)
    long, short = Job(endless([]), queue=queue), Job(iter([None] * 3), queue=queue)
    long.resume()
    wait_for(lambda: len(queue))
    short.resume()
    wait_for(lambda: short.status == "done")
    long.cancel()
    wait_for(is_idle)


def test_a_job_that_waits_for_anothers_result_gives_up_its_turn_and_takes_over_if_need_be():
    queue, starts, ticks, answers = Queue(1, turn_seconds=0.01), [], [], []

    @shared(1)
    def answer():
        starts.append(None)
        while len(starts) == 1:
            ticks.append(None)
            time.sleep(0.001)
            checkpoint()
        return 42

    def steps():
        answers.append(answer())
        yield

    first, second = Job(steps(), queue=queue), Job(steps(), queue=queue)
    first.resume()
    wait_for(lambda: starts)
    second.resume()
    wait_for(lambda: len(ticks) > 200)
    first.cancel()
    wait_for(is_idle)
    assert (first.status, second.status, answers) == ("failed", "done", [42])


def test_a_job_that_has_long_been_paused_gives_its_memory_to_one_that_waits(monkeypatch):
    logs = [[], [], []]
    *paused, waiting = [Job(endless(steps), JOB_MEMORY) for steps in logs]
    for job, steps in zip(paused, logs, strict=False):
        job.resume()
        wait_for(lambda steps=steps: steps)
        job.pause()
    wait_for(is_idle)
    monkeypatch.setattr(jobs, "LONGEST_PAUSE", 0.0)
    waiting.resume()
    wait_for(lambda: logs[2])
    assert sorted(job.status for job in paused) == ["failed", "paused"]
    for job in (*paused, waiting):
        job.cancel()
    wait_for(is_idle)


class StoppedError(Exception):
    pass


class Impatient(Supervisor):
    def checkpoint(self):
        raise StoppedError


def test_an_interrupted_answer_search_or_run_comes_out_whole_when_asked_for_again():
    project = load_example("car").project()
    network = Network(project.network.variables[::-1], "in no cache")
    evidence = Evidence(network)
    run = Run(make_plan(network, evidence, (3, 9)), "cutset", "theorem", seed=1)
    playback = Playback(run)
    offset = len(playback.piece(0)["frames"])
    for compute in (results.exact, results.w_cutsets, lambda *_: playback.piece(offset)):
        with supervised(Impatient()), pytest.raises(StoppedError):
            compute(network, evidence)
    found, true = results.exact(network, evidence), exact_posterior(network, evidence)
    assert all(map(np.array_equal, found.marginals, true.marginals))
    assert dict(enumerate(results.w_cutsets(network, evidence))) == dict(
        nested_w_cutsets(network, evidence)
    )
    assert playback.piece(offset)["frames"][0] == Playback(run).piece(offset)["frames"][0]


def test_a_failure_or_the_time_limit_ends_only_that_job(monkeypatch):
    def refusing():
        yield
        raise CutsetvizError("Too large.")

    monkeypatch.setattr(jobs, "TIME_LIMIT", 0.05)
    failing, slow, fine = Job(refusing()), Job(endless([])), Job(iter(()))
    for job in (failing, slow, fine):
        job.resume()
    wait_for(is_idle)
    assert (str(failing.error), fine.status) == ("Too large.", "done")
    assert "limit" in str(slow.error)


def test_a_job_waits_for_memory_while_a_small_one_goes_past():
    logs, queue = [[], [], [], []], Queue(1, turn_seconds=0.01)
    sizes = [JOB_MEMORY, JOB_MEMORY - 1, JOB_MEMORY, 1]
    first, second, third, small = crowd = [
        Job(endless(s), m, queue) for s, m in zip(logs, sizes, strict=True)
    ]
    for job, log in zip(crowd, logs, strict=True):
        job.resume()
        wait_for(lambda job=job, log=log: log or job is third)
    assert (logs[2], third.status) == ([], "waiting")
    first.cancel()
    wait_for(lambda: logs[2])
    for job in (second, third, small):
        job.cancel()
    wait_for(is_idle)


def test_a_class_that_asks_at_once_causes_one_computation():
    calls = []

    @shared(2)
    def slow_square(number):
        calls.append(number)
        time.sleep(0.05)
        return number**2

    with ThreadPoolExecutor(30) as students:
        assert set(students.map(slow_square, [3] * 30)) == {9}
    assert [slow_square(number) for number in (4, 3, 5, 4)] == [16, 9, 25, 16]
    assert calls == [3, 4, 5, 4]
