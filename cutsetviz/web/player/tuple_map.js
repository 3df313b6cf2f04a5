// Every tuple as a cell, shaded by its exact probability, with the chain walking over them.

import LOOK from "../../figures/look.json" with { type: "json" };
import { html, replace, svg } from "../core/dom.js";
import { clipped, percent, plural, textWidth } from "../core/text.js";

const { mapFont: FONT, mapBand: BAND } = LOOK;
const ISLAND_COLOURS = ["--blue", "--vermillion", "--green", "--purple", "--orange"];

/** Each step is an arc, so that it does not seem to stop in the cells that it passes over. */
function hops([start, ...stops]) {
  const arcs = stops.map(([x, y], k) => {
    const [fromX, fromY] = stops[k - 1] ?? start;
    const radius = Math.hypot(x - fromX, y - fromY) * 0.9;
    return `A${radius},${radius} 0 0 1 ${x},${y}`;
  });
  return `M${start}${arcs.join("")}`;
}

export class TupleMap {
  constructor() {
    this.surface = svg("svg", { class: "map", role: "img", "aria-label": "Map of tuples" });
    this.caption = html("p", { class: "hint" });
    this.stage = html("div", { class: "stage" }, this.surface);
    this.element = html("div", { class: "tuple-map" }, this.stage, this.caption);
    new ResizeObserver(() => this.draw()).observe(this.stage);
  }

  build(map, nodes, isChain) {
    Object.assign(this, { map, nodes, isChain, moment: null });
    const islands = Math.max(...map.islands) + 1;
    const reach =
      islands > 1
        ? `${plural(islands, "island")}, lettered: the chain can never leave its own.`
        : "Dots count the samples; the line leads through the last few steps to the ring.";
    this.caption.textContent = `Darker is more probable; × is impossible. ${isChain ? reach : "The ring is the tuple in hand."}`;
    this.draw();
  }

  cellOf(values) {
    return this.map.variables.reduce(
      (cell, v) => cell * this.nodes[v].states.length + values[v],
      0,
    );
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (!width || !this.map) return;
    const { down, across, rows, columns, probabilities } = this.map;
    const nameWidth = (variables) =>
      Math.max(0, ...variables.map((v) => textWidth(this.nodes[v].name, FONT)));
    this.bandWidth = Math.min(
      Math.max(
        ...down
          .flatMap((v) => [this.nodes[v].name, ...this.nodes[v].states])
          .map((text) => textWidth(text, FONT)),
        0,
      ) + 8,
      Math.max(190, width / 3.6) / down.length,
    );
    const left = Math.max(down.length * this.bandWidth, Math.min(nameWidth(across) + 10, 110)) + 8;
    const top = across.length * BAND + 6;
    this.grid = {
      left,
      top,
      width: (width - left - 10) / columns.length,
      height: (height - top - (down.length ? BAND : 4)) / rows.length,
    };
    const largest = Math.max(...probabilities);
    this.cells = probabilities.map((_, cell) => this.cell(cell, largest));
    this.trail = svg("path", { class: "trail" });
    this.ring = svg("circle", {
      class: "ring",
      r: Math.min(this.grid.width, this.grid.height, 40) * 0.42,
    });
    replace(
      this.surface,
      this.cells.map((cell) => cell.element),
      this.columnBands(),
      this.rowBands(),
      this.trail,
      this.ring,
    );
    if (this.moment) this.show(this.moment);
  }

  centre(cell) {
    const { left, top, width, height } = this.grid;
    const count = this.map.columns.length;
    return [left + ((cell % count) + 0.5) * width, top + (Math.floor(cell / count) + 0.5) * height];
  }

