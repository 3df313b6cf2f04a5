"""The widgets for the settings of a race or a sweep."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from cutsetviz.experiments.errors import MEASURE_NAMES
from cutsetviz.model.settings import RANGES
from cutsetviz.sampling.kernel.sampler import SECONDS
from cutsetviz.ui.widgets import bound
from cutsetviz.ui.workspace import Workspace


def change_settings(workspace: Workspace, **fields: Any) -> None:
    workspace.adjust(settings=replace(workspace.project.settings, **fields))


def measure_picker(workspace: Workspace) -> None:
    _choice(
        workspace,
        "measure",
        "Error measure",
        MEASURE_NAMES,
        label_visibility="collapsed",
        width=235,
    )


def memo_switch(workspace: Workspace, name: str) -> None:
    _switch(workspace, name, "Memo", "The paper ran without it.")


def settings_popover(workspace: Workspace, is_race: bool) -> None:
    settings = workspace.project.settings
    with st.popover("Settings"):
        left, right = st.columns(2)
        with left:
            if is_race:
                _choice(
                    workspace,
                    "budget",
                    "Budget in",
                    {"seconds": SECONDS, "samples": "samples"},
                )
            if is_race and settings.budget == "samples":
                _number(workspace, "samples", "Samples for each run", 10_000)
            else:
                _number(
                    workspace, "seconds", f"{SECONDS[0].upper()}{SECONDS[1:]} for each run", 0.25
                )
            _number(workspace, "repeats", "Runs to average", 1)
            varied = {"seed": "the seed", "evidence": "the seed and the observed states"}
            _choice(workspace, "varied", "Runs differ in", varied)
            if is_race:
                _switch(
                    workspace,
                    "reveal",
                    "Reveal slowly",
                    "Over ten seconds. No measured time changes.",
                )
        with right:
            _number(workspace, "chains", "Chains", 1)
            _number(workspace, "burn_in", "Burn-in, samples of each chain", 100)
            _choice(workspace, "scan", "Scan", {"systematic": "systematic", "random": "random"})
            _choice(
                workspace,
                "estimator",
                "Estimator",
                {"mixture": "mixture", "histogram": "histogram"},
            )
            _choice(
                workspace,
                "start",
                "First state",
                {"ibp": "from the IBP marginals", "random": "at random"},
            )


def _binding(workspace: Workspace, name: str) -> tuple[Any, dict[str, Any]]:
    value = getattr(workspace.project.settings, name)
    return value, bound(
        workspace, name, value, lambda new: change_settings(workspace, **{name: new})
    )


def _choice(
    workspace: Workspace, name: str, label: str, options: Mapping[Any, str], **looks: Any
) -> None:
    value, binding = _binding(workspace, name)
    st.selectbox(
        label, options, list(options).index(value), options.__getitem__, **binding, **looks
    )


def _number(workspace: Workspace, name: str, label: str, step: float) -> None:
    value, binding = _binding(workspace, name)
    lowest, highest = RANGES[name]
    st.number_input(label, lowest, highest, value, step, **binding)


def _switch(workspace: Workspace, name: str, label: str, meaning: str) -> None:
    value, binding = _binding(workspace, name)
    st.toggle(label, value, help=meaning, **binding)
