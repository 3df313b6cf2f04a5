// A variable's states and table in a grid. A row takes effect as soon as it adds up to 1.

import { button, html, iconButton, pager, replace } from "../core/dom.js";
import { parseGrid, parseNumber } from "./pasted_numbers.js";
import { listing, plural } from "../core/text.js";

const SUM_TOLERANCE = 1e-6;

const total = (row) => row.reduce((sum, each) => sum + each, 0);
const addsUp = (row) => Math.abs(total(row) - 1) <= SUM_TOLERANCE;
const written = (number) => String(Number(number.toPrecision(6)));

export class TableEditor {
  constructor(page, onClose) {
    Object.assign(this, { page, onClose });
    // Rows that do not add up yet, by table and row number. They outlast a look at another table.
    this.allDrafts = new Map();
    this.message = html("p", { class: "refusal", role: "status" });
    this.element = html("section", { class: "panel table-editor", "aria-label": "Table" });
  }

  show(table, isSharpened) {
    this.table = table;
    const key = JSON.stringify([table.name, table.states.length, table.parents, table.rowCount]);
    if (!this.allDrafts.has(key)) this.allDrafts.set(key, new Map());
    this.drafts = this.allDrafts.get(key);
    // Rebuilding the grid would take the cursor from someone who is typing in it.
    const shape = JSON.stringify([
      key,
      table.states,
      table.conditions,
      table.firstRow,
      isSharpened,
    ]);
    if (shape !== this.shape) this.build(isSharpened);
    this.shape = shape;
    this.fill();
  }

  build(isSharpened) {
    const { name, parents, states, conditions, gates, truths } = this.table;
    const title = parents.length ? `P(${name} | ${listing(parents)})` : `P(${name})`;
    this.cells = conditions.map((_, r) => states.map((_, s) => this.cell(r, s)));
    this.sums = conditions.map(() => html("td", { class: "sum" }));
    const head = html(
      "tr",
      {},
      parents.map((parent) => html("th", {}, parent)),
      states.map((state) => this.stateHeading(state)),
      html("th", {}, "sum"),
    );
    const rows = conditions.map((condition, r) =>
      html(
        "tr",
        {},
        condition.map((state) => html("th", {}, state)),
        this.cells[r].map((cell) => html("td", {}, cell)),
        this.sums[r],
      ),
    );
    const gateButtons = gates.map((gate) =>
      button(gate, () => this.overwrite("gate", { gate }), {
        title: `Taking as true: ${listing(truths, 8)}`,
      }),
    );
    replace(
      this.element,
      html(
        "div",
        { class: "bar" },
        html("h2", { title }, title),
        iconButton("close", "Close the table", this.onClose),
      ),
      html(
        "div",
        { class: "bar wrapping" },
        button("Add state", () => this.send("add_state", { state: this.unusedState() })),
        button("Normalise", () => this.normalise()),
        button("Randomise", () => this.overwrite("randomise")),
        gateButtons,
      ),
      html(
        "div",
        { class: "scrolling" },
        html("table", {}, html("thead", {}, head), html("tbody", {}, rows)),
      ),
      pager(this.table, (page) => this.send("show_table", { page })),
      this.message,
      html("p", { class: "hint" }, "Type 0.25, 0,25, 25% or 1/4, or paste from a spreadsheet."),
      isSharpened &&
        html(
          "p",
          { class: "hint" },
          "These are your own numbers. The determinism slider sharpens a copy.",
        ),
    );
  }

