// Memory: each chain as a graph with a real walk on it, above what its samples add.

import { html, replace, setAttributes, svg } from "../core/dom.js";
import { clipped, textWidth } from "../core/text.js";
import { Canvas, key, line, text, tinted } from "./canvas.js";

const [HEAD, TRACE, MARGIN] = [54, 122, 12];
const TRAIL = 5;
const SLOW_SAMPLES = 12;
const LEFT_OUT = -1;

const between = (a, b, share) => a + (b - a) * share;
const points = (places) => places.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
const sample = (kind, y = 0) => line(-12, y, 12, y, kind);

class Graph {
  constructor(scene, side, box) {
    const scale = Math.min(box.width / scene.width, box.height / scene.height);
    const stretch = [box.width / scene.width, box.height / scene.height];
    this.at = (x, y) => [box.x + x * stretch[0], box.y + y * stretch[1]];
    this.side = side;
    this.places = side.dots.map(({ x, y, r }) => [...this.at(x, y), r * scale]);
    this.places[LEFT_OUT] = [box.x + box.width - 28, box.y + box.height + 9, 9];
    this.dots = side.dots.map(({ title }, k) => {
      const [cx, cy, r] = this.places[k];
      return svg("circle", { class: "tuple", cx, cy, r }, svg("title", {}, title));
    });
    this.trail = svg("polyline", { class: "trail" });
    this.walker = svg("circle", { class: "walker" });
    const edges = side.edges.map(([from, to, width]) => {
      const ends = [from, to].flatMap((k) => this.places[k].slice(0, 2));
      const edge = line(...ends, "flow");
      edge.style.strokeWidth = width;
      return edge;
    });
    this.element = svg(
      "g",
      { "data-part": "graph" },
      side.islands.map((island) => this.island(island)),
      svg("g", { style: `--faint: ${side.opacity}` }, edges),
      this.trail,
      this.dots,
      side.strays && this.elsewhere(),
      this.walker,
      side.dots.flatMap((dot, k) => this.words(dot, this.places[k])),
      side.bridge && this.bridge(side.bridge),
    );
  }

  island({ box: [left, top, across, down], name, share, fate }) {
    const [[x, y], [right, bottom]] = [this.at(left, top), this.at(left + across, top + down)];
    const room = right - x - 20 - textWidth(`: ${share}`, 15);
    return svg(
      "g",
      { class: "island" },
      svg("rect", { x, y, width: right - x, height: bottom - y, rx: 26 }),
      text((x + right) / 2, y + 16, `${clipped(name, 15, room)}: ${share}`, "strong"),
      text((x + right) / 2, bottom - 14, fate && `island, ${fate}`, "fate"),
    );
  }

  words({ share, name }, [x, y, r]) {
    const fits = textWidth(share, 14) < 2 * r - 2;
    const below = name && clipped(name, 14, 150) + (fits ? "" : `: ${share}`);
    return [fits && text(x, y, share, "share"), below && text(x, y + r + 14, below, "backed")];
  }

  bridge({ at, place, label }) {
    const [[x, y], [middle, top]] = [this.at(...at), this.at(...place)];
    return svg(
      "g",
      { "data-part": "bridge" },
      line(middle, top + 11 * Math.sign(y - top), x, y, "pointer"),
      text(middle, top, label, "strong backed"),
    );
  }

  elsewhere() {
    const [cx, cy, r] = this.places[LEFT_OUT];
    return svg(
      "g",
      {},
      svg("circle", { class: "elsewhere", cx, cy, r }),
      text(cx - r - 8, cy, "any tuple not drawn", "end quiet backed"),
    );
  }

  show(position) {
    const { walk } = this.side;
    const done = Math.floor(position);
    const past = walk.slice(0, done + 1);
    const visited = new Set(past.flat());
    for (const [k, dot] of this.dots.entries()) dot.classList.toggle("visited", visited.has(k));
    const ahead = [past.at(-1).at(-1), ...(walk[done + 1] ?? [])];
    const progress = (position - done) * (ahead.length - 1);
    const leg = Math.floor(progress);
    const [from, to] = [ahead[leg], ahead[leg + 1] ?? ahead[leg]].map((k) => this.places[k]);
    const [cx, cy, r] = from.map((value, k) => between(value, to[k], progress - leg));
    setAttributes(this.walker, { cx, cy, r: r + 4, "data-dot": ahead[leg] });
    const lately = [...past.slice(-TRAIL).flat(), ...ahead.slice(1, leg + 1)];
    const drawn = lately.slice(lately.lastIndexOf(LEFT_OUT) + 1).map((k) => this.places[k]);
    this.trail.setAttribute("points", points([...drawn, [cx, cy]]));
  }
}

