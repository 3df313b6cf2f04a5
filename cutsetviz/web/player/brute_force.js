// A message or a conditional beside the plain sum that it replaces. See figures/stepping/brute_force.py.

import { Board, formula } from "./board.js";
import { html, replace } from "../core/dom.js";

const INVITATION =
  "Step forward. Each message and each variable's chances will appear here, beside the plain sum that they replace.";

export class SumView {
  constructor() {
    this.board = new Board();
    this.body = html("div", { class: "scrolling grow", tabindex: 0 });
    this.note = html("p");
    this.element = html(
      "div",
      { class: "side-view sum", "data-part": "sum" },
      this.body,
      this.note,
    );
  }

  /** A sum from an earlier step stays, and says that it is one. */
  show(sum, isCurrent) {
    this.element.classList.toggle("earlier", Boolean(sum) && !isCurrent);
    this.note.textContent = sum?.note ?? "";
    if (!sum) return replace(this.body, html("p", { class: "invitation" }, INVITATION));
    const ways = sum.ways.map(({ name, operations, share, formula: pieces }) =>
      html(
        "div",
        { class: "way" },
        html(
          "div",
          { class: "bar" },
          html("strong", {}, name),
          html("span", { class: "load grow" }, html("i", { style: `width: ${share * 100}%` })),
          html(
            "strong",
            { class: "operations", title: "Multiplications and additions, from scratch" },
            operations,
          ),
        ),
        formula(pieces),
      ),
    );
    ways.at(-1).append(html("p", { class: "terms" }, sum.terms));
    const title = isCurrent ? sum.title : `Earlier: ${sum.title.replace("The", "the")}`;
    replace(this.body, html("h2", { title }, title), ways, this.board.element);
    return this.board.show(sum.board);
  }
}
