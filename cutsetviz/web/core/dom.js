// Building elements. Text only ever goes in as text nodes, so a user's names cannot become markup.

import LOOK from "../../figures/look.json" with { type: "json" };
import { supplyFallbacks } from "./fallbacks.js";

// Here, because every view starts from this module.
supplyFallbacks();

function filled(element, attributes, children) {
  setAttributes(element, attributes);
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value == null || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : value);
  }
}

export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function replace(element, ...children) {
  element.replaceChildren();
  return filled(element, {}, children);
}

export function button(label, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, label);
}

const ICONS = {
  back: "M10 3 5 8l5 5",
  close: "M4 4l8 8M12 4l-8 8",
  enlarge: "M9 2h5v5M14 2 9.5 6.5M7 14H2V9M2 14l4.5-4.5",
  export: "M8 2v8M5 7l3 3 3-3M2 11v3h12v-3",
  fit: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
  forward: "M6 3l5 5-5 5",
  minus: "M3 8h10",
  plus: "M3 8h10M8 3v10",
  question: "M5 5.5a3 3 0 1 1 4.6 2.5C8.6 8.6 8 9.1 8 10.2M8 13.4v.1",
  redo: "M10 2l3 3-3 3M13 5H7a4 4 0 0 0 0 8h3",
  reverse: "M5 2 2 5l3 3M2 5h11M11 8l3 3-3 3M14 11H3",
  shrink: "M14 7H9V2M9 7l5-5M2 9h5v5M7 9l-5 5",
  undo: "M6 2 3 5l3 3M3 5h6a4 4 0 0 1 0 8H6",
};

export function iconButton(icon, label, onclick) {
  return setIcon(button(null, onclick, { class: "icon" }), icon, label);
}

export function setIcon(control, icon, label) {
  setAttributes(control, { title: label, "aria-label": label });
  return replace(control, svg("svg", { viewBox: "0 0 16 16" }, svg("path", { d: ICONS[icon] })));
}

/** Buttons of which one is pressed. `options` maps values to labels. */
export class Choice {
  constructor(label, options, onChoose) {
    const entries = Object.entries(options);
    this.buttons = new Map(
      entries.map(([value, text]) => [value, button(text, () => onChoose(value))]),
    );
    this.element = html("div", { class: "choice", role: "group", "aria-label": label }, [
      ...this.buttons.values(),
    ]);
  }

  show(chosen) {
    for (const [value, each] of this.buttons) each.setAttribute("aria-pressed", value === chosen);
  }
}

export function dropdown(label, options, chosen, onChoose) {
  const items = options.map(([value, text]) =>
    html("option", { value, selected: value === chosen }, text),
  );
  const onchange = (event) => onChoose(event.target.value);
  return html("select", { "aria-label": label, title: label, onchange }, items);
}

/** Turns the pages of a long table; nothing if it has only one. */
export function pager({ firstRow, rowCount, pageRows }, onTurn) {
  if (rowCount <= pageRows) return null;
  const page = firstRow / pageRows;
  const last = Math.min(firstRow + pageRows, rowCount);
  const back = iconButton("back", "Earlier rows", () => onTurn(page - 1));
  const forward = iconButton("forward", "Later rows", () => onTurn(page + 1));
  [back.disabled, forward.disabled] = [page === 0, last === rowCount];
  const text = `Rows ${firstRow + 1} to ${last} of ${rowCount.toLocaleString("en")}`;
  return html("div", { class: "bar" }, back, text, forward);
}

export const DIRECTIONS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export const isLargeScreen = () => matchMedia(LOOK.largeScreen).matches;

export function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/** Calls `step` with a fraction that eases from 0 to 1. Returns a function that stops it. */
export function tween(milliseconds, step) {
  if (prefersStillness() || !milliseconds) {
    step(1);
    return () => {};
  }
  const began = performance.now();
  let request = requestAnimationFrame(function frame() {
    const t = Math.min(1, (performance.now() - began) / milliseconds);
    step(t * t * (3 - 2 * t));
    if (t < 1) request = requestAnimationFrame(frame);
  });
  return () => cancelAnimationFrame(request);
}
