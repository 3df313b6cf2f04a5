// The arcs as text, for those who would rather type than draw.

import { button, html, iconButton } from "../core/dom.js";

export class StructurePanel {
  constructor(onApply, onClose) {
    this.field = html("textarea", {
      spellcheck: "false",
      "aria-label": "Structure",
      placeholder: "A -> B, C\nB, C -> D",
    });
    const apply = () => onApply(this.field.value);
    this.field.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) apply();
    });
    this.element = html(
      "section",
      { class: "panel structure", "aria-label": "Type the structure" },
      html(
        "div",
        { class: "bar" },
        html("h2", {}, "Type the structure"),
        iconButton("close", "Close the text", onClose),
      ),
      this.field,
      html(
        "p",
        { class: "hint" },
        "One line for each parent: A -> B, C. A variable that stays keeps its states and what it can of its numbers.",
      ),
      html(
        "div",
        { class: "bar" },
        button("Apply", apply, { class: "primary", title: "Ctrl+Enter" }),
      ),
    );
  }

  /** Text that was refused stays, to be corrected: it is replaced only when the network changes. */
  show(text) {
    if (text !== this.text) this.field.value = text;
    this.text = text;
  }
}
