"""The Why page's pictures at one moment, as the modules of web/why/ draw them."""

from collections import Counter
from collections.abc import Iterator

from cutsetviz.export.drawing.fonts import text_width
from cutsetviz.export.drawing.geometry import Box, box_path, circle, joined, polygon, polyline
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape, paragraph, placed, wrapped
from cutsetviz.export.palette import GREYS, WHITE, Palette, mix
from cutsetviz.figures.notation import Scene

_NARROW = 700
_DASHES = (5, 4)
_TRAIL = 5


def spread_drawing(
    scene: Scene, sample: int, width: float, height: float, palette: Palette
) -> Drawing:
    """In a narrow column, a row's words stand above its histogram, and there is no sketch."""
    is_narrow = width < _NARROW
    has_sketch = bool(scene["sketch"]) and not is_narrow
    key = "Band: the typical miss. Triangle: the average so far."
    if has_sketch:
        key += " Filled dots are drawn at random, hollow ones averaged exactly, squares observed."
    foot = _foot(scene, f"After {sample:,} samples. {key}", width, palette)
    left, right = (10, width - 10) if is_narrow else (185 + 125 * has_sketch, width - 165)
    each = max(116 if is_narrow else 104, (height - foot.height - 70) / 3)
    words = 40 * is_narrow
    items: list[Item] = []

    def across(value: float) -> float:
        return float(left + value * (right - left))

    for k, row in enumerate(scene["rows"]):
        top, tint = 26 + k * each, _tint(row["colour"], palette)
        plot = Box.at(left, top + words + 6, right - left, each - words - 26)
        items += _histogram(scene, row, sample, plot, tint, palette)
        truth = across(scene["truth"])
        line = polyline(complex(truth, plot.top - 8), complex(truth, plot.bottom))
        items.append(Shape(line, None, palette.ink, dashes=_DASHES))
        ink, adds = mix(tint, 0.65, palette.ink), f"adds {row['adds']}"
        if is_narrow:
            figures = f"spread {row['figure']}, {row['worth']}"
            items.append(Label(0, top + 10, row["title"], 16, ink, True, "left"))
            items.append(Label(width, top + 10, figures, anchor="right"))
            items.append(Label(0, top + 28, adds, anchor="left").within(width))
            continue
        items.append(Label(0, plot.y - 28, row["title"], 19, ink, True, "left"))
        items += paragraph(Label(0, plot.y - 6, adds, anchor="left"), 168, 3)
        items.append(Label(right + 26, plot.y - 26, "spread", 14, palette.muted, anchor="left"))
        items.append(Label(right + 26, plot.y, row["figure"], 23, ink, True, "left").within(138))
        items.append(Label(right + 26, plot.y + 26, row["worth"], anchor="left").within(138))
        if has_sketch:
            box = Box(232, plot.y + 4, 94, min(plot.height, 110))
            items += _sketch(scene["sketch"], row["roles"], box, palette)
    floor, middle = 26 + 3 * each, min(max(across(scene["truth"]), 70), width - 70)
    items.append(Label(middle, 10, scene["truthLabel"], 15, bold=True))
    items += (Label(across(x), floor + 4, f"{x:g}", 14, palette.muted) for x in (0, 0.5, 1))
    items.append(Label(across(0.5), floor + 26, scene["axis"], 15, bold=True).within(width))
    return _above(items, floor + 44, foot)


def _histogram(
    scene: Scene, row: Scene, sample: int, plot: Box, tint: str, palette: Palette
) -> Iterator[Item]:
    low, high = (plot.left + end * plot.width for end in row["band"])
    yield Shape(box_path(Box.at(low, plot.top, high - low, plot.height)), mix(tint, 0.16))
    counts, pitch = Counter(row["bins"][:sample]), plot.width / (scene["bins"] - 1)
    brick = min(9, (plot.height - 6) / max(counts.values(), default=1))
    for k, count in sorted(counts.items()):
        tall = max(1.5, count * brick)
        bar = Box(plot.left + k * pitch, plot.bottom - tall / 2, 0.9 * pitch, tall)
        yield Shape(box_path(bar), tint, name=f"{row['key']}-bin-{k}")
    ends = (complex(x, plot.bottom) for x in (plot.left - pitch / 2, plot.right + pitch / 2))
    yield Shape(polyline(*ends), None, palette.muted, 1)
    if sample:
        tip = complex(plot.left + row["averages"][sample - 1] * plot.width, plot.bottom + 2)
        yield Shape(polygon(tip, tip + 7 + 11j, tip - 7 + 11j), palette.ink)


