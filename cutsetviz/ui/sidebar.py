"""The network, evidence, cutset and seed, which all pages share."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import results
from cutsetviz.experiments.racers import OWN, label_of
from cutsetviz.figures.notation import assignment, names, plural
from cutsetviz.formats.files import read_bytes
from cutsetviz.formats.opening import Opened, holds_evidence, open_project, with_evidence_file
from cutsetviz.formats.sources.course_folder import course_files
from cutsetviz.formats.sources.examples import example_keys, load_example, opening_example
from cutsetviz.model.likelihood import REPORTED, virtual_children
from cutsetviz.model.network import Network
from cutsetviz.model.project import LARGEST_SEED, CutsetChoice, Project
from cutsetviz.model.settings import RANGES
from cutsetviz.ui import navigation
from cutsetviz.ui.dialogs import frame, sources
from cutsetviz.ui.pages import exercises
from cutsetviz.ui.text import show_text
from cutsetviz.ui.widgets import bound
from cutsetviz.ui.workspace import Workspace


def show_sidebar(workspace: Workspace) -> None:
    _network_and_evidence(workspace)
    _cutset_picker(workspace)
    with st.expander("More settings", type="compact"):
        _seed_and_determinism(workspace)
        frame.opener("Random evidence", sources.observe_at_random)
    # It changes every number on the page, so it must not be forgotten behind the fold.
    if determinism := workspace.project.settings.determinism:
        show_text(f"Determinism is at {determinism:.2f}, so the tables are sharpened.")


def show_for_exercises(workspace: Workspace) -> None:
    """Only what the exercise is made from, which is never the cutset or the seed."""
    if exercises.uses_own_network(workspace):
        _network_and_evidence(workspace)
    else:
        show_text("Each exercise comes with a small network of its own.", "body")
        show_text("To practise on the one from the other pages, choose “Your network”.")


def _network_and_evidence(workspace: Workspace) -> None:
    _network_picker(workspace)
    with st.expander("Open, make or save", type="compact"):
        _uploader(workspace)
        with st.container(horizontal=True, gap="xxsmall", key="sources"):
            st.button("New", on_click=_start_drawing, args=(workspace,))
            frame.opener("Generate", sources.generate)
            frame.opener("Benchmarks", sources.benchmarks)
            frame.opener("Save", sources.save)
    _evidence_picker(workspace)


def _network_picker(workspace: Workspace) -> None:
    keys = (opening_example().key, *example_keys())
    openers: dict[str, Callable[[], Opened]] = {
        load_example(key).title: partial(_example, key) for key in keys
    }
    openers |= {label: partial(_course_file, label, path) for label, path in course_files().items()}
    project = workspace.project
    current = project.drawn.name
    if current in openers and not project.story:
        current += " (edited)"
    options = list(dict.fromkeys([*openers, current]))

    def choose(title: str) -> None:
        if title in openers:
            workspace.open(openers[title]())

    binding = bound(workspace, "network", current, choose, options)
    st.selectbox("Network", options, options.index(current), **binding)


def _example(key: str) -> Opened:
    return Opened(load_example(key).project())


def _course_file(label: str, path: Path) -> Opened:
    return open_project(read_bytes(path), label)


def _uploader(workspace: Workspace) -> None:
    # A new key empties the uploader, so that the same file can be opened again.
    key = f"upload-{st.session_state.get('uploads', 0)}"

    def receive() -> None:
        files = st.session_state[key]
        if files:
            st.session_state.uploads = st.session_state.get("uploads", 0) + 1
            with workspace.action():
                _open_files(workspace, {file.name: file.getvalue() for file in files})

    label = "Network, project or evidence file"
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=receive)


def _open_files(workspace: Workspace, files: dict[str, bytes]) -> None:
    """Networks first, so that one can be dropped together with its evidence."""
    evidence = [name for name, data in files.items() if holds_evidence(data, name)]
    for name, data in files.items():
        if name not in evidence:
            workspace.open(open_project(data, name))
    for name in evidence:
        workspace.observe(dict(with_evidence_file(workspace.project, files[name], name).findings))


def _start_drawing(workspace: Workspace) -> None:
    with workspace.action():
        workspace.open(Opened(Project(Network([], "My network"), seed=workspace.project.seed)))
    navigation.go_to("")


def _evidence_picker(workspace: Workspace) -> None:
    project = workspace.project
    network, shown_network = project.drawn, project.shown
    findings = {
        assignment(shown_network, v, s): (variable.name, state)
        for v, variable in enumerate(network.variables)
        for s, state in enumerate(variable.states)
    }
    # These can only be retracted here. The Network page sets them.
    unsure = {
        assignment(shown_network, v, REPORTED): network.names[shown_network.parents[v][0]]
        for v in virtual_children(shown_network)
    }
    label_of = {finding: label for label, finding in findings.items()}
    shown = [*(label_of[each] for each in project.findings.items() if each in label_of), *unsure]

    def observe(labels: list[str]) -> None:
        certain = dict(findings[label] for label in labels if label not in unsure)
        # Observing a variable takes the place of an uncertain finding on it.
        kept = {unsure[label] for label in labels if label in unsure}
        kept -= certain.keys() - project.findings.keys()
        workspace.observe(certain, {n: v for n, v in project.likelihoods.items() if n in kept})

    binding = bound(workspace, "evidence", shown, observe, shown_network.fingerprint)
    st.multiselect(
        "Evidence",
        [*findings, *unsure],
        shown,
        placeholder="Nothing observed",
        select_all=False,
        **binding,
    )


def _cutset_picker(workspace: Workspace) -> None:
    project = workspace.project
    now = project.cutset
    options: dict[str, CutsetChoice] = {"Loop-cutset": replace(now, kind="loop")}
    options |= {f"{w}-cutset": replace(now, kind="w", w=w) for w in results.widths(project)}
    options |= {"Gibbs": replace(now, kind="gibbs"), label_of(OWN): replace(now, kind="own")}
    titles, current = list(options), results.cutset_title(project)

    def choose(title: str) -> None:
        workspace.adjust(cutset=options[title])

    binding = bound(workspace, "cutset", current, choose, titles)
    st.selectbox("Cutset", titles, titles.index(current), **binding)
    try:
        cutset = results.chosen_cutset(project)
    except TooLargeError:
        show_text("The search did not finish. Choose another.")
        return
    listed = f"{plural(len(cutset), 'variable')}: {names(project.shown, cutset, 5)}"
    show_text(listed if cutset else "Empty, so inference is exact.")


def _seed_and_determinism(workspace: Workspace) -> None:
    project = workspace.project
    determinism = project.settings.determinism

    def sharpen(value: float) -> None:
        settings = replace(workspace.project.settings, determinism=value)
        workspace.edit(replace(workspace.project, settings=settings))

    left, right = st.columns([2, 3])
    reseed = bound(workspace, "seed", project.seed, lambda seed: workspace.adjust(seed=seed))
    left.number_input("Seed", 0, LARGEST_SEED, project.seed, **reseed)
    right.slider(
        "Determinism",
        *RANGES["determinism"],
        determinism,
        0.05,
        help="Sharpens every table towards 0 and 1, which makes Gibbs stick. "
        "Your own numbers are kept, and come back at 0.",
        **bound(workspace, "determinism", determinism, sharpen),
    )
