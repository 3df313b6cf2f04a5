// Any pane or chart can take the whole page. What plays it, a slider or the player, stays.

import { iconButton, setIcon } from "./dom.js";

const [ENLARGE, RESTORE] = ["Fill the page", "Back to the whole page (Escape)"];

export class Enlarger {
  constructor(element) {
    this.element = element;
    this.buttons = new WeakMap();
    this.marked = [];
    this.onKey = (event) => this.press(event);
  }

  /** A page may build its panes late, or empty them, so this is called after every change. */
  offer() {
    for (const pane of this.element.querySelectorAll(".pane, .chart")) {
      // The only chart of a pane grows with it.
      if (pane.parentElement.closest(".pane")?.querySelectorAll(".pane, .chart").length === 1)
        continue;
      if (!this.buttons.has(pane)) this.buttons.set(pane, this.button(pane));
      if (this.buttons.get(pane).parentElement !== pane) pane.append(this.buttons.get(pane));
    }
    const { pane } = this;
    if (pane && (!this.element.contains(pane) || pane.closest("[hidden], [data-unfocused]")))
      this.restore();
  }

  button(pane) {
    const control = iconButton("enlarge", ENLARGE, (event) => {
      // After a click, Space should play.
      if (event.detail) control.blur();
      const wasEnlarged = this.pane === pane;
      this.restore();
      if (!wasEnlarged) this.enlarge(pane);
    });
    control.classList.add("enlarge");
    return control;
  }

  enlarge(pane) {
    this.pane = pane;
    this.mark(pane, "enlarged");
    for (let inner = pane; inner !== this.element; inner = inner.parentElement) {
      this.mark(inner.parentElement, "holder");
      for (const other of inner.parentElement.children)
        if (other !== inner && isTransport(other)) this.mark(other, "transport");
    }
    setIcon(this.buttons.get(pane), "shrink", RESTORE);
    document.addEventListener("keydown", this.onKey, true);
  }

  mark(element, role) {
    element.dataset.enlarging = role;
    this.marked.push(element);
  }

  restore() {
    if (!this.pane) return;
    for (const each of this.marked.splice(0)) delete each.dataset.enlarging;
    setIcon(this.buttons.get(this.pane), "enlarge", ENLARGE);
    document.removeEventListener("keydown", this.onKey, true);
    this.pane = null;
  }

  /** An Escape that closes a dialog, or leaves a field, is not for us. */
  press(event) {
    const owners =
      'dialog, [role="dialog"], textarea, input:not([type="range"], [type="checkbox"])';
    const isTaken = event.composedPath().some((each) => each.matches?.(owners));
    if (event.key === "Escape" && !isTaken) this.restore();
  }
}

function isTransport(element) {
  const slider = 'input[type="range"]';
  const panes = ".pane, .chart";
  return element.querySelector(slider) && !element.matches(panes) && !element.querySelector(panes);
}
