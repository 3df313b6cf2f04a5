"""The pictures of the Why page."""

from functools import partial

from cutsetviz.export.caption import caption
from cutsetviz.ui.dialogs.subjects.subject import Pictures, Subject, Subjects
from cutsetviz.ui.pages.why import current_question
from cutsetviz.ui.workspace import Workspace


def _why(workspace: Workspace, why: str, sample: int) -> Subjects:
    from cutsetviz.export.pictures.why import bill_picture, memory_picture, spread_picture

    question, project = current_question(workspace), workspace.project
    title, make = {
        "spread": ("Spread", partial(spread_picture, question, sample)),
        "memory": ("Memory", partial(memory_picture, question, sample)),
        "bill": ("The bill", partial(bill_picture, question)),
    }[why]
    words = caption(project, question.chains[1].cutset, project.seed)
    return {title: Subject(why, make, caption=words)}


PICTURES: Pictures = {"why": _why}
