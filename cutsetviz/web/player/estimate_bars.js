// The running estimates as bars, each with a tick at the exact value.

import { html, replace } from "../core/dom.js";
import { percent } from "../core/text.js";

export class EstimateBars {
  constructor(onHover) {
    this.onHover = onHover;
    this.list = html("div", { class: "scrolling", tabindex: 0 });
    this.key = html("span", { class: "hint" });
    this.element = html(
      "section",
      { class: "panel estimates", "aria-label": "Estimates" },
      html("div", { class: "bar" }, html("h2", {}, "Estimates"), this.key),
      this.list,
    );
  }

  /** Of two states only the first gets a bar, since the second is what remains. */
  build(nodes, exact) {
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
            title: exact ? `${label}: exactly ${percent(exact[v][s])}` : label,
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
        );
        const heading =
          s === 0 && node.states.length !== 2 && html("div", { class: "heading" }, node.name);
        return { v, s, length, value, element, heading };
      });
    });
    replace(this.key, exact ? [html("span", { class: "tick" }), "exact"] : "too wide for exact");
    replace(
      this.list,
      this.rows.flatMap((row) => [row.heading, row.element]),
    );
    this.estimates = null;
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
    if (row) this.list.scrollTop = (row.heading || row.element).offsetTop - this.list.offsetTop;
  }
}
