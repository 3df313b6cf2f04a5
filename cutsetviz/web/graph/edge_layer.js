// A graph's edges. All that look alike share one path, which keeps thousands of them fast.

import LOOK from "../../figures/look.json" with { type: "json" };
import { replace, svg } from "../core/dom.js";
import {
  arrowhead,
  between,
  contains,
  coordinates,
  distance,
  distanceToSegment,
  onCurve,
  roundBorder,
} from "../core/geometry.js";

const MOST_FADED = 600;
const MOST_BOXES_AVOIDED = LOOK.mostBoxesAvoided;
const BENDS = LOOK.bends;
const SAMPLES = Array.from({ length: 17 }, (_, k) => k / 16);
const EMPHASISED = /\b(loop|active|selected|refused|fill)\b/;

const keyOf = ({ from, to }) => (from < to ? `${from} ${to}` : `${to} ${from}`);

/** An edge is {from, to, style}. Its style is a list of CSS classes; "arc" gives it an arrowhead. */
export class EdgeLayer {
  constructor() {
    this.element = svg("g", { class: "edges" });
    this.edges = new Map();
    this.groups = [];
    this.bends = new Map();
  }

  /** With `fading`, each edge changes gradually from the style that it had. */
  set(edges, fading) {
    const before = this.edges;
    this.edges = new Map(edges.map((edge) => [keyOf(edge), edge]));
    const fades = fading && Math.max(edges.length, before.size) <= MOST_FADED;
    const groups = new Map();
    const join = (edge, was, style) => {
      const key = `${was}>${style}`;
      if (!groups.has(key)) groups.set(key, { was, style, edges: [] });
      groups.get(key).edges.push(edge);
    };
    for (const [key, edge] of this.edges) {
      join(edge, fades ? (before.get(key)?.style ?? `${edge.style} gone`) : edge.style, edge.style);
    }
    for (const [key, edge] of fades ? before : []) {
      if (!this.edges.has(key)) join(edge, edge.style, `${edge.style} gone`);
    }
    this.groups = [...groups.values()].sort(
      (a, b) => EMPHASISED.test(a.style) - EMPHASISED.test(b.style),
    );
    for (const group of this.groups) {
      const paths = [svg("path", { class: "lines" }), svg("path", { class: "heads" })];
      group.element = svg(
        "g",
        { class: `edge ${group.was}`, "data-count": group.edges.length },
        paths,
      );
    }
    replace(
      this.element,
      this.groups.map((group) => group.element),
    );
    if (!fades) return;
    this.element.getBoundingClientRect(); // A transition needs the old style to have been computed.
    for (const group of this.groups) group.element.setAttribute("class", `edge ${group.style}`);
  }

  forgetRoutes() {
    this.bends.clear();
  }

  /** `startOf(edge)` may give a box other than the parent's own to start from. */
  draw(boxes, headLength, startOf) {
    this.boxes = boxes;
    for (const { element, edges, was, style } of this.groups) {
      const hasHeads = `${was} ${style}`.split(" ").includes("arc");
      let [lines, heads] = ["", ""];
      for (const edge of edges) {
        const { start, control, end, isStraight } = this.curve(edge, startOf(edge));
        lines += `M${coordinates(start)}${isStraight ? "L" : `Q${coordinates(control)} `}${coordinates(end)}`;
        if (hasHeads) heads += arrowhead(control, end, headLength);
      }
      element.firstChild.setAttribute("d", lines);
      element.lastChild.setAttribute("d", heads);
    }
  }

  /** The edge that passes within a few pixels of the point, if any. */
  at(point) {
    const gap = (edge) => {
      const points = SAMPLES.map((t) => onCurve(this.curve(edge), t));
      return Math.min(
        ...points.slice(1).map((each, k) => distanceToSegment(point, points[k], each)),
      );
    };
    const near = [...this.edges.values()]
      .map((edge) => [gap(edge), edge])
      .filter(([pixels]) => pixels < 9);
    return near.sort((a, b) => a[0] - b[0])[0]?.[1];
  }

  /** The edge between two variables, whichever way it points. */
  joining(from, to) {
    return this.edges.get(keyOf({ from, to })) ?? { from, to };
  }

  curve(edge, startBox = null) {
    const bend = startBox ? 0 : this.bendOf(edge);
    return bent(startBox ?? this.boxes[edge.from], this.boxes[edge.to], bend);
  }

  /** The gentlest bend that passes behind the fewest other variables. */
  bendOf(edge) {
    if (this.boxes.length > MOST_BOXES_AVOIDED) return 0;
    const key = `${edge.from} ${edge.to}`;
    if (!this.bends.has(key)) {
      const others = this.boxes.filter((_, v) => v !== edge.from && v !== edge.to);
      let [best, fewest] = [0, Infinity];
      for (const bend of BENDS) {
        const curve = bent(this.boxes[edge.from], this.boxes[edge.to], bend);
        const points = SAMPLES.map((t) => onCurve(curve, t));
        const hits = others.filter((box) => points.some((point) => contains(box, point, 4))).length;
        if (hits + Math.abs(bend) / 130 < fewest)
          [best, fewest] = [bend, hits + Math.abs(bend) / 130];
        if (hits === 0) break;
      }
      this.bends.set(key, best);
    }
    return this.bends.get(key);
  }
}

function bent(from, to, bend) {
  const [a, b] = [
    [from.x, from.y],
    [to.x, to.y],
  ];
  if (!bend) {
    const [start, end] = [roundBorder(from, b), roundBorder(to, a)];
    return { start, control: between(start, end, 0.5), end, isStraight: true };
  }
  const [x, y] = between(a, b, 0.5);
  const sideways = bend / (distance(a, b) || 1);
  const control = [x + (b[1] - a[1]) * sideways, y - (b[0] - a[0]) * sideways];
  return { start: roundBorder(from, control), control, end: roundBorder(to, control) };
}
