// The running estimates as bars, each with the exact value as a tick and as a number.

import { html, replace } from "../core/dom.js";
import { percent } from "../core/text.js";

export class EstimateBars {
  constructor(onHover) {
    this.onHover = onHover;
    this.list = html("div", { class: "scrolling", tabindex: 0, onscroll: () => this.countRest() });
    this.head = html("div", { class: "estimates-head" });
    this.rest = html("p", { class: "hint rest" });
    this.element = html(
      "section",
      { class: "panel estimates", "aria-label": "Estimates", "data-part": "estimates" },
      this.head,
      this.list,
      this.rest,
    );
    new ResizeObserver(() => this.fitRows()).observe(this.element);
  }

  /** Of two states only the first gets a bar, since the second is what remains. */
  build(nodes, exact, title) {
    this.rows = nodes.flatMap((node, v) => {
      const states =
        node.observed != null
          ? []
          : node.states.length === 2
            ? node.states.slice(0, 1)
            : node.states;
      return states.map((state, s) => {
        const label = `${node.name} = ${state}`;
        const [length, value] = [
          html("span", { class: "length" }),
          html("span", { class: "value" }),
        ];
        const tick = exact && html("span", { class: "tick", style: `left: ${exact[v][s] * 100}%` });
        const element = html(
          "div",
          {
            class: "estimate",
            title: label,
            onpointerenter: () => this.onHover(v),
            onpointerleave: () => this.onHover(null),
          },
          html(
            "span",
            { class: "what" },
            node.states.length === 2 ? [html("b", {}, node.name), ` = ${state}`] : `– ${state}`,
          ),
          html("span", { class: "track" }, length, tick),
          value,
          exact && html("span", { class: "truth" }, percent(exact[v][s])),
        );
        const heading =
          s === 0 && node.states.length !== 2 && html("div", { class: "heading" }, node.name);
        return { v, s, length, value, element, heading };
      });
    });
    replace(
      this.head,
      html("h2", {}, title),
      !exact && html("span", { class: "hint" }, "no exact answer"),
      html("span", { class: "value" }, "so far"),
      exact && html("span", { class: "truth" }, html("span", { class: "tick" }), "exact"),
    );
    replace(
      this.list,
      this.rows.flatMap((row) => [row.heading, row.element]),
    );
    this.estimates = null;
    this.fitRows();
  }

  /** Whole rows only, and a last line that counts the rest. */
  fitRows() {
    const pitch = this.rows?.[0]?.element.offsetHeight;
    if (!pitch) return;
    const room = Math.floor((this.element.clientHeight - this.list.offsetTop - 2) / pitch);
    this.rest.hidden = this.list.childElementCount <= room;
    this.list.style.height = this.rest.hidden ? "" : `${Math.max(room - 1, 1) * pitch}px`;
    this.countRest();
  }

  countRest() {
    const { offsetTop, scrollTop, clientHeight } = this.list;
    const bottom = offsetTop + scrollTop + clientHeight;
    const below = this.rows.filter(({ element }) => element.offsetTop + 4 > bottom).length;
    this.rest.textContent = below ? `Scroll for ${below.toLocaleString("en")} more` : "";
  }

  show(estimates) {
    if (estimates === this.estimates) return;
    this.estimates = estimates;
    for (const { v, s, length, value } of this.rows) {
      length.style.width = `${(estimates[v]?.[s] ?? 0) * 100}%`;
      value.textContent = estimates[v] ? percent(estimates[v][s]) : "–";
    }
  }

  light(variables) {
    for (const { v, element } of this.rows ?? [])
      element.classList.toggle("lit", variables.includes(v));
  }

  reveal(variable) {
    const row = this.rows.find(({ v }) => v === variable);
    if (!row) return;
    const { offsetTop, scrollTop, clientHeight } = this.list;
    const top = (row.heading || row.element).offsetTop - offsetTop;
    if (top < scrollTop || row.element.offsetTop - offsetTop >= scrollTop + clientHeight - 4)
      this.list.scrollTop = top;
  }
}
