import ast
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "cutsetviz"
# Each may import only those before it.
LAYERS = "errors checkpoints model formats structure inference sampling experiments figures"
LAYERS += " export study exercises lessons api ui cli"


def layer_of(name):
    return LAYERS.split().index(name.split("_")[0])


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def test_imports_run_one_way_and_only_the_ui_knows_streamlit():
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for top, *rest in imported(path) if not own.startswith("__") else ():
            assert top != "streamlit" or own == "ui", path
            if top == "cutsetviz" and rest:
                assert layer_of(rest[0]) <= layer_of(own), f"{path} imports {'.'.join(rest)}"


def test_every_folder_of_code_is_packaged():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    found = {".".join(path.parent.relative_to(ROOT).parts) for path in PACKAGE.rglob("*.py")}
    assert found == set(listed) - {"cutsetviz.sample_networks"}


def test_both_ways_of_starting_have_the_same_private_settings():
    checkout, installed = (
        tomllib.loads((folder / ".streamlit" / "config.toml").read_text())
        for folder in (ROOT, PACKAGE / "ui" / "entry")
    )
    assert checkout == installed
    assert checkout["server"]["address"] == "127.0.0.1"
    assert not checkout["browser"]["gatherUsageStats"] and not checkout["server"]["showEmailPrompt"]
