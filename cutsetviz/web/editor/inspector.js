// The selected variable's states and parents, for when its card is not there to click.

import { button, html, iconButton, replace } from "../core/dom.js";
import { percent } from "../core/text.js";

export class Inspector {
  constructor(editor) {
    this.editor = editor;
    this.element = html("section", {
      class: "panel inspector",
      "aria-label": "Selected variable",
      hidden: true,
    });
  }

  show(node, parents) {
    this.element.hidden = !node;
    if (!node) return;
    const { editor } = this;
    const states = node.states.map((state, s) => {
      const p = node.bars?.[s];
      const parts = [html("span", {}, state), html("span", {}, p == null ? "" : percent(p))];
      const attributes = {
        class: "state",
        "aria-pressed": String(node.observed === s),
        style: `--length: ${(p ?? 0) * 100}%`,
      };
      return button(parts, () => editor.toggleFinding(node, s), attributes);
    });
    const arcs = parents.map((parent) =>
      html(
        "div",
        { class: "bar" },
        html("span", { class: "grow" }, `from ${parent}`),
        iconButton("reverse", `Reverse the arc from ${parent}`, () =>
          editor.reverse(parent, node.name),
        ),
        iconButton("close", `Delete the arc from ${parent}`, () =>
          editor.edit("disconnect", { parent, child: node.name }),
        ),
      ),
    );
    const focused = [...this.element.querySelectorAll("button")].findIndex((each) =>
      each.matches(":focus"),
    );
    replace(
      this.element,
      html(
        "div",
        { class: "bar" },
        html("h2", { title: node.name }, node.name),
        iconButton("close", "Deselect", () => editor.select(null)),
      ),
      html("div", { class: "scrolling" }, states, arcs),
    );
    this.element.querySelectorAll("button")[focused]?.focus();
  }
}
