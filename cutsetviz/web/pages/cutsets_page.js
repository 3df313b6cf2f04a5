// The Cutsets page. Every stop of the slider came with the data, so dragging never waits.

import { Choice, button, html, iconButton, replace } from "../core/dom.js";
import { FinderTable } from "./finder_table.js";
import { FORM_NAMES, graphForm } from "../graph/graph_forms.js";
import { GraphView } from "../graph/graph_view.js";
import { Legend } from "../graph/legend.js";
import { Page, component, rolesOf } from "../core/page.js";
import { Search } from "../core/search.js";
import { plural } from "../core/text.js";
import { TreeView } from "../tree/tree_view.js";

const GIBBS = -1;
const MOST_TICKS = 12;

// Each read-out: its name, its value at a stop, and what it means.
const READOUTS = [
  ["cutset size", (stop) => stop.cutset.length, "variables to sample"],
  ["tuples", (stop) => stop.tuples, "their joint values"],
  ["adjusted width", (stop) => stop.width, "largest cluster minus one"],
  ["largest table", (stop) => stop.largestTable, "entries held at once"],
  ["cost per sample", (stop) => stop.cost, "table entries touched"],
];

class CutsetsPage extends Page {
  constructor() {
    super("cutsets-page");
    Object.assign(this, { form: "moral", side: "tree", turn: Infinity, dragged: null });
    this.graph = new GraphView("Graph", {
      onPick: (v) => this.toggle(v),
      onHover: (v) => this.tree.light(v),
    });
    this.tree = new TreeView("Cluster tree", {
      onHover: (variables) => this.graph.light(variables),
    });
    this.finders = new FinderTable({
      onHover: (cutset) => this.graph.light(cutset),
      onUse: (cutset) => this.choose({ kind: "own", own: cutset }),
    });
    this.search = new Search((v) => this.find(v));
    this.forms = new Choice("Form of the graph", FORM_NAMES, (form) =>
      this.set({ form, turn: Infinity }),
    );
    this.sides = new Choice(
      "Beside the graph",
      { tree: "Cluster tree", finders: "Compare finders" },
      (side) => this.set({ side }),
    );
    this.sides.element.classList.add("sides");
    this.kinds = new Choice(
      "Cutset",
      { loop: "Loop-cutset", own: "Your own", w: "w-cutset" },
      (kind) => this.choose({ kind }),
    );
    [this.graphLegend, this.treeLegend] = [new Legend(), new Legend()];
    [this.graphCaption, this.treeCaption] = [
      html("p", { class: "caption" }),
      html("p", { class: "caption" }),
    ];
    this.verdict = html("p", { class: "verdict grow", role: "status" });
    this.readouts = READOUTS.map(([name]) => html("strong", { "data-readout": name }));
    this.noTree = html(
      "p",
      { class: "invitation" },
      "Every variable is fixed, so there is nothing to sum out and no cluster.",
    );
    this.tree.element.append(this.noTree);
    const shown = () => ({
      cutset: this.cutset,
      bound: this.choice.kind === "own" ? this.choice.w : null,
    });
    this.offerExport(this.graph.element, "graph", () => ({
      picture: "graph",
      form: this.form,
      turn: this.turnSlider.valueAsNumber,
      ...shown(),
    }));
    this.offerExport(this.tree.element, "cluster tree", () => ({ picture: "tree", ...shown() }));
    this.element.append(
      html(
        "div",
        { class: "panes" },
        html(
          "div",
          { class: "pane left" },
          html(
            "div",
            { class: "bar" },
            this.forms.element,
            this.buildTurner(),
            this.search.element,
          ),
          this.graph.element,
          this.graphLegend.element,
          this.graphCaption,
        ),
        html(
          "div",
          { class: "pane" },
          html("div", { class: "bar" }, this.sides.element),
          this.tree.element,
          this.finders.element,
          this.treeLegend.element,
          this.treeCaption,
        ),
      ),
      html("div", { class: "bar controls" }, this.kinds.element, this.buildSlider()),
      html("div", { class: "bar summary" }, this.verdict, this.buildOwnTools()),
      html(
        "div",
        { class: "readouts" },
        READOUTS.map(([name, , meaning], k) =>
          html("div", {}, this.readouts[k], html("span", {}, name, html("small", {}, meaning))),
        ),
      ),
    );
  }

