// The latest samples as the rows of a table. See figures/stepping/ledger.py.

import { html, replace } from "../core/dom.js";

export class LedgerView {
  constructor() {
    this.body = html("div", { class: "scrolling grow", tabindex: 0 });
    this.caption = html("p", { class: "hint" });
    this.element = html(
      "div",
      { class: "side-view ledger", "data-part": "samples" },
      this.body,
      this.caption,
    );
  }

  show(ledger) {
    if (!ledger || ledger === this.ledger) return;
    this.ledger = ledger;
    const { columns, hidden, rows, caption } = ledger;
    const isWeighted = "weight" in rows[0];
    const head = html(
      "tr",
      {},
      html("th", { class: "hint" }, "sample"),
      columns.map((name) => html("th", {}, name)),
      hidden > 0 && html("th", { class: "hint" }, `+${hidden.toLocaleString("en")}`),
      isWeighted && html("th", { colspan: 2, class: "weight" }, "weight"),
    );
    const lines = rows.map(({ label, cells, changed = [], weight, share }) =>
      html(
        "tr",
        {},
        html("td", { class: "hint" }, label),
        cells.map((text, k) => html("td", { class: changed.includes(k) ? "changed" : null }, text)),
        hidden > 0 && html("td", { class: "hint" }, "…"),
        isWeighted && html("td", { class: "weight" }, weight),
        isWeighted && html("td", { class: "load" }, html("i", { style: `width: ${share * 100}%` })),
      ),
    );
    replace(this.body, html("table", {}, html("thead", {}, head), html("tbody", {}, lines)));
    this.body.scrollTop = this.body.scrollHeight;
    this.caption.textContent = caption;
  }
}
