// The glossary's two faces: a card beside a word, and the list of everything.

import { html, iconButton, replace } from "./dom.js";

const [GAP, MARGIN] = [8, 8];

function mathElement([tag, ...children]) {
  const element = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  element.append(...children.map((each) => (Array.isArray(each) ? mathElement(each) : each)));
  if (tag === "math") element.setAttribute("display", "block");
  if (tag === "mo") element.setAttribute("stretchy", "false");
  if (tag === "mo" && children[0] === "|")
    for (const side of ["lspace", "rspace"]) element.setAttribute(side, "0.1em");
  if (tag === "mover" && children[1][1] === "\u02c6") element.setAttribute("accent", "true");
  return element;
}

function definition({ name, says, maths = [], where }) {
  return html(
    "section",
    { class: "definition" },
    html("h3", { "data-no-terms": true }, name),
    maths.map((line) => mathElement(["math", line])),
    html("p", {}, says),
    where && html("p", { class: "aside", "data-no-terms": true }, where),
  );
}

/** They live outside the app's own elements, and must borrow its colours. */
function takeTheme(element) {
  const { color, backgroundColor } = getComputedStyle(
    document.querySelector('[data-testid="stApp"]') ?? document.body,
  );
  element.style.cssText = `--ink: ${color}; --paper: ${backgroundColor}`;
}

export class Card {
  constructor() {
    this.element = html("div", { class: "card", popover: "manual", role: "tooltip" });
    this.frame = html("div", { class: "frame", hidden: true });
    // A live region that is there beforehand, or a screen reader would miss the first card.
    this.holder = html("div", { "aria-live": "polite" }, this.element, this.frame);
    this.anchor = null;
  }

  /** Above `anchor`, a rectangle, where there is room: a browser's own tip comes below. */
  show(entries, anchor, { note, isPassive = false } = {}) {
    const { element } = this;
    this.anchor = anchor;
    replace(element, entries.map(definition), note && html("p", { class: "aside keys" }, note));
    takeTheme(element);
    // A note comes with the keyboard, when no pointer shows which word is meant.
    this.frame.hidden = !note;
    for (const side of ["left", "top", "width", "height"])
      this.frame.style[side] = `${anchor[side]}px`;
    element.classList.toggle("passive", isPassive);
    element.togglePopover(true);
    const { width, height } = element.getBoundingClientRect();
    const within = (wanted, most) => `${Math.max(MARGIN, Math.min(wanted, most - MARGIN))}px`;
    const above = anchor.top - GAP - height;
    element.style.top = within(above >= MARGIN ? above : anchor.bottom + GAP, innerHeight - height);
    element.style.left = within(anchor.left - GAP, innerWidth - width);
  }

  hide() {
    this.anchor = null;
    this.frame.hidden = true;
    this.element.togglePopover(false);
  }

  /** Whether the pointer is on the word, on the card, or on its way between them. */
  holds(x, y) {
    const isNear = (box, reach) =>
      x >= box.left - 2 && x <= box.right + 2 && y >= box.top - reach && y <= box.bottom + reach;
    const isReachable = !this.element.matches(".passive");
    return (
      isNear(this.anchor, 2) || (isReachable && isNear(this.element.getBoundingClientRect(), GAP))
    );
  }
}

export class List {
  constructor() {
    this.field = html("input", {
      type: "search",
      placeholder: "Find a word…",
      "aria-label": "Find a word",
      autofocus: true,
      oninput: () => this.fill(),
    });
    this.body = html("div", {
      class: "entries",
      tabindex: 0,
      role: "group",
      "aria-label": "Words",
    });
    this.element = html(
      "dialog",
      {
        "aria-label": "Glossary",
        "data-no-terms": true,
        onclick: (event) => event.target === this.element && this.element.close(),
      },
      html(
        "header",
        {},
        html("h2", {}, "Glossary"),
        this.field,
        iconButton("close", "Close the glossary", () => this.element.close()),
        html(
          "p",
          { class: "aside" },
          "On any page, point at a word or tap it. By keyboard, press ? to step through the words on the screen.",
        ),
      ),
      this.body,
    );
  }

  /** `present` are the entries that the screen mentions. */
  open(present) {
    this.present = present;
    this.field.value = "";
    takeTheme(this.element);
    this.element.showModal();
    this.fill();
  }

  fill() {
    const typed = this.field.value.trim().toLowerCase();
    const has = (text) => text.toLowerCase().includes(typed);
    const isNamed = ({ name, also = [] }) => [name, ...also].some(has);
    const byName = (a, b) => a.name.localeCompare(b.name, "en", { numeric: true });
    const [terms, citations] = [GLOSSARY.terms, Object.values(GLOSSARY.citations)];
    const all = [...terms, ...citations];
    const groups = typed
      ? {
          Words: all.filter(isNamed),
          "Mentioned in": all.filter((entry) => !isNamed(entry) && has(entry.says)),
        }
      : { "On this screen": this.present, "All words": terms, "From the paper": citations };
    const shown = Object.entries(groups)
      .filter(([, entries]) => entries.length)
      .flatMap(([title, entries]) => [
        html("h2", {}, title),
        ...entries.toSorted(byName).map(definition),
      ]);
    replace(this.body, shown.length ? shown : html("p", {}, "The glossary has no such word."));
    this.body.scrollTop = 0;
  }
}
