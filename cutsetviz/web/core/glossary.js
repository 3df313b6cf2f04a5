// The glossary at work: it defines any term on the screen, for the pointer, a finger and the keys.
//
// Pages need do nothing. An element with `data-no-terms` is left alone.

import { Card, List } from "./definitions.js";
import { html, iconButton } from "./dom.js";
import { TermMarks } from "./term_marks.js";
import { Terms } from "./terms.js";

// A control is often pointed at only to be pressed, and a common word only in passing.
const [REST_MILLISECONDS, LONGER_MILLISECONDS] = [300, 500];
const MOUNT_MILLISECONDS = 400;
const CONTROL = 'button, a, summary, select, [role="option"], [role="tab"]';
const FIELD =
  'textarea, select, input:not([type="range"], [type="checkbox"], [type="radio"]), [contenteditable]';
const STEPS = { "?": 1, ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const MOST_ON_A_CARD = 2;

class Glossary {
  constructor() {
    this.terms = new Terms();
    this.marks = new TermMarks(this.terms);
    [this.card, this.list] = [new Card(), new List()];
    const host = html("div", { class: "cutsetviz-glossary" });
    const root = host.attachShadow({ mode: "open" });
    root.append(html("style", {}, GLOSSARY.styles), this.card.holder, this.list.element);
    document.body.append(host);
    this.marks.watch(document);
    this.marks.watch(root);
    this.listen();
    this.lookAround();
  }

  listen() {
    const on = (type, handler) => window.addEventListener(type, handler, true);
    on("cutsetviz-page", () => {
      this.lookAround();
      // Components that are not pages do not announce themselves, and may come later.
      clearTimeout(this.mountTimer);
      this.mountTimer = setTimeout(() => this.lookAround(), MOUNT_MILLISECONDS);
    });
    on("pointermove", (event) => this.move(event));
    on("pointerdown", (event) => this.touch(event));
    on("click", (event) => this.click(event));
    for (const type of ["pointerup", "pointercancel"]) on(type, () => clearTimeout(this.timer));
    for (const type of ["resize", "wheel", "popstate"]) on(type, () => this.close());
    on("keydown", (event) => this.press(event));
    on("keyup", (event) => event.key === "Tab" && this.explainFocus(event.composedPath()[0]));
    document.documentElement.addEventListener("pointerleave", (event) => {
      if (event.pointerType !== "touch" && !this.walk) this.close();
    });
  }

  lookAround() {
    const graph = window.cutsetvizPage?.data?.graph?.nodes;
    const kept = window.cutsetvizBridge?.variables?.variables;
    if (kept !== this.kept)
      [this.kept, this.variables] = [kept, namesOf(JSON.parse(`[${kept ?? ""}]`))];
    if (this.terms.spare([...(this.variables ?? []), ...namesOf(graph ?? [])]))
      this.marks.markAll();
    for (const each of document.querySelectorAll('[data-testid^="stBidiComponent"], .host'))
      if (each.shadowRoot) this.marks.watch(each.shadowRoot);
  }

  close() {
    clearTimeout(this.timer);
    this.walk = null;
    this.card.hide();
  }

  after(milliseconds, act) {
    clearTimeout(this.timer);
    this.timer = setTimeout(act, milliseconds);
  }

  /** Nothing is looked up until the pointer rests, so dragging and playing pay nothing. */
  move(event) {
    if (event.pointerType === "touch" || this.walk) return;
    if (this.card.anchor && this.card.holds(event.clientX, event.clientY)) return;
    this.close();
    const place = placeOf(event);
    if (event.buttons || place.target.closest(CONTROL) === this.pressed) return;
    this.pressed = undefined;
    this.after(REST_MILLISECONDS, () => {
      const found = this.lookUp(place);
      const isEager = found && !found.isPassive && !found.entries[0].common;
      if (found) this.after(isEager ? 0 : LONGER_MILLISECONDS, () => this.show(found));
    });
  }

  /** A finger that stays on a control asks what it means. */
  touch(event) {
    if (event.composedPath().includes(this.card.element)) return;
    this.close();
    const place = placeOf(event);
    this.pressed = place.target.closest(CONTROL) ?? undefined;
    if (event.pointerType === "touch" && this.pressed)
      this.after(LONGER_MILLISECONDS, () => this.show(this.lookUp(place)));
  }

  /** A word that does nothing else opens at once. One on the card takes the card over. */
  click(event) {
    if (!event.detail || event.composedPath()[0].closest?.(`${CONTROL}, label, .surface`)) return;
    const found = this.lookUp(placeOf(event));
    if (event.composedPath().includes(this.card.element)) {
      if (found) this.card.show(found.entries, this.card.anchor);
    } else if (event.pointerType === "touch" || !found?.isPassive) this.show(found);
  }

  show(found) {
    if (found && !this.list.element.open) this.card.show(found.entries, found.box, found);
  }

  /** A passive card lets clicks through, since it lies among controls. */
  lookUp({ target, x, y }) {
    if (!target.isConnected) return null;
    const control = target.closest(CONTROL);
    if (control) return this.aboutControl(control);
    // A chart's texts lie under a sheet that takes the pointer.
    const picture = target.closest(".plot") ?? target.closest("svg");
    for (const { entries, range } of this.marks.mentionsIn(picture ?? target)) {
      if (!picture && range.startContainer.parentElement !== target) continue;
      const box = [...range.getClientRects()].find(
        (each) => x >= each.left && x <= each.right && y >= each.top && y <= each.bottom,
      );
      if (box) return { entries, box, isPassive: Boolean(picture ?? target.closest("label, tr")) };
    }
    return target.matches(FIELD) && target.role === "combobox" ? this.aboutControl(target) : null;
  }

  /** From its own text, its label, or the choice that it shows. */
  aboutControl(control) {
    const parts = [control, ...(control.labels ?? [])];
    const mentions = parts.flatMap((part) => this.marks.mentionsIn(part));
    if (control.matches("input") && !control.closest('[class*="st-key-evidence-"]')) {
      const chosen = control.role === "combobox" ? control.value : "";
      mentions.push(...this.terms.within(`${chosen}; ${control.ariaLabel ?? ""}`));
    }
    if (control.matches("select"))
      mentions.push(...this.terms.within(control.selectedOptions[0]?.text ?? ""));
    const all = [...new Set(mentions.flatMap((each) => each.entries))];
    const entries = all.filter((entry) => !entry.common).slice(0, MOST_ON_A_CARD);
    const box = control.getBoundingClientRect();
    return entries.length ? { entries, box, isPassive: true } : null;
  }

  explainFocus(target) {
    if (target.matches?.(`${CONTROL}, input`))
      this.after(REST_MILLISECONDS + LONGER_MILLISECONDS, () =>
        this.show(this.aboutControl(target)),
      );
  }

  press(event) {
    const take = () => {
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    // The keys of the list are not for the player or for Streamlit's shortcuts.
    if (this.list.element.open) return event.stopImmediatePropagation();
    if (event.key === "Shift") return;
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    const isAsking = event.key === "?" && !event.composedPath()[0].matches?.(FIELD);
    if (isPlain && (isAsking || (this.walk && STEPS[event.key]))) {
      take();
      return this.step(STEPS[event.key]);
    }
    if (event.key === "Escape" && this.card.anchor) take();
    this.close();
  }

  /** In place of a tab stop for every word. */
  step(direction) {
    clearTimeout(this.timer);
    if (!this.walk) this.card.hide();
    this.walk ??= { mentions: this.marks.onScreen(), position: -1 };
    const { mentions } = this.walk;
    if (!mentions.length) return this.close();
    const position = (this.walk.position + direction + mentions.length) % mentions.length;
    this.walk.position = position;
    const note = `${position + 1} of ${mentions.length} here. ← → for more, Escape to close.`;
    this.card.show(mentions[position].entries, mentions[position].box, { note });
  }

  openList() {
    this.close();
    this.list.open(this.marks.onScreen().flatMap((each) => each.entries));
  }
}

const placeOf = (event) => ({
  target: event.composedPath().find((each) => each instanceof Element),
  x: event.clientX,
  y: event.clientY,
});

const namesOf = (variables) => variables.flatMap(({ name, states = [] }) => [name, ...states]);

/** Starts the tab's one glossary, and gives a button that opens its list. */
export function glossaryButton() {
  window.cutsetvizGlossary ??= new Glossary();
  const control = iconButton("question", "Glossary", () => window.cutsetvizGlossary.openList());
  control.title = "Glossary. Or press ? to step through the words on the screen";
  control.setAttribute("aria-keyshortcuts", "?");
  return control;
}