  buildSlider() {
    this.slider = html("input", { type: "range", min: GIBBS, step: 1, "aria-label": "w" });
    const position = () =>
      this.slider.valueAsNumber === GIBBS
        ? { kind: "gibbs" }
        : { kind: "w", w: this.slider.valueAsNumber };
    this.slider.addEventListener("input", () => this.set({ dragged: position() }));
    // A press that does not move the handle fires no change, but still means "this w".
    for (const type of ["change", "pointerup"])
      this.slider.addEventListener(type, () => this.choose(position()));
    this.ticks = html("div", { class: "ticks", "aria-hidden": "true" });
    return html("div", { class: "slider grow" }, this.slider, this.ticks);
  }

  buildTurner() {
    this.turnSlider = html("input", {
      type: "range",
      min: 0,
      "aria-label": "Variables eliminated",
      oninput: () => this.set({ turn: this.turnSlider.valueAsNumber }),
    });
    const by = (change) => () => {
      const turns = this.stop.elimination.length + 1;
      this.set({ turn: (this.turnSlider.valueAsNumber + change + turns) % turns });
    };
    this.turner = html(
      "div",
      { class: "bar turner" },
      iconButton("back", "Undo an elimination", by(-1)),
      this.turnSlider,
      iconButton("forward", "Eliminate the next variable", by(1)),
    );
    return this.turner;
  }

  buildOwnTools() {
    this.bound = html("span");
    const by = (change) => () =>
      this.choose({
        w: Math.min(Math.max(this.choice.w + change, 0), this.data.byWidth.length - 1),
      });
    this.ownTools = html(
      "div",
      { class: "bar" },
      iconButton("minus", "Lower the bound w", by(-1)),
      this.bound,
      iconButton("plus", "Raise the bound w", by(1)),
      button("Clear", () => this.choose({ own: [] })),
    );
    return this.ownTools;
  }

  set(fields) {
    Object.assign(this, fields);
    this.update();
  }

  /** The server's choice, overlaid by one that is on its way there, or still under the pointer. */
  get choice() {
    const sent = this.unanswered.findLast(({ name }) => name === "choose");
    return { ...(sent ? this.sentChoice : this.data.choice), ...this.dragged };
  }

  get stop() {
    const { kind, w } = this.choice;
    return kind === "w"
      ? this.data.byWidth[Math.min(w, this.data.byWidth.length - 1)]
      : this.data[kind];
  }

  choose(change) {
    this.sentChoice = { ...this.choice, ...change };
    const { kind, w, own } = this.sentChoice;
    this.send("choose", { kind, w, own: own.map((v) => this.data.graph.nodes[v].name) });
    this.set({ dragged: null });
  }

  get cutset() {
    return this.choice.kind === "own" ? this.choice.own : this.stop.cutset;
  }

  toggle(variable) {
    if (this.data.graph.nodes[variable].observed != null) return;
    const { cutset } = this;
    this.choose({
      kind: "own",
      own: cutset.includes(variable) ? cutset.filter((v) => v !== variable) : [...cutset, variable],
    });
  }

  find(variable) {
    this.graph.reveal(variable);
    this.graph.light([variable]);
    this.tree.light(variable);
    const cluster = this.stop.tree.clusters.findIndex(({ variables }) =>
      variables.includes(variable),
    );
    if (cluster >= 0) this.tree.reveal([cluster], 400);
  }

  get view() {
    return { form: this.form };
  }

  update() {
    const { cue } = this.data;
    if (cue && cue.token !== this.cueTaken)
      Object.assign(this, { cueTaken: cue.token, form: cue.form, side: "tree", turn: Infinity });
    this.showControls();
    this.showGraph();
    this.showTree();
    this.showFinders();
    for (const [k, [, value]] of READOUTS.entries())
      this.readouts[k].textContent = value(this.stop);
    this.verdict.textContent = this.verdict.title = this.verdictText();
  }