class Trace {
  constructor(scene, side, box) {
    const [left, top] = [box.x + 16, box.y + 22];
    const [width, height] = [box.width - 16, box.height - 22];
    const y = (value) => top + (1 - value) * height;
    const x = (k) => left + (k / scene.samples) * width;
    this.steps = side.terms.flatMap((term, k) => [
      [x(k), y(term)],
      [x(k + 1), y(term)],
    ]);
    this.means = side.averages.map((mean, k) => [x(k + 1), y(mean)]);
    this.averages = side.averages;
    this.terms = svg("polyline", { class: "terms" });
    this.mean = svg("polyline", { class: "mean" });
    this.reading = text(left + width, box.y + 8, "", "end strong reading");
    this.element = svg(
      "g",
      { "data-part": "trace" },
      svg("rect", { class: "plot", x: left, y: top - 3, width, height: height + 6 }),
      text(box.x, box.y + 8, clipped(scene.axis, 14, box.width - 110), "start"),
      [0, 1].map((tick) => text(left - 6, y(tick) + (tick ? 4 : -4), `${tick}`, "end quiet")),
      this.terms,
      line(left, y(scene.truth), left + width, y(scene.truth), "truth"),
      this.mean,
      this.reading,
    );
  }

  show(position) {
    const done = Math.floor(position);
    this.terms.setAttribute("points", points(this.steps.slice(0, 2 * done)));
    this.mean.setAttribute("points", points(this.means.slice(0, done)));
    this.reading.textContent = done ? `average ${this.averages[done - 1].toFixed(3)}` : "";
  }
}

class Side {
  constructor(part, redraw) {
    this.canvas = new Canvas(redraw);
    this.element = html("div", { class: "side", "data-part": part }, this.canvas.element);
  }

  draw(scene, side) {
    const { width, height } = this.canvas.measure(0.5);
    const box = (y, tall) => ({ x: MARGIN, y, width: width - 2 * MARGIN, height: tall });
    const floor = height - TRACE;
    this.parts = [
      new Graph(scene, side, box(HEAD, floor - HEAD - (side.strays ? 24 : 8))),
      new Trace(scene, side, box(floor, TRACE - 8)),
    ];
    const title = textWidth(side.title, 19);
    const room = width - title - textWidth(`memory ${side.memory}`, 17) - 50;
    this.canvas.svg.style = tinted(side.colour);
    this.canvas.svg.ariaLabel = `${side.title} ${side.samples}. ${side.extent}. Memory: ${side.memory}.`;
    replace(
      this.canvas.svg,
      svg(
        "text",
        { x: MARGIN, y: 18, class: "start" },
        svg("tspan", { class: "title" }, side.title),
        svg("tspan", { dx: 6 }, clipped(side.samples, 14, room)),
      ),
      text(width - MARGIN, 18, `memory ${side.memory}`, "end readout", { "data-part": "memory" }),
      text(MARGIN, 39, side.extent, "start quiet", { "data-part": "extent" }),
      this.parts.map((part) => part.element),
    );
  }
}

export class MemoryView {
  constructor() {
    this.sides = ["gibbs", "cutset"].map((part) => new Side(part, () => this.draw(this.scene)));
    this.legend = html("div", { class: "legend", "data-part": "legend" });
    const both = html(
      "div",
      { class: "both" },
      this.sides.map((side) => side.element),
    );
    this.element = html("div", { class: "pane" }, both, this.legend);
    this.position = 0;
  }

  pace = (position) => Math.min(20, 1.5 + Math.max(0, position - SLOW_SAMPLES / 2) / 3);

  draw(scene) {
    this.scene = scene;
    for (const [k, side] of this.sides.entries()) side.draw(scene, scene.sides[k]);
    const flow = sample("flow");
    flow.style.strokeWidth = 5;
    replace(
      this.legend,
      key([
        [svg("circle", { class: "tuple", r: 7 }), "tuple (area: probability)"],
        [svg("circle", { class: "tuple visited", r: 7 }), "visited"],
        [svg("circle", { class: "walker", r: 7 }), "the chain now"],
        [flow, "move (thicker: more often)"],
        [sample("mean"), "average so far"],
        [sample("truth"), scene.truthLabel],
      ]),
    );
    this.show(this.position);
  }

  show(position) {
    this.position = position;
    for (const part of this.sides.flatMap((side) => side.parts)) part.show(position);
  }
}
