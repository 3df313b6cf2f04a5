import racePage from "../pages/race_page.js";
import { StandIn } from "./stand_in.js";
import { Transport } from "../why/transport.js";

const REPLAY_SECONDS = 10;

/** A number stands for so many points of the whole chart's series in the same place. */
function spelt(chart, whole) {
  const series = chart.series.map((each, k) => {
    if (typeof each !== "number") return each;
    const cut = (key) => [key, whole.series[k][key].slice(0, each)];
    return { ...whole.series[k], ...Object.fromEntries(["xs", "ys", "lows", "highs"].map(cut)) };
  });
  return { ...chart, series };
}

export class RecordedRace extends StandIn {
  component = racePage;
  sheets = "race_page";
  last = this.recorded.moments.length - 1;
  position = this.recorded.isRevealed ? this.last : 0;

  get data() {
    const { whole, moments } = this.recorded;
    const moment = moments[this.position];
    return {
      ...moment,
      charts: moment.charts.map((each, k) => spelt(each, whole.charts[k])),
      revision: "recorded",
      isBare: false,
      stage: "",
      state: this.position === this.last ? "over" : "under way",
    };
  }

  /** In place of Start, Pause and Reset. */
  adapt(page) {
    const move = (position) => {
      if (Math.floor(position) === this.position) return;
      this.position = Math.floor(position);
      if (page.element.isConnected) this.refresh();
    };
    const transport = new Transport(move, { isCounted: false });
    transport.element.className = "bar replay";
    // A lesson hides the parts that it does not name, and it cannot know of this one.
    delete transport.element.dataset.part;
    page.element.querySelector(".panes").after(transport.element);
    transport.load(this.last, () => this.last / REPLAY_SECONDS, this.position);
  }
}
