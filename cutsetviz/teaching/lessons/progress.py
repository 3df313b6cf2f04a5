"""How far a student has come. The browser keeps it, so it may come back in any shape."""

from dataclasses import dataclass, field


@dataclass
class Progress:
    """Lessons go by their titles. `last` was left at the step `position`."""

    last: str = ""
    position: int = 0
    finished: list[str] = field(default_factory=list)

    def note(self, title: str, position: int, is_end: bool) -> None:
        self.last, self.position = title, position
        if is_end and title not in self.finished:
            self.finished.append(title)


def parse_progress(kept: object) -> Progress:
    """What cannot be read is no progress.

    >>> parse_progress({"last": "Loops", "position": 2, "finished": [1, "Sinks"]})
    Progress(last='Loops', position=2, finished=['Sinks'])
    >>> parse_progress([None]) == Progress()
    True
    """
    match kept:
        case {"last": str(last), "position": int(position), "finished": list(finished)}:
            return Progress(last, position, [each for each in finished if isinstance(each, str)])
    return Progress()
