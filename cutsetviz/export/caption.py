"""What a figure is of, in a line or two that can stand under it."""

from collections.abc import Collection

from cutsetviz.figures.notation import assignment, plural
from cutsetviz.figures.playback import Run
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.likelihood import virtual_children
from cutsetviz.model.names import listing
from cutsetviz.model.project import Project


def caption(
    project: Project, cutset: Collection[int] | None = None, seed: int | None = None
) -> str:
    """The network and its evidence. Give the cutset and the seed if the figure depends on them."""
    network, determinism = project.shown, project.settings.determinism
    children = virtual_children(network)
    findings = listing(
        f"{children[v].parents[0]} with likelihoods {children[v].states[state]}"
        if v in children
        else assignment(network, v, state)
        for v, state in project.evidence.items()
    )
    size = plural(len(project.drawn), "variable")
    sharpening = f", determinism {determinism:g}" * bool(determinism)
    parts = [
        f"Network: {network.name or 'unnamed'} ({size}{sharpening})",
        f"Evidence: {findings or 'none'}",
    ]
    if cutset is not None:
        is_everything = cutset and set(cutset) == set(unobserved(network, project.evidence))
        names = listing(network.names[v] for v in sorted(cutset)) or "empty"
        parts.append(f"Cutset: {'every unobserved variable' if is_everything else names}")
    if seed is not None:
        parts.append(f"Seed: {seed}")
    return " ".join(f"{part}." for part in parts)


def run_caption(project: Project, run: Run) -> str:
    if run.w is not None:
        return f"{caption(project, seed=run.seed)} Blocks of width at most {run.w}."
    has_cutset = run.mode not in ("weighting", "propagation")
    is_random = run.mode not in ("conditioning", "propagation")
    return caption(
        project, run.plan.cutset if has_cutset else None, run.seed if is_random else None
    )


def experiment_caption(project: Project) -> str:
    """For a race or a sweep, whose legend names the cutsets."""
    text = caption(project, seed=project.seed)
    if project.evidence and project.settings.varied == "evidence" and project.settings.repeats > 1:
        return f"{text} Later runs of a race or sweep observe other states."
    return text
