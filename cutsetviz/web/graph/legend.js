// Legends, drawn with the very shapes and styles that they explain.

import { html, replace, svg } from "../core/dom.js";
import { arrowhead } from "../core/geometry.js";
import { outline } from "./glyphs.js";

const SIZE = { width: 20, height: 13 };

const variable = (role, mark = "") =>
  svg(
    "g",
    { class: `sample ${role} ${mark}` },
    outline(role, SIZE, { class: "halo" }),
    outline(role, SIZE),
  );

const line = (style) =>
  svg(
    "g",
    { class: style },
    svg("path", { class: "lines", d: "M-13,0H10" }),
    svg("path", { class: "heads", d: arrowhead([0, 0], [13, 0], 9) }),
  );

const cluster = (style) =>
  svg(
    "g",
    { class: `sample ${style}` },
    svg("rect", { class: "box", x: -11, y: -7, width: 22, height: 14, rx: 3 }),
  );

// For each key: its picture, its name, and the explanation that hovering gives.
const ENTRIES = {
  evidence: [() => variable("evidence"), "evidence", "Observed: its state is known"],
  virtual: [
    () =>
      svg(
        "g",
        { class: "sample evidence" },
        outline("evidence", { width: 17, height: 17 }),
        svg("text", { class: "name", y: 5, "font-size": 14 }, "?"),
      ),
    "uncertain",
    "An observed child stands for an uncertain finding. Its parent is still unknown, so it cuts no loop",
  ],
  cutset: [() => variable("cutset"), "cutset", "Sampled: the chain gives it one value at a time"],
  summed: [
    () => variable("summed"),
    "summed out",
    "Never sampled: all its states are added up exactly",
  ],
  active: [
    () => variable("cutset", "active"),
    "being redrawn",
    "The variable whose new value is being worked out",
  ],
  blanket: [
    () => variable("cutset", "blanket"),
    "Markov blanket",
    "Its parents, children and their other parents",
  ],
  working: [
    () => variable("summed", "working"),
    "sending",
    "The variables of the cluster that is sending a message",
  ],
  eliminating: [
    () => variable("summed", "active"),
    "being summed out",
    "The variable whose turn it is",
  ],
  neighbour: [
    () => variable("summed", "neighbour"),
    "its neighbours",
    "The variables that still share a table with it",
  ],
  order: [
    () => svg("text", { class: "tag summed", y: 5 }, "1, 2"),
    "order of summing out",
    "The turn at which each variable was summed out",
  ],
  marriage: [() => line("edge marriage"), "marrying edge", "Joins two parents of one child"],
  fill: [
    () => line("edge fill"),
    "fill-in edge",
    "Joins two neighbours of a variable that was summed out",
  ],
  loop: [
    () => line("edge loop"),
    "surviving loop",
    "A cycle, ignoring directions, that no fixed variable cuts",
  ],
  cluster: [() => cluster("plain"), "cluster", "Variables that must be held in one table"],
  widest: [
    () => cluster("widest"),
    "largest",
    "The largest clusters set the width: their size minus one",
  ],
  oversized: [() => cluster("oversized"), "exceeds w", "More than w + 1 variables"],
  subtree: [
    () => cluster("subtree"),
    "affected",
    "The subtree: the clusters that depend on the variable being redrawn (Figure 5)",
  ],
  fresh: [() => line("message fresh"), "just sent", "A message just computed"],
  held: [() => line("message held"), "still valid", "A message from earlier that still holds"],
  earlier: [() => line("message held"), "sent earlier", "A message that has already arrived"],
  dropped: [
    () => line("message stale"),
    "dropped",
    "Without reuse, every message is thrown away when a value changes",
  ],
  stale: [
    () => line("message stale"),
    "stale",
    "A message whose tables have changed since it was sent",
  ],
};

export class Legend {
  constructor(keys = []) {
    this.element = html("div", { class: "legend" });
    this.show(keys);
  }

  show(keys) {
    if (keys.join() === this.shown) return;
    this.shown = keys.join();
    const items = keys.map((key) => {
      const [picture, name, title] = ENTRIES[key];
      return html(
        "span",
        { title },
        svg("svg", { viewBox: "-14 -10 28 20", "aria-hidden": "true" }, picture()),
        name,
      );
    });
    replace(this.element, items);
  }
}
