// The arithmetic of the Step page: formulas, small tables, and the random number landing.

import { html, iconButton, pager, replace } from "../core/dom.js";

export function formula(pieces) {
  return html(
    "p",
    { class: "formula" },
    pieces.flatMap(([text, subscript]) => [
      // A line breaks between tables, and within one only if it must.
      text.startsWith("P(") ? html("span", {}, text) : text,
      subscript && html("sub", {}, subscript),
    ]),
  );
}

function strip({ shares, uniform }, states, marked) {
  const parts = shares.map((share, s) =>
    html(
      "span",
      {
        class: s === marked ? "share marked" : "share",
        style: `width: ${share * 100}%`,
        title: states[s],
      },
      states[s],
    ),
  );
  const dart =
    uniform != null &&
    html(
      "span",
      { class: "dart", style: `left: ${uniform * 100}%` },
      html("span", {}, uniform.toFixed(3)),
    );
  return html("div", { class: "strip" }, "0", html("div", {}, parts, dart), "1");
}

/** A table that lies on its side, to fit under the narration. Columns that have no room are counted. */
export class Board {
  constructor() {
    this.element = html("div", { class: "board" });
    this.room = html("div", { class: "board-table" });
    new ResizeObserver(() => this.board && this.fitTable()).observe(this.element);
  }

  show(board) {
    this.board = board;
    replace(
      this.element,
      board?.formula && formula(board.formula),
      board && this.room,
      board?.strip && strip(board.strip, board.columns, board.marked),
    );
    if (board) this.fitTable();
  }

  fitTable() {
    const { columns, marked } = this.board;
    const shown = columns.map((_, k) => k);
    this.writeTable(shown);
    while (shown.length > 1 && this.room.firstChild.offsetWidth > this.room.clientWidth) {
      shown.splice(shown.at(-1) === marked ? -2 : -1, 1);
      this.writeTable(shown);
    }
  }

  writeTable(shown) {
    const { corner, columns, rows, marked, hidden = 0 } = this.board;
    const line = (label, tag, cells, last) =>
      html(
        "tr",
        {},
        html("th", { title: label }, label),
        shown.map((k) => html(tag, { class: k === marked ? "marked" : null }, cells[k])),
        last,
      );
    const left = hidden + columns.length - shown.length;
    const more = left > 0 && html("th", { class: "hint" }, `+${left.toLocaleString("en")} more`);
    const lines = rows.map(([label, cells]) => line(label, "td", cells));
    replace(this.room, html("table", {}, line(corner, "th", columns, more), lines));
  }
}

/** Fill `element` with the whole formula and table of a message or a cluster. */
export function showDetails(element, details, warning, { onTurn, onClose }) {
  const line = (tag, cells) =>
    html(
      "tr",
      {},
      cells.map((each) => html(tag, {}, each)),
    );
  const table = html(
    "table",
    {},
    html("thead", {}, line("th", details.header)),
    html(
      "tbody",
      {},
      details.rows.map((row) => line("td", row)),
    ),
  );
  replace(
    element,
    html(
      "div",
      { class: "bar" },
      html("h2", { title: details.title }, details.title),
      iconButton("close", "Close the details", onClose),
    ),
    html(
      "div",
      { class: "scrolling", tabindex: 0 },
      warning && html("p", { class: "refusal" }, warning),
      formula(details.formula),
      table,
      html("p", { class: "hint" }, details.note),
    ),
    pager(details, onTurn),
  );
}
