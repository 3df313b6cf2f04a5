// The arithmetic of the Step page: formulas, small tables, and the random number landing.

import { html, iconButton, pager, replace } from "../core/dom.js";

function formula(pieces) {
  return html(
    "p",
    { class: "formula" },
    pieces.flatMap(([text, subscript]) => [text, subscript && html("sub", {}, subscript)]),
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

/** Fill `element` with a frame's board: a table that lies on its side, to fit under the narration. */
export function showBoard(element, board) {
  if (!board) return replace(element);
  const cell = (tag) => (text, k) =>
    html(tag, { class: k === board.marked ? "marked" : null }, text);
  const more =
    board.hidden > 0 &&
    html("td", { class: "hint" }, `and ${board.hidden.toLocaleString("en")} more`);
  const head = html("tr", {}, html("th", {}, board.corner), board.columns.map(cell("th")), more);
  const rows = board.rows.map(([label, cells]) =>
    html("tr", {}, html("th", { title: label }, label), cells.map(cell("td"))),
  );
  return replace(
    element,
    board.formula && formula(board.formula),
    html("div", { class: "scrolling", tabindex: 0 }, html("table", {}, head, rows)),
    board.strip && strip(board.strip, board.columns, board.marked),
  );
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