def _sketch(sketch: Scene, roles: list[str], box: Box, palette: Palette) -> Iterator[Shape]:
    places = [
        complex(box.left + x * box.width, box.top + y * box.height) for x, y in sketch["places"]
    ]
    radius = sketch["radius"]
    for ends in sketch["arcs"]:
        yield Shape(polyline(*(places[v] for v in ends)), None, mix(palette.ink, 0.35), 1)
    for place, role in zip(places, roles, strict=True):
        dot = Box(place.real, place.imag, 2 * radius, 2 * radius, radius * (role != "evidence"))
        yield Shape(box_path(dot), palette.role_fill(role), palette.muted, 1)
    yield Shape(circle(places[sketch["asked"]], radius + 4), None, palette.ink, 1.8)


def memory_drawing(
    scene: Scene, sample: int, width: float, height: float, palette: Palette
) -> Drawing:
    key = (
        f"After {sample:,} samples. A dot's area is its tuple's probability; visited ones are "
        "filled, and the ring is the chain. Thicker lines are more frequent moves. Below, the dark "
        f"line is the average so far, and the dashed one the {scene['truthLabel']}."
    )
    foot = _foot(scene, key, width, palette)
    is_narrow = width < _NARROW
    across = width if is_narrow else width / 2 - 12
    down = 400 if is_narrow else max(380, height - foot.height)
    items: list[Item] = []
    for k, side in enumerate(scene["sides"]):
        tint = _tint(side["colour"], palette)
        title = Label(0, 12, side["title"], 19, mix(tint, 0.65, palette.ink), True, "left")
        memory = Label(across, 12, f"memory {side['memory']}", 16, bold=True, anchor="right")
        room = memory.box.left - title.box.right - 16
        parts = [
            title,
            memory,
            Label(title.box.right + 6, 13, side["samples"], anchor="left").within(room),
            Label(0, 34, side["extent"], 14, palette.muted, anchor="left").within(across),
            *_graph(scene, side, sample, Box.at(0, 48, across, down - 176), tint, palette),
            *_trace(scene, side, sample, Box.at(16, down - 88, across - 16, 72), tint, palette),
        ]
        items += placed(parts, *((0, k * down) if is_narrow else (k * (across + 24), 0)))
    return _above(items, down * (1 + is_narrow), foot)


def _graph(
    scene: Scene, side: Scene, sample: int, box: Box, tint: str, palette: Palette
) -> Iterator[Item]:
    wide, tall = box.width / scene["width"], box.height / scene["height"]

    def at(x: float, y: float) -> complex:
        return complex(box.left + x * wide, box.top + y * tall)

    # The last place is that of any tuple that is left out, which the walk numbers -1.
    places = [
        *(at(dot["x"], dot["y"]) for dot in side["dots"]),
        complex(box.right - 14, box.bottom + 8),
    ]
    radii = [*(dot["r"] * min(wide, tall) for dot in side["dots"]), 8]
    for island in side["islands"]:
        x, y, across, down = island["box"]
        shore = Box.at(at(x, y).real, at(x, y).imag, across * wide, down * tall, 22)
        yield Shape(box_path(shore), mix(palette.yellow, 0.16), palette.muted, 1)
        name = f"{island['name']}: {island['share']}"
        yield Label(shore.x, shore.top + 15, name, 15, bold=True).within(shore.width - 16)
        if island["fate"]:
            fate = Label(shore.x, shore.bottom - 13, f"island, {island['fate']}")
            yield fate.within(shore.width - 16)
    for i, j, thickness in side["edges"]:
        line = polyline(places[i], places[j])
        yield Shape(line, None, palette.ink, thickness, opacity=side["opacity"])
    past = side["walk"][: sample + 1]
    lately = [dot for passed in past[-_TRAIL:] for dot in passed]
    trail = lately[max((k + 1 for k, dot in enumerate(lately) if dot < 0), default=0) :]
    if len(trail) > 1:
        yield Shape(polyline(*(places[dot] for dot in trail)), None, palette.ink, 1.8)
    visited = {dot for passed in past for dot in passed}
    for k in range(len(side["dots"])):
        fill = mix(tint, 0.4) if k in visited else WHITE
        yield Shape(circle(places[k], radii[k]), fill, tint, 1.3, name=f"{side['key']}-tuple-{k}")
    if side["strays"]:
        yield Shape(circle(places[-1], radii[-1]), None, palette.muted, 1, (3, 3))
        x, y = places[-1].real - 16, places[-1].imag
        yield Label(x, y, "any tuple not drawn", 14, palette.muted, anchor="right")
    yield Shape(circle(places[lately[-1]], radii[lately[-1]] + 4), None, palette.ink, 3.5)
    for dot, place, radius in zip(side["dots"], places, radii, strict=False):
        if fits := text_width(dot["share"], 14, False) < 2 * radius - 2:
            yield Label(place.real, place.imag, dot["share"])
        if dot["name"]:
            words = dot["name"] + ("" if fits else f": {dot['share']}")
            name_label = Label(place.real, place.imag + radius + 14, words).within(180)
            yield from _inside(name_label, box).backed()
    if side["bridge"]:
        spot, place = at(*side["bridge"]["at"]), at(*side["bridge"]["place"])
        label = _inside(Label(place.real, place.imag, side["bridge"]["label"], 15, bold=True), box)
        yield Shape(polyline(place, spot), None, palette.ink, 1.5, (0.01, 4))
        yield from label.backed()