  cell(r, s) {
    const { conditions, states } = this.table;
    const field = html("input", {
      inputmode: "decimal",
      "aria-label": [states[s], ...conditions[r]].join(", "),
    });
    field.addEventListener("focus", () => field.select());
    // Safari would let the click that brings the focus put a caret in place of that selection.
    field.addEventListener("mousedown", (event) => {
      if (field.getRootNode().activeElement === field) return;
      event.preventDefault();
      field.focus();
    });
    field.addEventListener("input", () => {
      field.isDirty = true;
    });
    field.addEventListener("change", () => this.type(r, s));
    field.addEventListener("paste", (event) => this.paste(event, r, s));
    field.addEventListener("keydown", (event) => {
      const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step) this.cells[r + step]?.[s].focus();
    });
    return field;
  }

  stateHeading(state) {
    const field = html("input", { value: state, "aria-label": `Name of the state ${state}` });
    field.addEventListener("change", () => {
      const name = field.value.trim();
      field.value = state;
      this.send("rename_state", { state, new_state: name });
    });
    const remove = iconButton("close", `Remove the state ${state}`, () =>
      this.send("remove_state", { state }),
    );
    return html("th", { class: "state" }, html("span", {}, field, remove));
  }

  /** Row `r` of this page as it stands: a draft, a row on its way, or the server's. */
  row(r) {
    const number = this.table.firstRow + r;
    const sent = this.page.unanswered
      .filter(({ name, details }) => name === "set_rows" && details.name === this.table.name)
      .flatMap(({ details }) => details.rows)
      .findLast(([each]) => each === number);
    return this.drafts.get(number) ?? sent?.[1] ?? this.table.rows[r];
  }

  fill(problem = "") {
    this.cells.forEach((fields, r) => {
      const row = this.row(r);
      fields.forEach((field, s) => {
        if (field.isDirty || field.value === written(row[s])) return;
        field.value = written(row[s]);
        if (field.matches(":focus")) field.select();
      });
      this.sums[r].textContent = written(total(row));
      this.sums[r].parentNode.classList.toggle("draft", !addsUp(row));
    });
    const waiting = `Not in use yet: ${plural(this.drafts.size, "row")} must add up to 1. Finish typing, or normalise.`;
    this.message.textContent = problem || (this.drafts.size ? waiting : "");
  }

  type(r, s) {
    const field = this.cells[r][s];
    const number = parseNumber(field.value);
    field.isDirty = false;
    if (number == null)
      return this.fill(
        `“${field.value}” in row ${this.table.firstRow + r + 1} is not a probability.`,
      );
    return this.enter([[number]], r, s);
  }

  paste(event, r, s) {
    event.preventDefault();
    let grid;
    try {
      grid = parseGrid(event.clipboardData.getData("text"));
    } catch (error) {
      return this.fill(error.message);
    }
    const width = Math.max(...grid.map((row) => row.length));
    const [rowsLeft, columnsLeft] = [this.cells.length - r, this.table.states.length - s];
    if (grid.length > rowsLeft || width > columnsLeft) {
      return this.fill(
        `Nothing was pasted: ${grid.length} × ${width} numbers do not fit the ${rowsLeft} × ${columnsLeft} cells from here.`,
      );
    }
    this.cells[r][s].isDirty = false;
    return this.enter(grid, r, s);
  }

  enter(grid, top, left) {
    grid.forEach((numbers, k) => {
      const row = this.row(top + k).toSpliced(left, numbers.length, ...numbers);
      // With two states, one probability settles the other.
      const isProbability = numbers[0] <= 1 && row[1 - left] <= 1;
      if (row.length === 2 && numbers.length === 1 && isProbability)
        row[1 - left] = Number((1 - numbers[0]).toFixed(15));
      this.drafts.set(this.table.firstRow + top + k, row);
    });
    this.submit();
  }

  normalise() {
    for (const [number, row] of this.drafts) {
      if (total(row) > 0)
        this.drafts.set(
          number,
          row.map((each) => each / total(row)),
        );
    }
    this.submit();
  }

  submit() {
    const rows = [...this.drafts].filter(([, row]) => addsUp(row));
    for (const [number] of rows) this.drafts.delete(number);
    if (rows.length) this.send("set_rows", { rows });
    this.fill();
  }

  overwrite(operation, details) {
    this.drafts.clear();
    this.send(operation, details);
  }

  unusedState() {
    let number = this.table.states.length + 1;
    while (this.table.states.includes(`state${number}`)) number += 1;
    return `state${number}`;
  }

  send(operation, details = {}) {
    this.page.send(operation, { name: this.table.name, ...details });
  }
}