  cell(cell, largest) {
    const { width, height } = this.grid;
    const { probabilities, islands, labels, rows, columns, variables } = this.map;
    const [p, island] = [probabilities[cell], islands[cell]];
    const hasIslands = this.isChain && islands.some((each) => each > 0);
    const values = [...rows[Math.floor(cell / columns.length)], ...columns[cell % columns.length]];
    const tuple = variables
      .map((v, k) => `${this.nodes[v].name} = ${this.nodes[v].states[values[k]]}`)
      .join(", ");
    const colour = `var(${ISLAND_COLOURS[hasIslands ? Math.max(island, 0) % ISLAND_COLOURS.length : 0]})`;
    const isRoomy = width >= 100 && height >= 74;
    // Both numbers keep close to their own dot, and so away from the next cell's.
    const reach = Math.min(height / 2 - 11, 30);
    const [dot, tally] = [svg("circle", { class: "visits" }), svg("text", { y: reach })];
    const element = svg(
      "g",
      { class: "cell", transform: `translate(${this.centre(cell)})`, "data-island": island },
      svg("title", {}, `${tuple}: ${labels[cell]}`),
      svg("rect", {
        x: -width / 2,
        y: -height / 2,
        width,
        height,
        style: `fill: ${colour}`,
        "fill-opacity": p && 0.07 + 0.58 * Math.sqrt(p / largest),
      }),
      island < 0 && height >= 12 && svg("text", { class: "impossible" }, "×"),
      island >= 0 && isRoomy && svg("text", { y: -reach }, `exact ${percent(p)}`),
      island >= 0 &&
        hasIslands &&
        height >= 16 &&
        svg(
          "text",
          { class: "island", x: 7 - width / 2, y: 8 - height / 2 },
          island < 26 ? String.fromCharCode(97 + island) : "",
        ),
      dot,
      isRoomy && this.isChain && tally,
    );
    return { element, dot, tally };
  }

  /** Runs of one state along an axis: [first index, length, state]. */
  runs(tuples, k) {
    const runs = [];
    tuples.forEach((tuple, index) => {
      const isSame =
        index > 0 && tuples[index - 1].slice(0, k + 1).join() === tuple.slice(0, k + 1).join();
      if (isSame) runs.at(-1)[1] += 1;
      else runs.push([index, 1, tuple[k]]);
    });
    return runs;
  }

  band(v, state, x, y, width, height) {
    const name = this.nodes[v].states[state];
    const text =
      height >= FONT &&
      width >= 12 &&
      (textWidth(name, FONT) <= width - 2 || width > 34
        ? clipped(name, FONT, width - 2)
        : [...name][0]);
    const shape = svg("rect", { x, y, width, height, class: state % 2 ? "odd" : "even" });
    return svg(
      "g",
      { class: "state-band" },
      shape,
      text && svg("text", { x: x + width / 2, y: y + height / 2 }, text),
    );
  }

  columnBands() {
    const { left, width } = this.grid;
    return this.map.across.flatMap((v, k) => [
      svg(
        "text",
        { class: "axis across", x: left - 6, y: 4 + (k + 0.5) * BAND },
        clipped(this.nodes[v].name, FONT, left - 10),
      ),
      ...this.runs(this.map.columns, k).map(([first, length, state]) =>
        this.band(v, state, left + first * width, 4 + k * BAND, length * width, BAND),
      ),
    ]);
  }

  rowBands() {
    const { left, top, height } = this.grid;
    const { down, rows } = this.map;
    return down.flatMap((v, k) => {
      const x = left - 2 - (down.length - k) * this.bandWidth;
      const name = clipped(this.nodes[v].name, FONT, this.bandWidth);
      return [
        svg(
          "text",
          { class: "axis", x: x + this.bandWidth / 2, y: top + rows.length * height + BAND / 2 },
          name,
        ),
        ...this.runs(rows, k).map(([first, length, state]) =>
          this.band(v, state, x, top + first * height, this.bandWidth, length * height),
        ),
      ];
    });
  }

  show(moment) {
    this.moment = moment;
    if (!this.cells || !this.stage.clientWidth || !moment.trail.length) return;
    const samples = [...moment.visits.values()].reduce((sum, each) => sum + each, 0);
    const most = Math.max(...moment.visits.values(), 1);
    const radius = Number(this.ring.getAttribute("r")) * 0.75;
    this.cells.forEach(({ dot, tally }, cell) => {
      const visits = this.isChain ? (moment.visits.get(cell) ?? 0) : 0;
      dot.setAttribute("r", radius * Math.sqrt(visits / most));
      tally.textContent = samples ? `visited ${percent(visits / samples)}` : "";
    });
    this.trail.setAttribute("d", hops(moment.trail.slice(-8).map((cell) => this.centre(cell))));
    const [x, y] = this.centre(moment.trail.at(-1));
    this.ring.style.transform = `translate(${x}px, ${y}px)`;
    this.ring.dataset.cell = moment.trail.at(-1);
  }
}
