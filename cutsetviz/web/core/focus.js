// A lesson's step shows only some parts of a page, and points at one.
//
// The lesson sets `window.cutsetvizFocus = {show, point}` and calls `refocus()`; without that,
// the page's `data.cue` is read. `show` lists `data-part` names. `point` is one such name, or
// "variable:NAME".

import { html } from "./dom.js";

// These lie inside other parts, but are shown only if they are named themselves.
const ACCESSORIES = ["forms", "search", "caption", "hint", "own-order", "stages", "compare"];
const RING_GAP = 5;
const TALL = 300;
const FOLLOW_MILLISECONDS = 150;

/** Apply `window.cutsetvizFocus` now. Every page also does so whenever it gets new data. */
export function refocus() {
  window.cutsetvizPage?.element.dispatchEvent(new Event("refocus"));
}

export class Spotlight {
  constructor(element) {
    this.element = element;
    this.ring = html("div", { class: "cutsetviz-ring", "aria-hidden": "true" });
  }

  apply(cue) {
    const isLesson = /\/lessons\/?$/.test(location.pathname) || !window.cutsetvizBridge;
    const { show, point } = (isLesson && (window.cutsetvizFocus ?? cue)) || {};
    this.showOnly(show?.length ? [...show, point] : []);
    // A lesson does without a player's rarer controls, unless it asks for these "extras".
    this.element.classList.toggle("without-extras", !!show?.length && !show.includes("extras"));
    this.point = point;
    this.follow();
  }

  showOnly(names) {
    if (!names.length && !this.left?.size) return;
    const parts = [...this.element.querySelectorAll("[data-part]")];
    const shown = parts.filter((part) => names.includes(part.dataset.part));
    const isKin = (part) => shown.some((each) => each.contains(part) || part.contains(each));
    // Names that are all another page's must not leave this one blank.
    const isWanted = (part) =>
      ACCESSORIES.includes(part.dataset.part) ? shown.includes(part) : isKin(part);
    const left = new Set(shown.length ? parts.filter((part) => !isWanted(part)) : []);
    // A row with nothing left in it gives up its room. The loop also meets what it adds.
    for (const { parentElement: row } of left) {
      const isGone = (each) => left.has(each) || each.hidden || each.matches(".enlarge");
      if (row !== this.element && !isKin(row) && [...row.children].every(isGone)) left.add(row);
    }
    for (const each of new Set([...(this.left ?? []), ...left]))
      each.toggleAttribute("data-unfocused", left.has(each));
    this.left = left;
  }

  /** The ring lies over the page, where no pane clips it, and so must follow its target. */
  follow() {
    clearTimeout(this.timer);
    const isPointing = this.point && this.element.isConnected;
    if (isPointing) this.timer = setTimeout(() => this.follow(), FOLLOW_MILLISECONDS);
    const box = isPointing && this.targets().map(visibleBox).find(Boolean);
    if (!box) return this.ring.remove();
    // A whole pane has neighbours close by, and the header covers what is above the page.
    const gap = box.height > TALL ? 1 : RING_GAP;
    const top = Math.max(box.top - gap, this.element.getBoundingClientRect().top);
    Object.assign(this.ring.style, {
      left: `${box.left - RING_GAP}px`,
      top: `${top}px`,
      width: `${box.width + 2 * RING_GAP}px`,
      height: `${box.bottom + gap - top}px`,
    });
    if (!this.ring.isConnected) document.body.append(this.ring);
  }

  targets() {
    const name = this.point.match(/^variable:(.*)$/s)?.[1];
    const selector = name
      ? `.node[data-name="${CSS.escape(name)}"]`
      : `[data-part="${CSS.escape(this.point)}"]`;
    return [...this.element.querySelectorAll(selector)];
  }
}

/** Null for what is hidden, or has been panned or scrolled out of sight. */
function visibleBox(element) {
  const box = element.getBoundingClientRect();
  const room = element.parentElement.closest(".stage, .page").getBoundingClientRect();
  const [x, y] = [box.left + box.width / 2, box.top + box.height / 2];
  const isInside = x >= room.left && x <= room.right && y >= room.top && y <= room.bottom;
  return box.width && isInside ? box : null;
}
