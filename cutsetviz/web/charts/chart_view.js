// A chart of figures/charts.py, drawn by Plotly and updated in place, so that zoom survives.

import { DIRECTIONS, html, isLargeScreen } from "../core/dom.js";
import { isPresenting } from "../core/page.js";

const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  doubleClick: "autosize",
  showTips: false,
};
const KEY_ZOOMS = { "+": 0.7, "=": 0.7, "-": 1 / 0.7 };
const MOST_UNIT_TICKS = 6;
const KEY_PAN = 0.2;
const PATIENCE_MILLISECONDS = 15000;
const NO_PLOTLY =
  "The chart cannot be drawn, because Plotly did not load. Refresh the page, or reinstall the plotly package. Export still works.";
const MODES = {
  line: "lines",
  level: "lines",
  markers: "markers",
  "linked markers": "lines+markers",
  star: "markers",
  theory: "lines",
  strand: "lines",
};

// Plotly reads its labels as a kind of HTML.
const plain = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** Null if the bundle ran without giving the library. `onLate` is called if it may never run. */
async function plotly(onLate) {
  const deadline = performance.now() + PATIENCE_MILLISECONDS;
  while (!window.cutsetvizPlotly) {
    if (performance.now() > deadline) onLate();
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  return window.cutsetvizPlotly.react ? window.cutsetvizPlotly : null;
}

/** Plotly puts its rules into the document, from where they do not reach a component. */
function adoptPlotlyRules(figure) {
  if (figure.querySelector("style.plotly-rules")) return;
  const sheets = [...document.querySelectorAll("style[id^='plotly.js-style']")];
  const rules = sheets.flatMap(({ sheet }) => [...sheet.cssRules].map((rule) => rule.cssText));
  figure.append(html("style", { class: "plotly-rules" }, rules.join("\n")));
}

export class ChartView {
  constructor({ hasLegend = true } = {}) {
    this.hasLegend = hasLegend;
    this.title = html("h2");
    this.plot = html("div", {
      class: "plot",
      tabindex: 0,
      role: "group",
      "aria-label": "Plot: plus and minus zoom, the arrows pan, and 0 resets",
      onkeydown: (event) => this.press(event),
      onpointerdown: () => {
        this.keyed = null;
      },
    });
    this.failure = html("p", { class: "failure refusal", role: "alert", hidden: true }, NO_PLOTLY);
    this.element = html(
      "figure",
      { class: "chart" },
      this.title,
      html("div", { class: "stage" }, this.plot, this.failure),
    );
    new ResizeObserver(() => this.chart && this.draw()).observe(this.plot);
  }

  show(chart, revision) {
    const signature = JSON.stringify([chart, revision, getComputedStyle(this.element).color]);
    if (signature === this.signature) return;
    if (revision !== this.revision) this.keyed = null;
    Object.assign(this, { chart, revision, signature });
    this.title.textContent = this.title.title = chart.title;
    this.element.setAttribute("aria-label", chart.title);
    this.draw();
  }

  /** What dragging does, for the keyboard. `keyed` holds the two axes' ranges. */
  press(event) {
    const [zoom, pan] = [KEY_ZOOMS[event.key], DIRECTIONS[event.key]];
    if (event.ctrlKey || event.metaKey || !this.plot.layout) return;
    if (!zoom && !pan && event.key !== "0") return;
    event.preventDefault();
    const moved = ({ range: [low, high] }, shift) => {
      const [middle, half] = [(low + high) / 2 + shift * KEY_PAN * (high - low), (high - low) / 2];
      return { autorange: false, range: [-1, 1].map((side) => middle + side * half * (zoom ?? 1)) };
    };
    const [{ xaxis, yaxis }, [right, down]] = [this.plot.layout, pan ?? [0, 0]];
    this.keyed = event.key === "0" ? null : { x: moved(xaxis, right), y: moved(yaxis, -down) };
    this.draw();
  }

  async draw() {
    const library = await plotly(() => {
      this.failure.hidden = false;
    });
    this.failure.hidden = library !== null;
    if (!library) return;
    const { clientWidth: width, clientHeight: height } = this.plot;
    if (!width || !height) return;
    const { chart } = this;
    const ink = getComputedStyle(this.element).color;
    const isEmpty = chart.series.every(({ ys }) => ys.every((y) => y === null));
    const layout = {
      width,
      height,
      uirevision: this.revision,
      font: {
        family: '"Source Sans", sans-serif',
        size: isPresenting() || isLargeScreen() ? 18 : 14,
        color: ink,
      },
      paper_bgcolor: "transparent",
      plot_bgcolor: "transparent",
      margin: { l: 62, r: 20, t: 4, b: chart.x.ticks ? 26 : 42 },
      showlegend: this.hasLegend,
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemwidth: 34 },
      hovermode: "closest",
      xaxis: { ...axis(chart.x, extent(chart, "x"), isEmpty), ...this.keyed?.x },
      xaxis2: { overlaying: "x", range: [0, 1], visible: false, fixedrange: true },
      yaxis: {
        ...axis(chart.y, extent(chart, "y"), isEmpty),
        ...wholeTicks(chart),
        ...this.keyed?.y,
      },
      annotations: chart.x.ticks ? [axisName(chart.x.title)] : [],
      shapes: chart.marks.map(({ x, label }) => ({
        type: "line",
        x0: x,
        x1: x,
        yref: "paper",
        y0: 0,
        y1: 1,
        layer: "below",
        line: label ? { color: ink, width: 1, dash: "dot" } : { color: "#88888833", width: 16 },
        label: {
          text: plain(label),
          textposition: "end",
          xanchor: "right",
          yanchor: "top",
          textangle: 0,
        },
      })),
    };
    const drawn = chart.series.flatMap((series) => traces(series, ink));
    await library.react(
      this.plot,
      isEmpty ? drawn : [...drawn, ...sharedKeys(chart, ink), corners(chart)],
      layout,
      CONFIG,
    );
    adoptPlotlyRules(this.element);
  }
}

