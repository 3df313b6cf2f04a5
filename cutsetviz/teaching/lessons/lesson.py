"""Reading a lesson file. docs/lessons.md describes the format."""

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, get_args, get_type_hints

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import decode_text, read_bytes
from cutsetviz.formats.opening import open_project
from cutsetviz.formats.sources.course_folder import COURSE_VARIABLE, configured_folder, course_files
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.formats.stored.link import View, parse_view
from cutsetviz.formats.stored.project import expect, parse_settings
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.generators import GENERATORS
from cutsetviz.model.names import suggestion
from cutsetviz.model.project import CutsetChoice, Project

PAGES = ("network", "cutsets", "step", "why", "race", "trade-off")
CHARTS = ("Error", "One variable", "Tuples")
SUFFIX = ".lesson.toml"

_EXERCISES = get_args(get_type_hints(View)["exercise"])
_SOURCES = ("example", "file", "generate")
_SCENE_KEYS = ("evidence", "cutset", "settings", "seed", "page", "view", "charts", "run")
_FOCUS_KEYS = ("show", "point")
_KEYS = (*_SOURCES, *_SCENE_KEYS, *_FOCUS_KEYS, "text", "claims", "question", "choices")


@dataclass(frozen=True)
class Step:
    """A scene and its text. A question's `choices` have conditions on the next step's facts.

    Of the page, only the parts named in `show` are seen, or all if it is empty. `point` is ringed.
    """

    project: Project
    page: str
    view: View
    charts: str
    runs: bool
    text: str
    claims: tuple[str, ...]
    question: str
    choices: dict[str, str]
    show: tuple[str, ...] = ()
    point: str = ""


@dataclass(frozen=True)
class Lesson:
    """`exercise` is the kind of exercise that practises it, if there is one."""

    title: str
    filename: str
    steps: tuple[Step, ...]
    exercise: str = ""


def lesson_paths() -> list[Path]:
    """The bundled lessons, then those of the course folder."""
    folders = [Path(__file__).with_name("course"), configured_folder(COURSE_VARIABLE)]
    found = (sorted(folder.rglob(f"[!.]*{SUFFIX}")) for folder in folders if folder)
    return [path for paths in found for path in paths]


def read_title(path: Path) -> str:
    """The file's name if it is broken, so that choosing it shows what is wrong."""
    try:
        return str(_document(path)["title"])
    except CutsetvizError:
        return path.name


def read_lesson(path: Path) -> Lesson:
    document = _document(path)
    entries = document["steps"]
    steps: list[Step] = []
    for number, entry in enumerate(entries, start=1):
        with in_step(path.name, number):
            steps.append(_step(expect(entry, dict, "A step"), steps[-1] if steps else None))
            if steps[-1].question and number == len(entries):
                raise CutsetvizError("A question needs a next step, which reveals the answer.")
    exercise = document.get("exercise", "")
    if exercise not in ("", *_EXERCISES):
        raise CutsetvizError(f"{path.name}: 'exercise' must be one of {', '.join(_EXERCISES)}.")
    return Lesson(document["title"], path.name, tuple(steps), exercise)


@contextmanager
def in_step(filename: str, number: int) -> Iterator[None]:
    try:
        yield
    except CutsetvizError as error:
        raise CutsetvizError(f"{filename}, step {number}: {error}") from None


def _document(path: Path) -> dict[str, Any]:
    text = decode_text(read_bytes(path), path.name).text
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:  # a huge number is no TOMLDecodeError
        raise CutsetvizError(f"{path.name}: {error}.") from None
    title, steps = document.get("title"), document.get("steps")
    if not (isinstance(title, str) and isinstance(steps, list) and steps):
        raise CutsetvizError(f"{path.name}: a lesson needs a title and at least one [[steps]].")
    return document


