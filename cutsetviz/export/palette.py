"""The colours of web/core/base.css in the light theme, and greys to stand in for them."""

from typing import NamedTuple

from cutsetviz.figures.look import COLOURS

WHITE = "#ffffff"


def mix(colour: str, share: float, other: str = WHITE) -> str:
    """
    >>> mix("#000000", 0.2)
    '#cccccc'
    """
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(a * share + b * (1 - share)) for a, b in pairs).hex()


class Palette(NamedTuple):
    orange: str
    sky: str
    green: str
    yellow: str
    blue: str
    vermillion: str
    purple: str
    ink: str = "#222222"
    muted: str = "#575757"
    line: str = "#d3d3d3"
    wash: str = "#f4f4f4"

    def role_fill(self, role: str) -> str:
        return {"evidence": self.orange, "cutset": self.blue, "summed": WHITE}[role]

    def on_role(self, role: str) -> str:
        """For text on `role_fill`."""
        return {"evidence": "#000000", "cutset": WHITE, "summed": self.ink}[role]

    def role_ink(self, role: str) -> str:
        """The role's colour, dark enough for text on white."""
        colour, share = {
            "evidence": (self.orange, 0.46),
            "cutset": (self.blue, 0.62),
            "summed": (self.green, 0.58),
        }[role]
        return mix(colour, share, self.ink)


COLOUR = Palette(**COLOURS)
GREYS = Palette("#c4c4c4", "#a0a0a0", "#303030", "#d0d0d0", "#383838", "#000000", "#606060")
