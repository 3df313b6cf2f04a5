// A cluster tree as far as it is built, over a bar for each turn: the tallest bar is the width.

import { html, prefersStillness, replace, svg } from "../core/dom.js";
import { coordinates } from "../core/geometry.js";
import { plural } from "../core/text.js";
import { TreeView } from "./tree_view.js";

const MOST_FLYING = 12;
const MOST_NAMED_TURNS = 8;

const turnsOf = (frames) => frames.filter(({ kind }) => kind === "eliminate");
const widthOf = (frames) => Math.max(0, ...turnsOf(frames).map(({ others }) => others.length));

/** `onHover` takes variables. */
export class GrowingTree {
  constructor(part, label, onHover) {
    this.view = new TreeView(label, { onHover, onFit: () => this.follow() });
    this.links = svg("g");
    this.title = html("h2");
    this.bars = html("div", { class: "turn-bars", role: "img" });
    this.hint = html("p", { class: "hint" });
    this.element = html(
      "div",
      { class: "growing-tree", "data-part": part },
      this.title,
      this.view.element,
      html("div", { class: "turns", "data-part": "neighbour-bars" }, this.bars, this.hint),
    );
  }

  /** `rival` is the construction beside this one, whose bars are to the same scale. */
  show(name, { frames, tree }, position, nodes, rival) {
    const told = frames.slice(0, position + 1);
    const [frame, turns, width] = [told.at(-1), turnsOf(told), widthOf(told)];
    const wasAtCluster = this.frame?.cluster != null;
    this.frame = frame;
    const signature = JSON.stringify(tree);
    if (signature !== this.signature) {
      // The links come one by one, so they are drawn here.
      this.view.setTree({ ...tree, edges: [] });
      this.view.world.prepend(this.links);
    }
    this.signature = signature;
    const made = new Set(turns.map(({ cluster }) => cluster));
    const isMarked = (c) =>
      frame.kind === "done" ? tree.clusters[c].variables.length > width : c === frame.cluster;
    this.view.show({ markOf: (c) => (made.has(c) ? (isMarked(c) ? "widest" : "") : "unmade") });
    replace(
      this.links,
      this.linksOf(turns, "links"),
      frame.linked.length > 0 && this.linksOf([frame], "links new"),
    );
    const known = `width ${width}${frame.kind === "done" ? "" : " so far"}`;
    replace(this.title, name, turns.length > 0 && [": ", html("strong", {}, known)]);
    const tallest = Math.max(widthOf(frames), widthOf(rival?.frames ?? []), 1);
    this.showBars(turnsOf(frames), turns.length, tallest, nodes, rival);
    this.hint.textContent = `Neighbours at each turn${rival ? "" : ": the most is the width"}`;
    this.element.classList.toggle("unbegun", !turns.length);
    if (wasAtCluster && frame.cluster === null) this.view.fit();
    else this.follow();
  }

  linksOf(turns, style) {
    const lines = turns.flatMap(({ cluster, linked }) =>
      linked.map((other) => `M${this.view.ends(cluster, other).map(coordinates).join("L")}`),
    );
    return svg("path", { class: style, d: lines.join(""), "data-count": lines.length });
  }

  showBars(turns, done, tallest, nodes, rival) {
    const width = widthOf(turns.slice(0, done));
    const counts = turns.slice(0, done).map(({ others }) => others.length);
    this.bars.setAttribute("aria-label", `Neighbours at each turn: ${counts.join(", ")}`);
    this.bars.classList.toggle("crowded", turns.length > (rival ? 24 : 40));
    this.bars.style.setProperty("--tallest", tallest);
    const bars = turns.map(({ variable }, k) => {
      const { name } = nodes[variable];
      if (k >= done) return html("div");
      const bar = { class: counts[k] === width ? "tallest" : null, style: `--count: ${counts[k]}` };
      return html(
        "div",
        { title: `${name}: ${plural(counts[k], "neighbour")}` },
        html("b", {}, String(counts[k])),
        html("i", bar),
        turns.length <= MOST_NAMED_TURNS / (rival ? 2 : 1) && html("span", {}, name),
      );
    });
    replace(this.bars, bars);
  }

  /** A tree too large to be read whole shows the cluster at work, with those linked to it. */
  follow() {
    const { cluster = null, linked } = this.frame ?? {};
    if (cluster === null || !this.view.camera.width || this.view.isReadableWhole) return;
    if (this.view.clusters.length > 24 || this.view.camera.scaleX < 0.7)
      this.view.reveal([cluster, ...linked], 0);
  }

  /** Fly copies of these glyphs, each [name, element], from the graph into the frame's cluster. */
  lift(glyphs, sky, milliseconds) {
    this.land();
    if (prefersStillness() || !this.view.element.clientWidth) return;
    const target = this.view.clusters[this.frame.cluster].element;
    const origin = sky.getBoundingClientRect();
    const placeOf = (element, scale) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const [left, top] = [x + width / 2 - origin.x, y + height / 2 - origin.y];
      return `translate(${left}px, ${top}px) translate(-50%, -50%) scale(${scale})`;
    };
    const timing = { duration: milliseconds, easing: "ease-in-out" };
    const flying = glyphs.slice(0, MOST_FLYING).map(([name, element]) => {
      const path = [
        { transform: placeOf(element, 1), opacity: 0 },
        { transform: placeOf(element, 1.2), opacity: 1, offset: 0.25 },
        { transform: placeOf(target, 0.9), opacity: 1, offset: 0.9 },
        { transform: placeOf(target, 0.9), opacity: 0 },
      ];
      const copy = sky.appendChild(html("span", { class: "flying" }, name));
      const flight = copy.animate(path, timing);
      flight.onfinish = flight.oncancel = () => copy.remove();
      return flight;
    });
    const isNew = glyphs.length === this.view.clusters[this.frame.cluster].variables.length;
    const arriving = [isNew && target, this.links.querySelector(".new")].filter(Boolean);
    const arrival = [{ opacity: 0.15 }, { opacity: 0.15, offset: 0.85 }, { opacity: 1 }];
    this.flights = [...flying, ...arriving.map((each) => each.animate(arrival, timing))];
  }

  land() {
    for (const flight of this.flights ?? []) flight.cancel();
    this.flights = [];
  }
}
