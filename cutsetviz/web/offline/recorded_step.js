import stepPage from "../pages/step_page.js";
import { StandIn } from "./stand_in.js";

const LEFT_OUT = {
  title: "Not in this recording",
  note: "To stay small, it holds only the tables from the start of the run. The app shows them all.",
  formula: [],
  header: [],
  rows: [],
  firstRow: 0,
  rowCount: 0,
  pageRows: 1,
};

export class RecordedStep extends StandIn {
  component = stepPage;
  sheets = "step_page";
  place = { ...this.recorded.opening, token: 0 };
  details = null;

  operations = {
    inspect: ({ values, subject }) => {
      const key = `${this.run.cutset.map((v) => values[v])}/${subject}`;
      const { details, detailsCutset } = this.recorded;
      this.details = (`${this.run.cutset}` === `${detailsCutset}` && details[key]) || LEFT_OUT;
    },
    set_mode: ({ mode, schedule }) => this.goTo({ mode, schedule, origin: 0 }),
    jump: ({ origin }) => this.goTo({ origin }),
  };

  /** A lesson records only the runs that it shows a way to. */
  adapt(page) {
    const keys = Object.keys(this.recorded.runs);
    if (keys.every((key) => key.startsWith(`${this.place.mode} `))) page.modes.remove();
    if (keys.length === 1) page.reuse.parentElement.remove();
  }

  goTo(change) {
    this.place = { ...this.place, ...change, token: this.place.token + 1 };
  }

  get run() {
    const [{ runs }, { mode, schedule }] = [this.recorded, this.place];
    return runs[`${mode} ${schedule}`] ?? runs[`${mode} theorem`];
  }

  get stretch() {
    return this.run.stretches?.findLast(({ origin }) => origin <= this.place.origin);
  }

  get data() {
    const { stretches, ...scene } = this.run;
    return {
      ...scene,
      ...this.place,
      graph: this.recorded.graph,
      origin: this.stretch?.origin,
      landings: stretches?.map(({ origin }) => origin),
      piece: { offset: 0, frames: this.stretch?.frames, last: true },
      details: this.details,
      cue: this.place.token === 0 ? this.cue : null,
    };
  }

  get note() {
    const { origin, extent, frames = [] } = this.stretch ?? {};
    if (frames.length < 2) return super.note;
    return `${super.note} It holds ${extent}${origin ? ` after the first ${origin}` : ""}.`;
  }
}