/** A count of a few variables has no halves. */
function wholeTicks({ x, y, series }) {
  const isFew = (value) => Number.isInteger(value) && value <= MOST_UNIT_TICKS;
  return x.ticks && !y.log && series.every(({ ys }) => ys.every(isFew)) && { dtick: 1 };
}

/** At the end of the axis, since four charts have no height to spare for titles. */
function axisName(title) {
  const place = { xref: "paper", yref: "paper", x: 1, y: 0, xanchor: "left", yanchor: "middle" };
  return { ...place, text: plain(title), showarrow: false };
}

function axis({ title, log, span, ticks }, [low, high], isEmpty) {
  const common = {
    gridcolor: "#8883",
    linecolor: "#888",
    showline: true,
    zeroline: false,
    automargin: true,
  };
  if (ticks) {
    return {
      ...common,
      range: span,
      showgrid: false,
      tickangle: 0,
      tickvals: ticks.map(([position]) => position),
      ticktext: ticks.map(([, text]) => plain(text).replace("\n", "<br>")),
    };
  }
  return {
    ...common,
    showticklabels: !isEmpty,
    showgrid: !isEmpty,
    title: { text: plain(title), standoff: 4 },
    type: log ? "log" : "linear",
    exponentformat: "power",
    minexponent: log ? 1 : 5,
    autorange: true,
    ...(log && !isEmpty && { dtick: Math.ceil(Math.log10(high / low) / 7) }),
  };
}

/** What an axis must cover. On a log axis that includes two powers of ten, to put ticks at. */
function extent(chart, name) {
  const { log, span } = chart[name];
  const values = [...chart.series.flatMap((series) => series[`${name}s`]), ...(span ?? [])].filter(
    (each) => each !== null,
  );
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const [bottom, top] = [low, high].map(Math.log10);
  if (!log || Math.floor(top) > Math.ceil(bottom)) return [low, high];
  return [10 ** Math.floor(bottom), 10 ** Math.max(Math.ceil(top), Math.floor(bottom) + 1)];
}

/** One key for all the bands, and one for all the thin lines. */
function sharedKeys({ series }, ink) {
  const key = (name, style) => ({ name, uid: `key_${style.fill}`, x: [null], y: [null], ...style });
  const hasBand = ({ form, lows, highs }) =>
    form === "line" && lows.some((low, k) => low < highs[k]);
  const isTheory = ({ form, dash }) => form === "theory" && dash === "solid";
  return [
    series.some(hasBand) &&
      key("90% interval", { mode: "none", fill: "toself", fillcolor: "#88888844" }),
    series.some(isTheory) &&
      key("theory", { mode: "lines", fill: "none", line: { color: ink, width: 1 } }),
  ].filter(Boolean);
}

/** Unseen points that stretch the axes. A range given outright would undo the user's zoom. */
function corners(chart) {
  return {
    x: extent(chart, "x"),
    y: extent(chart, "y"),
    uid: "corners",
    mode: "markers",
    opacity: 0,
    fill: "none",
    hoverinfo: "skip",
    showlegend: false,
  };
}

function traces({ label, colour, dash, xs, ys, lows, highs, form }, ink) {
  const color = colour === "ink" ? ink : colour;
  const common = {
    name: plain(label),
    legendgroup: label,
    uid: [...label].map((each) => each.codePointAt(0)).join("_"),
  };
  const main = {
    ...common,
    x: xs,
    y: ys,
    mode: form === "line" && ys.length === 1 ? "markers" : MODES[form],
    line: { color, dash, width: form === "level" || dash === "dot" ? 2 : 3 },
    marker:
      form === "star"
        ? { color, size: 22, symbol: "star-open", line: { width: 2 } }
        : { color, size: 9 },
    hovertemplate: "%{y:.3g}",
  };
  if (form === "strand")
    return [
      {
        ...main,
        line: { color, width: 1 },
        opacity: 0.4,
        showlegend: false,
        hoverinfo: "skip",
        hovertemplate: null,
      },
    ];
  if (form === "theory") {
    // Dots stand for separate stops, which no line should join.
    const marks = dash === "dot" && { mode: "markers", marker: { color, size: 6 } };
    return [{ ...main, line: { color, dash, width: 1 }, showlegend: false, ...marks }];
  }
  if (form === "level") return [{ ...main, xaxis: "x2", x: [0, 1], y: [ys[0], ys[0]] }];
  const banded = xs
    .map((_, k) => k)
    .filter((k) => lows[k] != null && highs[k] != null && lows[k] < highs[k]);
  if (form !== "line") {
    const reach = (ends) => ys.map((y, k) => (banded.includes(k) ? Math.abs(ends[k] - y) : 0));
    return [
      {
        ...main,
        error_y: {
          visible: banded.length > 0,
          array: reach(highs),
          arrayminus: reach(lows),
          color,
          width: 0,
        },
      },
    ];
  }
  const back = banded.toReversed();
  const band = {
    ...common,
    uid: `${common.uid}_band`,
    x: [...banded, ...back].map((k) => xs[k]),
    y: [...banded.map((k) => highs[k]), ...back.map((k) => lows[k])],
    mode: "none",
    fill: "toself",
    fillcolor: color,
    opacity: 0.16,
    hoverinfo: "skip",
    showlegend: false,
  };
  return [band, main];
}
