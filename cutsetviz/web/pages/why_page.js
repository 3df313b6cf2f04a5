// The Why page: three pictures behind one control. The server sends the one that is asked for.

import { Choice, dropdown, html, replace } from "../core/dom.js";
import { recall, remember } from "../core/mailbox.js";
import { Page, component, shownPage } from "../core/page.js";
import { BillView } from "../why/bill_view.js";
import { MemoryView } from "../why/memory_view.js";
import { SpreadView } from "../why/spread_view.js";
import { Transport } from "../why/transport.js";

const TITLES = { spread: "Spread", memory: "Memory", bill: "The bill" };
const QUESTIONS = {
  spread: "How far does one sample stray?",
  memory: "How soon does the chain forget where it was?",
  bill: "Who is closer after the same time?",
};
const STEPS = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 };

class WhyPage extends Page {
  constructor() {
    super("why-page");
    this.views = { spread: new SpreadView(), memory: new MemoryView(), bill: new BillView(this) };
    for (const [why, { element }] of Object.entries(this.views))
      this.offerExport(element, "picture", () => {
        this.transport.stopAt(Math.ceil(this.transport.position));
        return { picture: "why", why, sample: this.transport.sample };
      });
    this.choice = new Choice("Picture", TITLES, (why) => this.lookAt({ why }));
    this.choice.element.dataset.part = "views";
    this.heading = html("h2", { "data-part": "heading" });
    this.picker = html("span", { class: "bar asking", "data-part": "variable" });
    this.transport = new Transport((position) => this.shown?.show?.(position));
    this.picture = html("div", { class: "picture", "data-part": "picture" });
    this.verdict = html("p", { class: "verdict", role: "status", "data-part": "verdict" });
    this.note = html("p", { class: "hint note", "data-part": "note" });
    this.controls = html("div", { class: "bar controls" });
    this.element.append(
      html("div", { class: "bar wrapping" }, this.choice.element, this.heading, this.picker),
      this.picture,
      this.verdict,
      this.controls,
      this.note,
    );
    this.onKey = (event) => {
      if (shownPage() === this) this.press(event);
      else document.removeEventListener("keydown", this.onKey, true);
    };
  }

  /** What the user last asked for, which the data may not show yet. */
  get look() {
    return this.unanswered.findLast(({ name }) => name === "why_look")?.details ?? this.data.look;
  }

  get view() {
    return { ...this.look, sample: this.look.why === "bill" ? 0 : this.transport.sample };
  }

  lookAt(change) {
    this.send("why_look", { ...this.look, ...change });
    this.update();
  }

  update() {
    const { look, data } = this;
    document.addEventListener("keydown", this.onKey, true);
    this.choice.show(look.why);
    this.heading.textContent = QUESTIONS[look.why];
    this.element.classList.toggle("waiting", look !== data.look);
    if (look !== data.look) return;
    this.showPicker();
    const cue = data.cue?.token === recall("why-cue") ? null : data.cue;
    const drawn = JSON.stringify(data.scene);
    if (drawn === this.drawn && !cue) return this.shown?.refresh?.();
    this.drawn = drawn;
    if (cue) remember("why-cue", cue.token);
    this.showScene(data.scene, cue?.sample);
  }

  showScene(scene, sample) {
    const isRefused = typeof scene === "string";
    const view = isRefused ? null : this.views[this.data.look.why];
    const isNew = view !== this.shown;
    this.shown = view;
    this.element.dataset.view = this.data.look.why;
    if (!view) {
      this.transport.stopAt(0);
      replace(this.picture, html("p", { class: "invitation refusal" }, scene));
      replace(this.controls);
      return this.say({ verdict: "", note: "" });
    }
    if (isNew) {
      replace(this.picture, view.element);
      replace(this.controls, view.controls ?? this.transport.element);
    }
    if (scene.verdict) this.say(scene);
    view.position = 0;
    view.draw(scene);
    if (view.pace) this.transport.load(scene.samples, view.pace, sample);
    else this.transport.stopAt(0);
  }

  say({ verdict, note }) {
    this.verdict.textContent = verdict;
    this.note.textContent = note;
  }

  showPicker() {
    const { variables, states, look } = this.data;
    const offered = JSON.stringify([variables, states, look.variable, look.state]);
    if (offered === this.offered) return;
    this.offered = offered;
    const focused = this.picker.querySelector(":focus")?.ariaLabel;
    const menu = (label, names, chosen, change) =>
      dropdown(
        label,
        names.map((name) => [name, name]),
        chosen,
        (name) => this.lookAt(change(name)),
      );
    replace(
      this.picker,
      "Estimate",
      menu("Variable", variables, look.variable, (variable) => ({ variable, state: "" })),
      "=",
      menu("State", states, look.state, (state) => ({ state })),
    );
    this.picker.querySelector(`[aria-label="${focused}"]`)?.focus();
  }

  /** Space plays, and the arrows or a clicker step, unless a control has a use for the key. */
  press(event) {
    if (!this.shown?.pace) return;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const isPlay = event.key === " ";
    const busy = `input, select, textarea, [role=dialog] *, [role=slider]${isPlay ? ", button, summary, a" : ""}`;
    if (!(isPlay || event.key in STEPS) || event.composedPath()[0].matches?.(busy)) return;
    event.preventDefault();
    if (isPlay) this.transport.playOrPause();
    else this.transport.step(STEPS[event.key]);
  }
}

export default component(WhyPage);
