// The Trade-off page's results. Both sliders move through data that is already here.

import { ChartView } from "../charts/chart_view.js";
import { remedyButton } from "../charts/remedy.js";
import { html, replace } from "../core/dom.js";
import { GraphView } from "../graph/graph_view.js";
import { Legend } from "../graph/legend.js";
import { Page, component, rolesOf } from "../core/page.js";

const dot = (colour) => `${colour}; width: 6px; height: 6px; border-radius: 50%`;

const CHART_PARTS = ["size", "speed", "per-sample", "per-second"];
const OWN_STOP = {
  label: "Your own",
  description:
    "The sweep leaves your own cutset out. Move this slider to see those that it compares.",
};

class TradeOffPage extends Page {
  constructor() {
    super("trade-off-page");
    this.graph = new GraphView("Network");
    this.charts = Array.from({ length: 4 }, () => new ChartView({ hasLegend: false }));
    const budget = () => this.data.budgets[this.budgetSlider.valueAsNumber].seconds;
    for (const [index, chart] of this.charts.entries()) {
      chart.element.dataset.part = CHART_PARTS[index];
      this.offerExport(chart.element, "chart", () => ({
        picture: "trade-off",
        index,
        seconds: budget(),
      }));
    }
    this.offerExport(this.graph.element, "network", () => ({
      picture: "graph",
      form: "directed",
      turn: 0,
      cutset: this.stop.cutset,
      bound: null,
    }));
    this.key = html("div", { class: "legend" });
    this.stopSlider = html("input", {
      type: "range",
      class: "grow",
      min: 0,
      "aria-label": "w",
      oninput: () => this.drag(),
    });
    // A press that does not move the handle fires no change, but still means "this one".
    for (const type of ["change", "pointerup"])
      this.stopSlider.addEventListener(type, () => this.choose());
    this.budgetSlider = html("input", {
      type: "range",
      class: "grow",
      min: 0,
      "aria-label": "Time budget",
      oninput: () => this.update(),
    });
    [this.stopName, this.budgetName] = [html("strong"), html("strong")];
    [this.description, this.conclusion] = [
      html("p", { class: "description" }),
      html("p", { class: "conclusion", role: "status" }),
    ];
    this.warning = html("p", { class: "warning", role: "status" });
    this.progress = html("progress", { "aria-label": "Progress of the sweep" });
    this.stage = html("span", { class: "stage-note" });
    const control = (name, part, slider, value, text) =>
      html(
        "div",
        { class: "grow", "data-part": part },
        html("label", { class: "bar" }, name, slider, value),
        text,
      );
    this.element.append(
      html(
        "div",
        { class: "panes" },
        html(
          "div",
          { class: "pane", "data-part": "graph" },
          this.warning,
          this.graph.element,
          new Legend(["evidence", "cutset", "summed"]).element,
        ),
        html(
          "div",
          { class: "results" },
          html(
            "div",
            { class: "charts" },
            this.charts.map((chart) => chart.element),
          ),
          this.key,
        ),
      ),
      html(
        "div",
        { class: "sliders" },
        control("Cutset", "slider", this.stopSlider, this.stopName, this.description),
        control("Time budget", "budget", this.budgetSlider, this.budgetName, [
          html("div", { class: "bar" }, this.progress, this.stage),
          this.conclusion,
        ]),
      ),
    );
  }

  drag() {
    this.dragged = this.stopSlider.valueAsNumber;
    this.update();
  }

  choose() {
    const { key, w } = this.data.stops[this.stopSlider.valueAsNumber];
    this.send("choose", {
      ...this.data.choice,
      ...(w === null ? { kind: key } : { kind: "w", w }),
    });
    this.sentKey = key;
    this.dragged = null;
  }

  /** -1 for the user's own cutset, which the sweep leaves out. */
  get position() {
    const sent = this.unanswered.findLast(({ name }) => name === "choose");
    const { stops, chosen } = this.data;
    const key = sent ? this.sentKey : chosen;
    return this.dragged ?? stops.findIndex((stop) => stop.key === key);
  }

  get stop() {
    return this.data.stops[this.position] ?? { ...OWN_STOP, cutset: this.data.ownCutset };
  }

  update() {
    const { data, position } = this;
    const { stop } = this;
    this.element.classList.toggle("bare", data.isBare);
    this.stopSlider.max = data.stops.length - 1;
    this.stopSlider.value = position < 0 ? data.stops.length - 1 : position;
    this.stopSlider.classList.toggle("idle", position < 0);
    this.stopSlider.setAttribute("aria-valuetext", stop.label);
    if (!this.budgetSlider.max) {
      this.budgetSlider.max = data.budgets.length - 1;
      this.budgetSlider.value = this.budgetSlider.max;
    }
    const budget = data.budgets[this.budgetSlider.valueAsNumber];
    this.stopName.textContent = stop.label;
    this.budgetName.textContent = `${budget.seconds} s`;
    this.description.textContent = this.description.title = stop.description;
    replace(this.warning, stop.warning ?? "", stop.offersAuto && remedyButton(this));
    this.warning.hidden = !stop.warning;
    this.conclusion.textContent = this.conclusion.title = budget.conclusion;
    this.progress.hidden = data.progress === null;
    this.progress.value = data.progress ?? 0;
    this.stage.textContent = data.stage;
    this.showGraph(stop);
    for (const [k, chart] of [...data.charts, budget.chart].entries()) {
      const marks = position < 0 ? [] : [{ x: position, label: "" }];
      this.charts[k].show({ ...chart, marks, x: { ...chart.x, ticks: data.ticks } }, data.revision);
    }
    this.showKey();
  }

  showGraph({ cutset }) {
    const { graph, layout } = this.data;
    const edges = graph.arcs.map(([from, to]) => ({ from, to, style: "arc" }));
    this.graph.show({ layout, nodes: graph.nodes, roles: rolesOf(graph.nodes, cutset), edges });
  }

  showKey() {
    const entry = (label, background) =>
      html(
        "span",
        { "data-key": label },
        html("span", { class: "swatch", style: `background: ${background}` }),
        label,
      );
    const series = new Map(this.data.charts.flatMap((c) => c.series).map((s) => [s.label, s]));
    const entries = [...series.values()].map(({ label, colour, dash }) =>
      entry(label, dash === "dot" ? dot(colour) : colour),
    );
    const isAnyRefused = this.data.ticks.some(([, text]) => text.endsWith("×"));
    const isAnyDoubted = this.data.stops.some(({ warning }) => warning);
    replace(
      this.key,
      entries,
      entry("chosen", "#88888855; width: 10px; height: 16px"),
      html("span", {}, "☆ best"),
      isAnyDoubted && html("span", {}, "! failed the checks"),
      isAnyRefused && html("span", {}, "× over the memory budget"),
    );
  }
}

export default component(TradeOffPage);