  showControls() {
    const { kind, w } = this.choice;
    const widest = this.data.byWidth.length - 1;
    this.forms.show(this.form);
    this.sides.show(this.side);
    this.kinds.show(kind === "gibbs" ? "w" : kind);
    this.search.show(this.data.graph.nodes);
    this.ownTools.hidden = kind !== "own";
    this.bound.textContent = `bound w = ${w}`;
    this.slider.max = widest;
    this.slider.value = kind === "gibbs" ? GIBBS : w;
    this.slider.setAttribute("aria-valuetext", kind === "gibbs" ? "Gibbs" : `w = ${w}`);
    this.slider.classList.toggle("idle", kind === "loop" || kind === "own");
    const spacing = Math.ceil(widest / MOST_TICKS) || 1;
    const ticks = Array.from({ length: widest + 2 }, (_, k) => {
      const value = k + GIBBS;
      const isShown =
        value === widest ||
        value === GIBBS ||
        (value % spacing === spacing - 1 && widest - value >= spacing);
      const text =
        value === GIBBS
          ? "Gibbs"
          : value === widest
            ? `${value}: exact`
            : widest < 7
              ? `w = ${value}`
              : String(value);
      return html(
        "span",
        { class: value === this.slider.valueAsNumber ? "chosen" : null },
        isShown && html("span", {}, text),
      );
    });
    replace(this.ticks, ticks);
  }

  showGraph() {
    const { data, stop } = this;
    const roles = rolesOf(data.graph.nodes, this.cutset);
    const turn = Math.min(this.turn, stop.elimination.length);
    const { caption, legend, ...scene } = graphForm(this.form, { ...data, roles, stop, turn });
    this.graph.show({ layout: data.layout, nodes: data.graph.nodes, roles, ...scene });
    this.graphLegend.show(legend);
    this.graphCaption.textContent = caption;
    this.turner.hidden = this.form !== "induced";
    this.search.element.hidden ||= this.form === "induced";
    this.turnSlider.max = stop.elimination.length;
    this.turnSlider.value = turn;
  }

  showTree() {
    const { tree, width, cutset } = this.stop;
    const { kind, w } = this.choice;
    const isShown = this.side === "tree";
    for (const part of [this.tree.element, this.treeLegend.element, this.treeCaption])
      part.hidden = !isShown;
    // The same tree comes again with every rerun, and must not undo the user's zoom.
    const signature = JSON.stringify([this.data.layout, cutset, tree.clusters]);
    if (signature !== this.treeSignature) this.tree.setTree(tree);
    this.treeSignature = signature;
    const markOf = (c) => {
      const size = tree.clusters[c].variables.length;
      if (kind === "own") return size > w + 1 ? "oversized" : "";
      return size === width + 1 ? "widest" : "";
    };
    this.tree.show({ markOf });
    this.noTree.hidden = tree.clusters.length > 0 || !this.data.graph.nodes.length;
    this.treeLegend.show(["cluster", kind === "own" ? "oversized" : "widest"]);
    this.treeCaption.textContent = `What is summed out falls into ${plural(tree.clusters.length, "cluster")}. A cluster is a table over its variables, and grows exponentially with them.`;
  }

  showFinders() {
    const isShown = this.side === "finders";
    this.finders.element.hidden = !isShown;
    if (!isShown) return;
    const isSettled = !this.unanswered.length && !this.dragged;
    if (isSettled && !this.data.finders) this.send("compare");
    this.finders.show(this.data.finders, this.data.choice.w);
  }

  verdictText() {
    const { kind, w } = this.choice;
    const { cutset, width, cutsLoops, loop } = this.stop;
    const fixing = `Fixing ${plural(cutset.length, "variable")}`;
    if (!this.data.graph.nodes.length)
      return "The network is empty. Draw some variables on the Network page.";
    if (kind === "own") {
      const bound = `Width ${width}${width > w ? `, over the bound of ${w}` : ""}.`;
      return loop
        ? `Not a loop-cutset. ${bound} ${loop.text}`
        : `This is a loop-cutset: every loop is cut. ${bound} Click a variable to add it or take it out.`;
    }
    if (kind === "gibbs")
      return "Gibbs samples every unobserved variable and sums nothing out: the cheapest samples, and the noisiest.";
    if (kind === "loop") {
      return cutset.length
        ? `${fixing} cuts every loop. A loop-cutset leaves a polytree, whose clusters are no larger than its families. Click variables to build your own.`
        : "No loop is left to cut, so the loop-cutset is empty and inference is exact. A polytree needs no sampling.";
    }
    if (!cutset.length)
      return `At w = ${w} nothing needs fixing: this is exact inference, with the largest tables and no sampling error.`;
    return `${fixing} leaves no cluster larger than w + 1 = ${w + 1}${cutsLoops ? ", and cuts every loop too" : ""}. A larger w samples fewer variables, in larger tables.`;
  }
}

export default component(CutsetsPage);