def _inside(label: Label, box: Box) -> Label:
    label = label.within(box.width)
    reach = label.box.width / 2
    return label._replace(x=min(max(label.x, box.left + reach), box.right - reach))


def _trace(
    scene: Scene, side: Scene, sample: int, box: Box, tint: str, palette: Palette
) -> Iterator[Item]:
    def at(k: int, value: float) -> complex:
        return complex(box.left + k / scene["samples"] * box.width, box.bottom - value * box.height)

    yield Shape(box_path(box.grown(3)), palette.wash)
    yield Label(0, box.top - 14, scene["axis"], anchor="left").within(box.width - 100)
    for tick in (0, 1):
        yield Label(box.left - 7, at(0, tick).imag, str(tick), 14, palette.muted, anchor="right")
    if sample:
        steps = [
            at(k + end, term) for k, term in enumerate(side["terms"][:sample]) for end in (0, 1)
        ]
        means = [at(k + 1, mean) for k, mean in enumerate(side["averages"][:sample])]
        yield Shape(polyline(*steps), None, mix(tint, 0.6), 1)
        yield Shape(polyline(means[0], *means), None, palette.ink, 2.2)
        average = f"average {side['averages'][sample - 1]:.3f}"
        yield Label(box.right, box.top - 14, average, bold=True, anchor="right")
    truth = polyline(at(0, scene["truth"]), at(scene["samples"], scene["truth"]))
    yield Shape(truth, None, palette.ink, dashes=_DASHES)


def bill_drawing(bill: Scene, width: float, height: float, palette: Palette) -> Drawing:
    """In a narrow column, the product runs over two rows."""
    foot = _foot(
        bill, "Shorter is better. Under each pair: the cutset against Gibbs.", width, palette
    )
    is_narrow = width < _NARROW
    each = 2 if is_narrow else 4
    across, down = width / each, 230 if is_narrow else max(260, height - foot.height)
    items: list[Item] = []
    for k, (column, sign) in enumerate(zip(bill["columns"], ("", "×", "×", "="), strict=True)):
        box = Box.at(k % each * across + 24, k // each * down, across - 24, down - 8, 10)
        if sign:
            items.append(Label(box.left - 13, box.y, sign, 30))
        if column["key"] == "error":
            items.append(Shape(box_path(box), palette.wash))
        items += _pair(column, box, palette)
    return _above(items, down * 4 / each, foot)


def _pair(column: Scene, box: Box, palette: Palette) -> Iterator[Item]:
    yield Label(box.x, box.top + 16, column["title"], 21, bold=True)
    yield Label(box.x, box.top + 38, column["meaning"]).within(box.width)
    floor, room = box.bottom - 52, box.height - 126
    for k, bar in enumerate(column["bars"]):
        x, tint = box.left + (0.25 + k / 2) * box.width, _tint(bar["colour"], palette)
        tall = room if bar["height"] is None else max(1, bar["height"] * room)
        shape = Box(x, floor - tall / 2, 0.33 * box.width, tall)
        # In greys the two samplers' colours are nearly the same.
        fill = mix(tint, 0.45) if k and palette is GREYS else tint
        yield Shape(box_path(shape), fill, name=f"{column['key']}-{k}")
        if bar["height"] is None:
            slits = (complex(shape.left, shape.top + y) for y in (10, 22, 34))
            yield Shape(joined(polyline(at, at + shape.width) for at in slits), None, WHITE, 5)
        yield Label(x, shape.top - 11, bar["text"], 15, bold=True).within(box.width / 2)
        yield Label(x, floor + 13, bar["name"]).within(box.width / 2)
    yield Shape(
        polyline(complex(box.left, floor), complex(box.right, floor)), None, palette.muted, 1
    )
    yield Label(box.x, floor + 37, column["ratio"], 17, bold=True).within(box.width)


def _tint(colour: str, palette: Palette) -> str:
    tint: str = getattr(palette, "muted" if colour == "grey" else colour)
    return tint


def _foot(scene: Scene, key: str, width: float, palette: Palette) -> Drawing:
    styles = (
        Label(0, 0, scene["verdict"], 15, bold=True),
        Label(0, 0, f"{key} {scene['note']}", 13, palette.muted),
    )
    lines = [
        style._replace(text=line, anchor="left").within(width)
        for style in styles
        for line in wrapped(style.text, style.size, width, style.bold)
    ]
    items = tuple(line._replace(y=10 + 18 * k) for k, line in enumerate(lines))
    return Drawing(width, 18 * len(lines) + 4, items)


def _above(items: list[Item], height: float, foot: Drawing) -> Drawing:
    return Drawing(foot.width, height + foot.height, (*items, *placed(foot.items, 0, height)))