def _step(entry: dict[str, Any], before: Step | None) -> Step:
    """The network, its set-up and the page carry over from the step before."""
    for key in entry:
        if key not in _KEYS:
            raise CutsetvizError(f"There is no key '{key}'. {suggestion(key, _KEYS)}")
    project = _source(entry) or (before and before.project)
    if not project:
        raise CutsetvizError(f"The first step needs one of {', '.join(_SOURCES)}.")
    choices = _texts_by_name(entry, "choices")
    question = expect(entry.get("question", ""), str, "'question'")
    if bool(question) != (len(choices) > 1):
        raise CutsetvizError("A question and at least two choices go together.")
    claims = expect(entry.get("claims", []), list, "'claims'")
    view = expect(entry.get("view", {}), dict, "'view'")
    for key in view.keys() - asdict(View()).keys():
        raise CutsetvizError(f"A view has no '{key}'. {suggestion(key, list(asdict(View())))}")
    return Step(
        project=_set_up(project, entry),
        page=_one_of(entry.get("page", before.page if before else PAGES[0]), PAGES, "page"),
        view=parse_view(view),
        charts=_one_of(entry.get("charts", CHARTS[0]), CHARTS, "charts"),
        runs=expect(entry.get("run", False), bool, "'run'"),
        text=expect(entry.get("text", ""), str, "'text'"),
        claims=tuple(expect(claim, str, "A claim") for claim in claims),
        question=question,
        choices=choices,
        show=tuple(
            expect(part, str, "A part") for part in expect(entry.get("show", []), list, "'show'")
        ),
        point=_pointed(expect(entry.get("point", ""), str, "'point'"), project),
    )


def _pointed(point: str, project: Project) -> str:
    if point.startswith("variable:"):
        v = project.drawn.index(point.removeprefix("variable:"))
        return f"variable:{project.drawn.labels[v]}"
    return point


def _source(entry: dict[str, Any]) -> Project | None:
    if "example" in entry:
        return load_example(expect(entry["example"], str, "'example'")).project()
    if "file" in entry:
        # Only what the picker offers, so that a lesson cannot open any other path.
        files, name = course_files(), expect(entry["file"], str, "'file'")
        if name not in files:
            raise CutsetvizError(f"The course folder has no network '{name}'.")
        return open_project(read_bytes(files[name]), name).project
    if "generate" in entry:
        values = dict(expect(entry["generate"], dict, "'generate'"))
        generator = GENERATORS[_one_of(values.pop("class", ""), tuple(GENERATORS), "class")]
        seed = _natural(values.pop("seed", 0), "seed")
        if not all(type(value) in (int, float) for value in values.values()):
            raise CutsetvizError("The sizes in 'generate' must be numbers.")
        network, evidence, positions = generator.build(values, seed)
        return Project(network, positions, evidence.named(network), story=generator.story)
    return None


def _set_up(project: Project, entry: dict[str, Any]) -> Project:
    network = project.drawn
    if "evidence" in entry:
        evidence = Evidence.from_names(network, _texts_by_name(entry, "evidence").items())
        project = replace(project, findings=evidence.named(network), likelihoods={}, story="")
    match entry.get("cutset"):
        case None:
            pass
        case "loop" | "gibbs" as kind:
            project = replace(project, cutset=replace(project.cutset, kind=kind))
        case list(own):
            names = tuple(network.names[network.index(str(name))] for name in own)
            # With a bound that no cluster exceeds, since the lesson has not set one.
            project = replace(project, cutset=CutsetChoice("own", len(network), names))
        case w:
            project = replace(project, cutset=CutsetChoice("w", _natural(w, "cutset")))
    changed = expect(entry.get("settings", {}), dict, "'settings'")
    known = asdict(project.settings)
    for key in changed.keys() - known.keys():
        raise CutsetvizError(f"There is no setting '{key}'. {suggestion(key, list(known))}")
    settings = parse_settings(changed, project.settings)
    return replace(
        project, settings=settings, seed=_natural(entry.get("seed", project.seed), "seed")
    )


def _texts_by_name(entry: dict[str, Any], key: str) -> dict[str, str]:
    table = expect(entry.get(key, {}), dict, f"'{key}'")
    return {name: expect(text, str, f"'{name}' in '{key}'") for name, text in table.items()}


def _one_of(value: object, allowed: tuple[str, ...], key: str) -> str:
    if value not in allowed:
        raise CutsetvizError(f"'{key}' must be one of {', '.join(allowed)}.")
    return str(value)


def _natural(value: object, key: str) -> int:
    if type(value) is not int or not 0 <= value < 2**32:
        raise CutsetvizError(f"'{key}' cannot be {value!r}.")
    return value
