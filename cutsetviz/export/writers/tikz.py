"""A drawing as a LaTeX document with one TikZ picture. It needs no font beyond TeX's own."""

import unicodedata
from collections.abc import Iterator

from matplotlib.path import Path

from cutsetviz.export.drawing.fonts import printable
from cutsetviz.export.drawing.footer import with_footer
from cutsetviz.export.drawing.geometry import box_path
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape
from cutsetviz.export.files import ExportedFile, Preset
from cutsetviz.model.names import listing

# TeX's text fonts lack these, but its typewriter font has all of ASCII.
_TYPEWRITTEN = {each: rf"\texttt{{\char{ord(each)}}}" for each in "\"\\^_`{}~'"}
_SYMBOLS = (
    _TYPEWRITTEN
    | {each: rf"\{each}" for each in "#%&"}
    | {each: f"${each}$" for each in "<>|"}
    | {each: f"$^{{{plain}}}$" for each, plain in zip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", strict=True)}
    | {"$": r"{\char36}", "-": "-{}", "!": "!{}", "?": "?{}", "–": "--{}", "…": r"\dots{}"}
    | {"×": r"$\times$", "·": r"$\cdot$", "→": r"$\to$", "Σ": r"$\Sigma$", "−": "$-$"}
    | {"≤": r"$\le$", "≥": r"$\ge$", "ᵢ": "$_i$", "₋": "$_-$", "ß": r"\ss{}", "ø": r"\o{}"}
)
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0308\u030a\u030c\u0327", "`'^~=\"rvc", strict=True)
)
_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
# Computer Modern Sans is about as wide as the screen's face at this share of the size.
_FONT_SHARE = 0.98
_TEX_POINTS = 72.27 / 72


def tikz_file(drawing: Drawing, preset: Preset) -> ExportedFile:
    drawing = with_footer(drawing, preset)
    labels = [item for item in drawing.items if isinstance(item, Label)]
    foreign = sorted({c for label in labels for c in _escaped(label.text) if not c.isascii()})
    unit = preset.points * _TEX_POINTS
    colours = {colour for item in drawing.items for colour in _colours(item) if colour}
    paper = f"{{{drawing.width * unit + 2:.1f}pt,{drawing.height * unit + 2:.1f}pt}}"
    lines = [
        "% Compile this file as it is, or copy the tikzpicture into your own document.",
        r"\documentclass{article}",
        rf"\usepackage[papersize={paper},margin=0pt]{{geometry}}",
        r"\usepackage{tikz}",
        *(_stand_ins(foreign) if foreign else ()),
        r"\pagestyle{empty}",
        r"\begin{document}",
        r"\noindent",
        rf"\begin{{tikzpicture}}[x={unit:.4f}pt,y=-{unit:.4f}pt,line join=round,",
        r"  every node/.style={inner sep=0pt,font=\normalsize\sffamily}]",
        *(rf"\definecolor{{c{c[1:]}}}{{HTML}}{{{c[1:].upper()}}}" for c in sorted(colours)),
        rf"\useasboundingbox (0,0) rectangle ({drawing.width:.1f},{drawing.height:.1f});",
        *(_command(item, unit) for item in drawing.items),
        r"\end{tikzpicture}",
        r"\end{document}",
    ]
    notices = drawing.notices
    if foreign:
        notices += (
            f"pdflatex has no glyph for {listing(foreign)}, and prints their code points in boxes. "
            "Compile with lualatex or xelatex, after naming a font that has them in the preamble.",
        )
    return ExportedFile("\n".join([*lines, ""]).encode(), notices)


def _stand_ins(characters: list[str]) -> Iterator[str]:
    yield r"\ifdefined\Umathchar"
    yield r"  \usepackage{fontspec} % and, for example, \setsansfont{Noto Sans CJK SC}"
    yield r"\else"
    yield r"  \setlength{\fboxsep}{0.5pt}"
    for code in (f"{ord(each):04X}" for each in characters):
        yield rf"  \DeclareUnicodeCharacter{{{code}}}{{\fbox{{\tiny {code}}}}}"
    yield r"\fi"


def _escaped(text: str) -> str:
    r"""
    >>> print(_escaped("50% <é>"))
    50\% $<$\'{e}$>$
    """

    def spelt(character: str) -> str:
        decomposed = unicodedata.normalize("NFD", character)
        letter, accent = decomposed[0], decomposed[1:]
        if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
            return rf"\{_ACCENTS[accent]}{{{letter}}}"
        return " " if character.isspace() else _SYMBOLS.get(character, character)

    return "".join(map(spelt, printable(text)))


def _colours(item: Item) -> tuple[str | None, ...]:
    return (item.colour,) if isinstance(item, Label) else (item.fill, item.stroke)


def _command(item: Item, unit: float) -> str:
    command = _node(item, unit) if isinstance(item, Label) else _shape(item, unit)
    if item.clip is None:
        return command
    return rf"\begin{{scope}}\clip {''.join(_parts(box_path(item.clip)))};{command}\end{{scope}}"


def _node(label: Label, unit: float) -> str:
    scale = label.size * unit * _FONT_SHARE / 10
    options = f"anchor={_ANCHORS[label.anchor]},text=c{label.colour[1:]},scale={scale:.3f}"
    text = rf"\textbf{{{_escaped(label.text)}}}" if label.bold else _escaped(label.text)
    return rf"\node[{options}] at ({label.x:.1f},{label.baseline:.1f}) {{{text}}};"


def _shape(shape: Shape, unit: float) -> str:
    options = [f"fill=c{shape.fill[1:]}"] if shape.fill else []
    if shape.stroke:
        options += [f"draw=c{shape.stroke[1:]}", f"line width={shape.width * unit:.2f}pt"]
    if shape.dashes:
        options.append(
            "dash pattern=on {:.2f}pt off {:.2f}pt".format(*(d * unit for d in shape.dashes))
        )
    if shape.is_dotted:
        options.append("line cap=round")
    if shape.opacity < 1:
        options.append(f"opacity={shape.opacity}")
    # One command for each part, since TikZ takes quadratic time over a long path.
    return "\n".join(rf"\path[{','.join(options)}] {part};" for part in _parts(shape.path))


def _parts(path: Path) -> list[str]:
    parts: list[str] = []
    here = 0j
    for vertices, code in path.iter_segments(simplify=False):
        points = [complex(x, y) for x, y in vertices.reshape(-1, 2)]
        if code == Path.CURVE3:
            control, end = points
            points = [(here + 2 * control) / 3, (end + 2 * control) / 3, end]
        here, written = points[-1], [f"({p.real:.1f},{p.imag:.1f})" for p in points]
        if code == Path.MOVETO:
            parts.append(written[0])
        elif len(points) == 3:
            parts[-1] += " .. controls {} and {} .. {}".format(*written)
        else:
            parts[-1] += f" -- {'cycle' if code == Path.CLOSEPOLY else written[0]}"
    return parts
