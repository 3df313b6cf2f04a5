// Where a page is shown when there is no Streamlit. It is also that page's mailbox.

import { html, replace } from "../core/dom.js";
import { RecordedCutsets } from "./recorded_cutsets.js";
import { RecordedNetwork } from "./recorded_network.js";
import { RecordedOverview } from "./recorded_overview.js";
import { RecordedRace } from "./recorded_race.js";
import { RecordedStep } from "./recorded_step.js";
import { RecordedTradeOff } from "./recorded_trade_off.js";
import { RecordedWhy } from "./recorded_why.js";

const STAND_INS = {
  overview: RecordedOverview,
  network: RecordedNetwork,
  cutsets: RecordedCutsets,
  step: RecordedStep,
  why: RecordedWhy,
  race: RecordedRace,
  "trade-off": RecordedTradeOff,
};

export class Stage {
  constructor() {
    this.count = 0;
    this.element = html("div", { class: "host" });
    this.note = html("p", { class: "recorded" });
    // The pages' sheets count on being alone, as they are in the app.
    this.root = this.element.attachShadow({ mode: "open" });
    window.cutsetvizMailbox = this;
  }

  /** `recording` is that of web/standalone.py. */
  play(recording, StandIn = STAND_INS[recording.view]) {
    // A page takes a cue only once, and may remember that for the whole tab.
    const cue = { ...recording.cue, token: `${Math.random()}` };
    this.standIn = new StandIn({ ...recording, cue }, () => this.show());
    const sheets = [...STYLES.pages[this.standIn.sheets], "hosted"];
    this.clear();
    this.holder = html("div", { class: "holder" });
    const rules = sheets.map((name) => STYLES.sheets[name]).join("\n");
    this.root.append(html("style", {}, rules), this.holder);
    this.show();
    this.standIn.adapt(this.holder.cutsetvizPage);
  }

  clear() {
    this.root.replaceChildren();
    replace(this.note);
    this.holder = window.cutsetvizPage = null;
  }

  show() {
    const { standIn, holder, count } = this;
    if (!holder) return;
    const data = { cue: standIn.cue, layout: 0, ...standIn.data, acknowledged: count };
    standIn.component({ data: [data], parentElement: holder });
    if (this.note.textContent !== standIn.note) this.note.textContent = standIn.note;
  }

  offers(name, details) {
    return this.standIn.offers(name, details);
  }

  post(name, details) {
    this.standIn.operations[name](details);
    // The page must note the operation's number before the answer comes.
    queueMicrotask(() => this.show());
    this.count += 1;
    return this.count;
  }
}
