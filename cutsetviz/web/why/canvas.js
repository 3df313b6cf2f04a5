// What the Why page's pictures are drawn on and with.

import { html, svg } from "../core/dom.js";
import { refocus } from "../core/focus.js";

const DESIGN = { width: 990, height: 500 };
const NARROWEST = 760;

/** A drawing that is as large as its stage, in units that grow when there is room to spare. */
export class Canvas {
  constructor(redraw) {
    this.svg = svg("svg", { class: "canvas", role: "img" });
    this.element = html("div", { class: "stage" }, this.svg);
    new ResizeObserver(() => {
      if (!this.element.clientWidth) return;
      redraw();
      refocus(); // The page does not watch inside drawings for parts that a lesson hides.
    }).observe(this.element);
  }

  /** `share` is the part of the page's width that this canvas is designed for. */
  measure(share = 1) {
    const [across, down] = [this.element.clientWidth || 1, this.element.clientHeight || 1];
    const roomy = Math.min(across / share / DESIGN.width, down / (DESIGN.height * 0.86));
    const scale = Math.min(Math.max(1, roomy), across / share / NARROWEST);
    const size = { width: across / scale, height: down / scale };
    this.svg.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`);
    return size;
  }
}

export const text = (x, y, words, kind = "", attributes = {}) =>
  svg("text", { x, y, class: kind, ...attributes }, words);

export const line = (x1, y1, x2, y2, kind) => svg("line", { x1, y1, x2, y2, class: kind });

export const tinted = (colour) => `--tint: var(--${colour === "grey" ? "muted" : colour})`;

/** Flowing text in a box of the drawing. */
export const paragraph = (box, kind, ...children) =>
  svg("foreignObject", box, html("p", { class: kind }, ...children));

export function key(entries) {
  return entries.map(([shape, name]) =>
    html("span", {}, svg("svg", { viewBox: "-14 -10 28 20", "aria-hidden": "true" }, shape), name),
  );
}
