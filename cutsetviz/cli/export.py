"""`cutsetviz export`: write a picture of the app to a file."""

import argparse
from pathlib import Path
from typing import get_args

from cutsetviz.api.options import check_choice
from cutsetviz.cli.arguments import (
    NETWORK_HELP,
    Commands,
    add_cutset_choice,
    add_evidence_arguments,
    new_command,
)
from cutsetviz.cli.output import warn
from cutsetviz.errors import CutsetvizError
from cutsetviz.export.files import DEFAULT_SAMPLES, MAPPED_SAMPLES, PRESETS, UNCAPTIONED
from cutsetviz.model.settings import Measure

_GRAPHS = ("directed", "moral", "induced", "conditioned")
_GRAPH_FORMATS = ("svg", "pdf", "png", "tex", "dot")
_CHART_FORMATS = ("svg", "pdf", "png", "csv", "html")
# Known beforehand, so that a wrong extension is refused before a race is run.
_FORMATS = {
    "overview": ("html",),
    "network": (*_GRAPH_FORMATS, "csv", "html"),
    "cutsets": ("html",),
    **dict.fromkeys((*_GRAPHS, "tree"), _GRAPH_FORMATS),
    "steps": ("html", "gif", "pdf", "svg", "png", "tex"),
    "map": ("svg", "pdf", "png", "tex"),
    "why": ("html",),
    "race": _CHART_FORMATS,
    "trade-off": _CHART_FORMATS,
    "everything": ("zip",),
}
_COURSE, _FOLDER_HELP = "course", "nothing, or a folder with lessons of your own"
_OTHER_EXTENSIONS = {"tikz": "tex", "gv": "dot", "htm": "html"}
_RACES = ("race", "everything")
_USED_BY = {
    "full_detail": ("network", *_GRAPHS, "tree"),
    "mode": ("steps", "map"),
    "schedule": ("steps", "map"),
    "step": ("steps", "map"),
    "samples": ("steps", "map", *_RACES),
    "racers": _RACES,
    **dict.fromkeys(("seconds", "repeats", "chains", "measure"), (*_RACES, "trade-off")),
}


def add_command(commands: Commands) -> None:
    command = new_command(
        commands, "export", "write a picture, a page or the whole course", _export
    )
    add = command.add_argument
    add("figure", metavar="FIGURE", help=", ".join([*_FORMATS, _COURSE]))
    # Not nargs="?", with which Python 3.11 would miss a NETWORK that follows an option.
    source = add("network", metavar="NETWORK", help=f"{NETWORK_HELP}; for course, {_FOLDER_HELP}")
    source.required = False
    out_help = "its extension is the format; for course, the site's folder"
    add("-o", "--out", required=True, metavar="OUT", help=out_help)
    add_evidence_arguments(command)
    add("--preset", choices=PRESETS, default="slide", help="default: %(default)s")
    add("--full-detail", action="store_true", default=None, help="grow until all text has room")
    add("--caption", action="store_true", help="name the network and the evidence under it")
    add("--seed", type=int, metavar="N", help="default: 0")
    add_cutset_choice(command, by_name=True, required=False)
    add = command.add_argument_group("options of steps and map").add_argument
    add(
        "--mode",
        choices=("cutset", "gibbs", "blocked", "conditioning", "weighting", "propagation"),
        help="default: cutset",
    )
    add("--schedule", choices=("theorem", "plain"), help="of the messages (default: theorem)")
    add("--step", type=int, metavar="N", help="only this step, counted from 1")
    group = command.add_argument_group("options of race and trade-off")
    length = group.add_mutually_exclusive_group().add_argument
    length("--seconds", type=float, metavar="S", help="for each run of each sampler")
    length(
        "--samples",
        type=int,
        metavar="N",
        help=f"of each run; also for steps ({DEFAULT_SAMPLES}) and map ({MAPPED_SAMPLES})",
    )
    group.add_argument("--repeats", type=int, metavar="N", help="runs to average")
    group.add_argument("--chains", type=int, metavar="N", help="in each run")
    group.add_argument("--measure", choices=get_args(Measure))
    group.add_argument("--racers", metavar="A,B", help="such as gibbs,loop,w2,lw,ais-bn,ibp")


def _export(options: argparse.Namespace) -> int:
    # Late, so that --help answers at once.
    from cutsetviz.cli.course import export_course
    from cutsetviz.cli.pictures import chosen_picture
    from cutsetviz.cli.project import chosen_project
    from cutsetviz.formats.disk import write_atomically

    out = Path(options.out)
    if options.figure == _COURSE:
        return export_course(options, out)
    extension = _checked_extension(options.figure, out)
    if options.network is None:
        raise CutsetvizError(f"The figure {options.figure} needs a NETWORK: {NETWORK_HELP}.")
    project, notices = chosen_project(options)
    notices += tuple(
        f"The figure {options.figure} does not use --{name.replace('_', '-')}, so it was ignored."
        for name, figures in _USED_BY.items()
        if getattr(options, name) is not None and options.figure not in figures
    )
    if options.caption and extension in UNCAPTIONED:
        notices += (f"A .{extension} file has no place for --caption, so it was ignored.",)
    file = chosen_picture(project, extension, options)[extension](options.preset)
    write_atomically(out, file.data)
    warn([*notices, *file.notices])
    return 0


def _checked_extension(figure: str, out: Path) -> str:
    check_choice("figure", figure, [*_FORMATS, _COURSE])
    extension = out.suffix[1:].lower()
    extension = _OTHER_EXTENSIONS.get(extension, extension)
    if extension not in _FORMATS[figure]:
        endings = ", ".join(f".{each}" for each in _FORMATS[figure])
        raise CutsetvizError(
            f"{out}: For the figure {figure}, the name must end in one of {endings}."
        )
    if not out.parent.is_dir():
        raise CutsetvizError(f"{out}: The folder '{out.parent}' does not exist.")
    return extension
