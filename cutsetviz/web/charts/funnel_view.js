// Many runs' estimates of one probability closing in on the truth, with one run being played.

import { replace, setAttributes, svg } from "../core/dom.js";
import { coordinates } from "../core/geometry.js";
import { percent } from "../core/text.js";

const MARGIN = { left: 52, right: 98, top: 10, bottom: 24 };

export class FunnelView {
  constructor() {
    this.element = svg("svg", { role: "img" });
  }

  /** `runs` has each run's estimate after each of its samples. */
  draw(runs, truth, { width, height }) {
    const samples = runs[0].length;
    const [left, right] = [MARGIN.left, width - MARGIN.right];
    const x = (sample) => left + ((sample - 1) / (samples - 1)) * (right - left);
    const y = (p) => MARGIN.top + (1 - p) * (height - MARGIN.top - MARGIN.bottom);
    const text = (words, x, y, style) => svg("text", { x, y, class: style }, words);
    const level = (p, style) => svg("path", { class: style, d: `M${left},${y(p)}H${right}` });
    this.points = runs.map((run) => run.map((p, k) => [x(k + 1), y(p)]));
    this.played = svg("polyline", { class: "played" });
    this.head = svg("circle", { class: "head", r: 5.5 });
    replace(
      this.element,
      [0, 0.5, 1].flatMap((p) => [
        level(p, "rule"),
        text(`${p * 100}%`, left - 8, y(p), "tick end"),
      ]),
      [1, samples / 2].map((sample) => text(sample, x(sample), y(0) + 13, "tick middle")),
      text(`${samples} samples`, right - 12, y(0) + 13, "tick"),
      this.points.map((run) => svg("polyline", { class: "run", points: joined(run) })),
      level(truth, "truth"),
      text(`truth ${percent(truth)}`, right + 9, y(truth), "truth-label"),
      this.played,
      this.head,
    );
  }

  /** Both count from 1. */
  show(run, sample) {
    const points = this.points[run - 1].slice(0, sample);
    const [cx, cy] = points.at(-1);
    this.played.setAttribute("points", joined(points));
    setAttributes(this.head, { cx, cy });
  }
}

const joined = (points) => points.map(coordinates).join(" ");
