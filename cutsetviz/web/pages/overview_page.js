// The first screen: one network sampled twice, side by side. All of it was run beforehand.

import { FunnelView } from "../charts/funnel_view.js";
import { button, dropdown, html, prefersStillness, svg } from "../core/dom.js";
import { recall, remember } from "../core/mailbox.js";
import { Page, component, rolesOf, shownPage } from "../core/page.js";
import { percent } from "../core/text.js";
import { outline } from "../graph/glyphs.js";
import { SampleView } from "../graph/sample_view.js";

// A switch then flashes fewer than three times a second, which is safe to look at.
const SAMPLE_MILLISECONDS = 180;
const TICKS_BETWEEN_RUNS = 14;
const MOST_MAGNIFIED = 1.6;
const LEAST_GRAPH = { width: 540, height: 270 };
const LEAST_FUNNEL = { width: 300, height: 90 };
const KEYS = { " ": 0, ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 };

/** The surface's size in its own units: larger ones on a large screen, smaller where it is tight. */
function fitted(surface, least) {
  const { clientWidth, clientHeight } = surface.parentElement;
  const screen = Math.max(1, Math.min(innerWidth / 1280, innerHeight / 720, MOST_MAGNIFIED));
  const scale = Math.min(screen, clientWidth / least.width, clientHeight / least.height) || 1;
  const size = { width: clientWidth / scale, height: clientHeight / scale };
  surface.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`);
  return size;
}

/** One sampler: its network above, and its estimates beneath. */
class Side {
  constructor(scene, side, onPick) {
    Object.assign(this, { scene, side });
    this.graph = new SampleView(`${side.title} ${side.does}`, onPick);
    this.funnel = new FunnelView();
    [this.estimate, this.error] = [html("b"), html("b")];
    this.event = html("span");
    this.element = html(
      "section",
      { class: `pane side ${side.colour}`, "data-part": side.key },
      html("h2", {}, html("b", {}, side.title), ` ${side.does}`),
      html("div", { class: "stage network", "data-part": "network" }, this.graph.element),
      html(
        "p",
        { class: "score", "data-part": "score" },
        html("span", { class: "guess" }, this.event, this.estimate),
        html("span", { class: "miss" }, `Typical error of ${scene.runs} runs: `, this.error),
      ),
      html("div", { class: "stage funnel", "data-part": "estimates" }, this.funnel.element),
    );
  }

  draw(asked) {
    const { scene, side, graph, funnel } = this;
    const [event, truth] = [scene.events[asked], scene.truths[asked]];
    graph.draw(scene, rolesOf(scene.nodes, side.sampled), fitted(graph.element, LEAST_GRAPH));
    funnel.draw(side.estimates[asked], truth, fitted(funnel.element, LEAST_FUNNEL));
    funnel.element.ariaLabel = `${scene.runs} runs estimate ${event}. The truth is ${percent(truth)}.`;
    this.event.textContent = `Estimate of ${event}: `;
  }

  show({ asked, run, sample }) {
    const { shown, estimates, errors } = this.side;
    this.graph.show((v) => shown[v][run - 1][sample - 1], asked);
    this.funnel.show(run, sample);
    this.estimate.textContent = percent(estimates[asked][run - 1][sample - 1]);
    this.error.textContent = `${(100 * errors[asked][sample - 1]).toFixed(1)} percentage points`;
  }
}

function legend(names) {
  const entries = Object.entries(names).map(([role, name]) => {
    const shape = svg("g", { class: role }, outline(role, { width: 20, height: 13 }));
    const picture = svg("svg", { viewBox: "-14 -10 28 20", "aria-hidden": "true" }, shape);
    return html("span", {}, picture, name);
  });
  return html("div", { class: "legend", "data-part": "legend" }, entries);
}

class OverviewPage extends Page {
  constructor() {
    super("overview-page");
    Object.assign(this, { sample: 1, rested: 0, isPlaying: !prefersStillness() });
  }

  get view() {
    return { sample: this.sample, number: this.run, turn: this.asked };
  }

  update() {
    if (!this.sides) this.build(this.data.scene);
    const { cue } = this.data;
    if (cue && cue.token !== recall("overview-cue")) this.takeCue(cue);
    this.draw();
    this.keepTime();
  }

  build(scene) {
    Object.assign(this, { scene, asked: scene.asked, run: scene.run });
    if (!this.isPlaying) this.sample = scene.samples;
    const ask = (variable) => {
      this.asked = Number(variable);
      this.draw();
    };
    this.sides = scene.sides.map((side) => new Side(scene, side, ask));
    this.picker = dropdown("What to estimate", Object.entries(scene.events), null, ask);
    const panes = html(
      "div",
      { class: "panes" },
      this.sides.map((side) => side.element),
    );
    this.offerExport(panes.lastChild, "comparison", () => {
      this.setPlaying(false);
      return { picture: "overview", asked: this.asked, run: this.run, sample: this.sample };
    });
    this.element.append(
      html("h1", { "data-part": "sentence" }, scene.sentence),
      html(
        "div",
        { class: "bar wrapping" },
        html("p", { class: "asking", "data-part": "question" }, scene.question, this.picker, "?"),
        legend(scene.legend),
      ),
      panes,
      html("div", { class: "bar foot" }, this.playback(scene), this.waysOn()),
    );
    const observer = new ResizeObserver(() => this.element.isConnected && this.draw());
    for (const stage of panes.querySelectorAll(".stage")) observer.observe(stage);
  }

  playback({ samples, remark }) {
    this.toggle = button("", () => this.setPlaying(!this.isPlaying), { class: "toggle" });
    this.slider = html("input", {
      type: "range",
      min: 1,
      max: samples,
      "aria-label": "Sample",
      oninput: (event) => this.stopAt(Number(event.target.value)),
    });
    this.place = html("span", { class: "place" });
    return html(
      "div",
      { class: "grow", "data-part": "playback" },
      html("div", { class: "bar" }, this.toggle, this.slider, this.place),
      html("p", { class: "hint" }, remark),
    );
  }

  waysOn() {
    const way = (label, name, details, attributes) =>
      this.can(name, details) && button(label, () => this.send(name, details), attributes);
    return html(
      "div",
      { class: "bar ways", "data-part": "ways" },
      way("Take the lessons", "overview_go_on", { way: "lessons" }, { class: "primary" }),
      way("Explore", "overview_go_on", { way: "explore" }),
      way("Teach with it", "teach"),
    );
  }

  /** A link opens still, on the moment that was shared. */
  takeCue({ token, sample, number, turn }) {
    remember("overview-cue", token);
    if (!sample) return;
    this.run = Math.min(Math.max(number, 1), this.scene.runs);
    this.sample = Math.min(sample, this.scene.samples);
    if (turn in this.scene.events) this.asked = turn;
    this.isPlaying = false;
  }

  /** The clock and the keys last only while the page is on the screen. */
  keepTime() {
    if (this.clock) return;
    const onKey = (event) => this.press(event);
    document.addEventListener("keydown", onKey, true);
    this.clock = setInterval(() => {
      if (shownPage() === this) return this.isPlaying && this.tick();
      document.removeEventListener("keydown", onKey, true);
      this.clock = clearInterval(this.clock);
    }, SAMPLE_MILLISECONDS);
  }

  tick() {
    if (this.sample < this.scene.samples) this.sample += 1;
    else if (this.rested < TICKS_BETWEEN_RUNS) this.rested += 1;
    else Object.assign(this, { run: (this.run % this.scene.runs) + 1, sample: 1, rested: 0 });
    this.show();
  }

  press(event) {
    const taken = `input, select, [role=dialog], [role=dialog] *${event.key === " " ? ", button" : ""}`;
    const isModified = event.ctrlKey || event.metaKey || event.altKey;
    if (!(event.key in KEYS) || isModified || event.composedPath()[0].matches?.(taken)) return;
    event.preventDefault();
    if (event.key === " ") this.setPlaying(!this.isPlaying);
    else this.stopAt(Math.min(Math.max(this.sample + KEYS[event.key], 1), this.scene.samples));
  }

  setPlaying(isPlaying) {
    Object.assign(this, { isPlaying, rested: this.sample < this.scene.samples ? 0 : Infinity });
    this.show();
  }

  stopAt(sample) {
    this.sample = sample;
    this.setPlaying(false);
  }

  draw() {
    for (const side of this.sides) side.draw(this.asked);
    this.picker.value = this.asked;
    this.show();
  }

  show() {
    for (const side of this.sides) side.show(this);
    this.toggle.textContent = this.isPlaying ? "Pause" : "Play";
    this.slider.value = this.sample;
    this.place.textContent = `Run ${this.run} of ${this.scene.runs}, sample ${this.sample}`;
  }
}

export default component(OverviewPage);
