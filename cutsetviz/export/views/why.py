"""The Why page: its pictures for the probability that was asked, and for as many more as fit."""

from cutsetviz.experiments import line_up
from cutsetviz.export.views.recorded import Recorded, Request
from cutsetviz.figures.pages.why import SCENES, why_data
from cutsetviz.figures.why.question import Question, ask
from cutsetviz.model.evidence import unobserved

_MOST_QUESTIONS = 24


def record_why(request: Request) -> Recorded:
    """`looks` has the page's data for each picture, variable and state on offer."""
    project, view = request.project, request.view
    line_up.require_something_to_sample(project)
    asked = ask(project, view.variable, view.state)
    questions = _questions(asked) if request.shows("variable") else [asked]
    pictures = list(SCENES) if request.shows("views") else [view.why]
    wanted = [(question, why) for question in questions for why in pictures]
    looks = [why_data(question, why) for question, why in request.counted(wanted)]
    offered = len({question.variable for question in questions})
    is_cut = offered < len(looks[0]["variables"])
    for look in looks:
        del look["variables"]
    opening = {"why": view.why, "variable": asked.names[0], "state": asked.names[1]}
    note = f"Recorded runs, with seed {project.seed}."
    notices = (f"The page offers {offered} of the variables.",) * is_cut
    return Recorded({"opening": opening, "looks": looks}, note, notices)


def _questions(asked: Question) -> list[Question]:
    """By variable, each with its usual state first. The one that was asked is always there."""
    project = asked.project
    questions = [asked]
    for v in sorted(unobserved(project.shown, project.evidence), key=lambda v: v != asked.variable):
        usual = ask(project, project.shown.names[v]).state
        states = sorted(range(project.shown.sizes[v]), key=lambda s: s != usual)
        if v == asked.variable:
            states = list(dict.fromkeys([*states[: _MOST_QUESTIONS - 1], asked.state]))
            questions = [Question(project, v, s) for s in states]
        elif len(questions) + len(states) <= _MOST_QUESTIONS:
            questions += [Question(project, v, s) for s in states]
    return sorted(questions, key=lambda question: question.variable)
