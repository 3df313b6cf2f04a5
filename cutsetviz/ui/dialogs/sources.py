"""The sidebar's dialogs: generating, benchmarks, random evidence and saving."""

import re
from functools import partial

import streamlit as st

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import WRITABLE_FORMATS, format_network
from cutsetviz.formats.opening import Opened, from_network_file
from cutsetviz.formats.sources.catalogue import CATALOGUE, load_entry, local_copy
from cutsetviz.formats.stored import project as project_file
from cutsetviz.model.generators import GENERATORS, random_evidence
from cutsetviz.model.project import LARGEST_SEED, Project
from cutsetviz.ui import bridge
from cutsetviz.ui.dialogs.frame import confirm
from cutsetviz.ui.text import show_text
from cutsetviz.ui.workspace import Workspace


def generate(workspace: Workspace) -> None:
    titles = {generator.title: generator for generator in GENERATORS.values()}
    title = st.segmented_control(
        "Class (section 4.2)", titles, default=next(iter(titles)), required=True
    )
    generator = titles[title]
    show_text(generator.story)
    paper = st.toggle("The paper's size")
    columns = st.columns(2, gap="medium")
    values = {
        p.name: columns[k % 2].slider(
            p.label,
            p.minimum,
            p.maximum,
            p.paper if paper else p.default,
            p.step,
            key=f"{title}-{p.name}-{paper}",
        )
        for k, p in enumerate(generator.parameters)
    }
    seed = st.number_input("Seed of the network", 0, LARGEST_SEED, workspace.project.seed)

    def build() -> None:
        network, evidence, positions = generator.build(values, seed)
        project = Project(network, positions, evidence.named(network), story=generator.story)
        workspace.open(Opened(project))

    confirm("Generate the network", build, workspace)


def benchmarks(workspace: Workspace) -> None:
    entries = {entry.title: entry for entry in CATALOGUE}
    entry = entries[st.selectbox("The paper's networks, then the classics", entries)]
    show_text(entry.description, "body")
    show_text(f"Credit: {entry.credit}")
    at_hand = local_copy(entry) is not None
    show_text("There is a copy on this computer." if at_hand else f"It comes from {entry.url}")

    def load() -> None:
        workspace.open(from_network_file(load_entry(entry), f"{entry.description} {entry.credit}"))

    confirm("Open the network" if at_hand else "Download and open", load, workspace)


def observe_at_random(workspace: Workspace) -> None:
    project = workspace.project
    show_text("The states come from one forward sample, so the evidence is always possible.")
    leaves_only = st.toggle("Leaves only, as in most of the paper's experiments", value=True)
    most = sum(not (leaves_only and children) for children in project.drawn.children)
    count = st.number_input("Findings", 0, most, min(most, 10, 1 + len(project.drawn) // 8))
    seed = st.number_input("Seed of the evidence", 0, LARGEST_SEED, project.seed)

    def observe() -> None:
        evidence = random_evidence(project.loaded, count, seed, leaves_only)
        workspace.observe(evidence.named(project.drawn))

    confirm("Replace the evidence", observe, workspace)


def save(workspace: Workspace) -> None:
    project = workspace.project
    show_text(
        "A project keeps the network, positions, evidence, cutset, settings and seed.", "body"
    )
    if not bridge.is_kept(project.drawn):
        show_text("This network is too large for the browser to keep through a refresh.", "notice")
    offer_project(project)
    st.divider()
    extension = st.segmented_control(
        "Or the network alone, for other programs",
        WRITABLE_FORMATS,
        format_func=WRITABLE_FORMATS.__getitem__,
    )
    if extension:
        _offer_network(project, extension, f"{file_stem(project)}.{extension}")


def file_stem(project: Project) -> str:
    return re.sub(r"\W+", "-", project.drawn.name).strip("-").lower()[:60] or "network"


def offer_project(project: Project) -> None:
    text = partial(project_file.format_project, project)
    filename = f"{file_stem(project)}.{project_file.EXTENSION}"
    st.download_button("Download the project", text, filename, type="primary", on_click="ignore")


def _offer_network(project: Project, extension: str, filename: str) -> None:
    try:
        text, notices = format_network(project.drawn, extension, project.positions)
    except CutsetvizError as error:
        show_text(str(error), "problem")
        return
    if project.settings.determinism:
        notices += ("The file has your own tables, without the determinism slider's sharpening.",)
    for notice in notices:
        show_text(notice, "notice")
    st.download_button("Download the network", text, filename, on_click="ignore")
