import cutsetsPage from "../pages/cutsets_page.js";
import { StandIn } from "./stand_in.js";

export class RecordedCutsets extends StandIn {
  component = cutsetsPage;
  sheets = "cutsets_page";
  choice = this.recorded.choice;
  order = this.cue.order;

  operations = {
    choose: ({ kind, w, own }) => {
      const names = this.recorded.graph.nodes.map((node) => node.identifier ?? node.name);
      const positions = own.map((name) => names.indexOf(name)).sort((a, b) => a - b);
      const before = `${this.cutset}`;
      this.choice = { kind, w, own: positions };
      if (`${this.cutset}` !== before) this.order = [];
    },
    order: ({ order }) => {
      this.order = order;
    },
  };

  adapt(page) {
    if (!this.recorded.hasForms) page.forms.element.remove();
  }

  get cutset() {
    const [{ kind, w, own }, { byWidth }] = [this.choice, this.recorded];
    if (kind === "own") return own;
    return (kind === "w" ? byWidth[Math.min(w, byWidth.length - 1)] : this.recorded[kind]).cutset;
  }

  /** Without `own`, the question is whether every cutset is there. All orders of a length are, or none. */
  offers(name, { own, length } = {}) {
    const { owns, graph, builds } = this.recorded;
    const free = [...graph.nodes.keys()].filter((v) => graph.nodes[v].observed == null);
    if (name === "choose")
      return own ? `${own}` in owns : Object.keys(owns).length === 2 ** free.length;
    if (name !== "order") return false;
    const left = free.filter((v) => !this.cutset.includes(v));
    const isThere = (order) => `${this.cutset}/${order.slice(0, length)}` in builds;
    return left.length > 0 && isThere(left) && isThere(left.toReversed());
  }

  get data() {
    const { owns, builds, ...data } = this.recorded;
    return {
      ...data,
      choice: this.choice,
      own: owns[this.choice.own] ?? data.own,
      build: builds[`${this.cutset}/${this.order}`],
    };
  }
}
