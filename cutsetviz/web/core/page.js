// What the pages' components share.

import { html, iconButton } from "./dom.js";
import { Enlarger } from "./enlarging.js";
import { Spotlight } from "./focus.js";
import { mailbox } from "./mailbox.js";

export const isPresenting = () =>
  document.documentElement.classList.contains("cutsetviz-presenting");

export function setPresenting(isOn) {
  document.documentElement.classList.toggle("cutsetviz-presenting", isOn);
  const page = shownPage();
  page?.element.classList.toggle("presenting", isOn);
  page?.update();
}

/** The page on the screen. Its `view` is what a share link should restore, if anything. */
export function shownPage() {
  return window.cutsetvizPage?.element.isConnected ? window.cutsetvizPage : null;
}

/** Most changes are the frames of an animation, which must not cost a search of the page. */
function movesParts({ type, target, oldValue, addedNodes, removedNodes }) {
  if (type === "attributes") return oldValue !== target.getAttribute("hidden");
  const parts = ".pane, .chart, .enlarge, [data-part]";
  const isPart = (node) => node.matches?.(parts) || node.querySelector?.(parts);
  return !(target instanceof SVGElement) && [...addedNodes, ...removedNodes].some(isPart);
}

export class Page {
  #name;
  #spotlight;
  #enlarger;

  constructor(name) {
    this.element = html("div", { class: `page ${name}` });
    this.#name = name.replace(/-page$/, "");
    this.path = location.pathname;
    // Streamlit has single-letter shortcuts, and cannot see that a field in here has the focus.
    this.element.addEventListener("keydown", (event) => event.stopPropagation());
    // Operations that the data does not reflect yet. A page shows their effect in advance.
    this.unanswered = [];
    this.#spotlight = new Spotlight(this.element);
    this.#enlarger = new Enlarger(this.element);
    this.element.addEventListener("refocus", () => this.#arrange());
    const observer = new MutationObserver((changes) => changes.some(movesParts) && this.#arrange());
    const watched = { attributeFilter: ["hidden"], attributeOldValue: true };
    observer.observe(this.element, { childList: true, subtree: true, ...watched });
  }

  /** Show what a lesson asks for, and give every pane its button. */
  #arrange() {
    this.#spotlight.apply(this.data?.cue);
    this.#enlarger.offer();
  }

  send(name, details = {}) {
    this.unanswered.push({ number: mailbox().post(name, details), name, details });
    this.element.setAttribute("aria-busy", "true");
  }

  /** Whether the operation would be answered. If not, its control must be absent. */
  can(name, details) {
    return mailbox().offers(name, details);
  }

  /** Put an Export button on a picture. `describe` says what the picture shows at that moment. */
  offerExport(picture, name, describe) {
    if (!this.can("export")) return;
    const control = iconButton("export", `Export the ${name}`, () =>
      this.send("export", { ...describe(), page: this.#name, view: this.view ?? {} }),
    );
    control.classList.add("export");
    control.title = "Export";
    picture.append(control);
  }

  receive(data) {
    this.data = data;
    window.cutsetvizPage = this;
    this.element.classList.toggle("presenting", isPresenting());
    this.unanswered = this.unanswered.filter(({ number }) => number > data.acknowledged);
    this.element.setAttribute("aria-busy", this.unanswered.length > 0);
    this.update();
    this.#arrange();
    // For the glossary, which cannot otherwise see into a component.
    window.dispatchEvent(new Event("cutsetviz-page"));
  }
}

/** The page is built only once. Streamlit calls a component again whenever its data changes, and
 * sometimes mounts a live one anew, which must not cost the user's zoom or place. */
export function component(PageClass) {
  return ({ data: [data], parentElement }) => {
    if (!parentElement.cutsetvizPage) {
      const last = window.cutsetvizPage;
      const isRemounted =
        last?.constructor.name === PageClass.name && last.path === location.pathname;
      parentElement.cutsetvizPage = isRemounted ? last : new PageClass();
      parentElement.append(parentElement.cutsetvizPage.element);
    }
    parentElement.cutsetvizPage.receive(data);
  };
}

export function rolesOf(nodes, cutset) {
  const sampled = new Set(cutset);
  return nodes.map((node, v) =>
    node.observed != null ? "evidence" : sampled.has(v) ? "cutset" : "summed",
  );
}
