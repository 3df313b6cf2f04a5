"""The layout that docs/architecture.md describes."""

import ast
import re
import tomllib
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "cutsetviz"
# Within a folder, each of these may import only those before it.
ORDERS = {
    "": "errors checkpoints model formats structure inference sampling experiments figures export "
    "web teaching study api __init__ ui cli __main__",
    "formats": "parsing networks stored sources",
    "sampling": "kernel beyond",
    "experiments": "why",
    "figures": "stepping why pages",
    "export": "drawing writers pictures views",
    "web": "core graph tree charts player editor why pages offline site",
    "teaching": "exercises lessons site",
    "api": "racing",
    "ui/dialogs": "subjects",
    "ui": "jobs pages dialogs entry",
}
MOST_FILES = 22
# It is copied into archives and never imported, so it may use the public API.
ARCHIVE_SCRIPT = PACKAGE / "export" / "reproduce.py"


def python_imports(path):
    """Dotted names, late imports and those by `import_module` included."""
    source = path.read_text(encoding="utf-8")
    yield from re.findall(r'import_module\("([\w.]+)"\)', source)
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def file_of(dotted):
    path = ROOT.joinpath(*dotted.split("."))
    candidates = (path.with_suffix(".py"), path / "__init__.py")
    return next(filter(Path.exists, candidates), None) or file_of(dotted.rpartition(".")[0])


def import_graph():
    graph = {
        path: {file_of(name) for name in python_imports(path) if name.startswith("cutsetviz")}
        for path in PACKAGE.rglob("*.py")
    }
    graph[ARCHIVE_SCRIPT] = set()
    for path in PACKAGE.rglob("*.js"):
        targets = re.findall(r'from "(.+)";$', path.read_text(encoding="utf-8"), re.MULTILINE)
        graph[path] = {(path.parent / target).resolve(strict=True) for target in targets}
    return graph


def steps_to(path):
    return path.relative_to(PACKAGE).with_suffix("").parts


def folders():
    return {path.parent for path in PACKAGE.rglob("*") if path.suffix in (".py", ".js")}


def test_imports_run_one_way():
    for path, targets in import_graph().items():
        for target in targets:
            own, other = steps_to(path), steps_to(target)
            fork = next(k for k, step in enumerate(own) if step != other[k])
            order = ORDERS.get("/".join(own[:fork]), "").split()
            if fork == 0 or {own[fork], other[fork]} <= set(order):
                assert order.index(other[fork]) < order.index(own[fork]), f"{path}: {target}"


def test_no_modules_import_each_other():
    graph = import_graph()
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_only_the_ui_knows_streamlit():
    for path in PACKAGE.rglob("*.py"):
        knows = any(name.startswith("streamlit") for name in python_imports(path))
        assert not knows or steps_to(path)[0] == "ui", path


def test_every_folder_has_its_place_and_can_be_taken_in_at_a_glance():
    for folder in folders():
        assert sum(path.is_file() for path in folder.iterdir()) <= MOST_FILES, folder
        if folder != PACKAGE:
            *above, name = steps_to(folder)
            assert name in ORDERS["/".join(above)].split(), folder
            guide = folder.parent if above == ["web"] else folder
            assert "Start at" in (guide / "__init__.py").read_text(encoding="utf-8"), folder


def test_the_bundler_can_find_each_script_and_sheet_by_its_name():
    names = Counter(path.name for path in (PACKAGE / "web").glob("*/*.[jc]s*"))
    assert set(names.values()) == {1}


def test_both_ways_of_starting_have_the_same_private_settings():
    checkout, installed = (
        tomllib.loads((folder / ".streamlit" / "config.toml").read_text())
        for folder in (ROOT, PACKAGE / "ui" / "entry")
    )
    assert checkout == installed
    assert checkout["server"]["address"] == "127.0.0.1"
    assert not checkout["browser"]["gatherUsageStats"] and not checkout["server"]["showEmailPrompt"]
