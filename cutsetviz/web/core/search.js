// A field that finds a variable by name. Small networks do without it.

import { html, replace } from "./dom.js";

const FEWEST_VARIABLES = 20;

export class Search {
  constructor(onFind) {
    this.names = [];
    this.options = html("datalist", { id: "variable-names" });
    const label = "Find a variable";
    this.field = html("input", {
      type: "search",
      list: "variable-names",
      placeholder: "Find…",
      "aria-label": label,
    });
    this.field.addEventListener("change", () => {
      const variable = this.match(this.field.value.trim());
      this.field.setAttribute("aria-invalid", variable < 0 && this.field.value !== "");
      if (variable >= 0) onFind(variable);
    });
    this.element = html("span", { class: "search" }, this.field, this.options);
  }

  show(nodes) {
    const names = nodes.map((node) => node.name);
    this.element.hidden = names.length < FEWEST_VARIABLES;
    if (JSON.stringify(names) === JSON.stringify(this.names)) return;
    this.names = names;
    replace(
      this.options,
      names.map((value) => html("option", { value })),
    );
  }

  match(typed) {
    const exact = this.names.indexOf(typed);
    if (exact >= 0 || !typed) return exact;
    return this.names.findIndex((name) => name.toLowerCase().includes(typed.toLowerCase()));
  }
}
