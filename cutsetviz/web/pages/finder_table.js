// What each cutset finder gives on this network.

import { button, html, replace } from "../core/dom.js";

const EXPLANATIONS = {
  greedy: "Becker and Geiger: repeatedly fix the variable with the most arcs for its size",
  "proved minimum": "Integer programming: no loop-cutset has fewer tuples",
  "best found, not proved": "Integer programming ran out of time, so a smaller one may exist",
  "set-cover":
    "Fix the variable that lies in the most oversized clusters. The slider uses this one",
  "degree-greedy": "Fix the variable with the most neighbours",
  "elimination-order":
    "Eliminate in order, and fix any variable that has over w neighbours at its turn",
  "weakly-tied": "Prefer variables that sway the others little, and are loosely tied to each other",
};

export class FinderTable {
  constructor({ onHover, onUse }) {
    Object.assign(this, { onHover, onUse });
    this.element = html("div", { class: "finders scrolling", "data-part": "finders" });
  }

  /** In place of the rows, `finders` may be the reason why there are none, or null until then. */
  show(finders, w) {
    if (finders === this.finders && finders) return;
    this.finders = finders;
    if (!Array.isArray(finders)) {
      replace(this.element, html("p", { class: "hint" }, finders ?? "Running the finders…"));
      return;
    }
    const section = (title, rows) => [
      html("tr", {}, html("th", { colspan: 7, class: "section" }, title)),
      ...rows.map((row) => this.row(row)),
    ];
    const head = html(
      "tr",
      {},
      ["finder", "size", "tuples", "width ≤", "K", "seconds", "use"].map((each) =>
        html("th", {}, each),
      ),
    );
    const body = [
      ...section(
        "Loop-cutsets",
        finders.filter((each) => each.w === null),
      ),
      ...section(
        `${w}-cutsets`,
        finders.filter((each) => each.w !== null),
      ),
    ];
    replace(
      this.element,
      html("table", {}, html("thead", {}, head), html("tbody", {}, body)),
      html(
        "p",
        { class: "hint" },
        "Squared error = K / samples, so a smaller K is better. A dash: the chain is stuck, or " +
          "has too many tuples to tell. Point at a row to light its variables.",
      ),
    );
  }

  row({ finder, cutset, tuples, width, seconds, error_constant: constant }) {
    const shown = cutset.length ? (constant?.toPrecision(2) ?? "–") : "exact";
    const took = seconds < 0.01 ? "<0.01" : seconds.toFixed(2);
    const cells = [cutset.length, tuples, width, shown, took];
    return html(
      "tr",
      {
        class: "finder",
        title: EXPLANATIONS[finder],
        onpointerenter: () => this.onHover(cutset),
        onpointerleave: () => this.onHover([]),
      },
      html("td", {}, finder),
      cells.map((each) => html("td", {}, String(each))),
      html(
        "td",
        {},
        button("Use", () => this.onUse(cutset), {
          "aria-label": `Use the cutset of the ${finder} finder`,
        }),
      ),
    );
  }
}
