// The Cutsets page. Every stop of the slider came with the data, so dragging never waits.

import { Choice, button, html, iconButton, replace } from "../core/dom.js";
import { FinderTable } from "./finder_table.js";
import { graphForm } from "../graph/graph_forms.js";
import { GraphView } from "../graph/graph_view.js";
import { Legend } from "../graph/legend.js";
import { Page, component, rolesOf } from "../core/page.js";
import { Search } from "../core/search.js";
import { plural } from "../core/text.js";
import { TreeBuilder } from "./tree_builder.js";
import { TreeView } from "../tree/tree_view.js";

const GIBBS = -1;
const MOST_TICKS = 12;
const FORMS = {
  directed: "Directed",
  conditioned: "Conditioned",
  moral: "Moral",
  build: "Build the tree",
};

// By its part of the page, what each read-out says at a stop.
const READOUTS = {
  loops: ({ loopsLeft, loop }) => ({
    name: "loops left",
    value: loopsLeft,
    title: loopsLeft === 1 ? "loop left" : "loops left",
    detail: loopsLeft
      ? `not a loop-cutset${loop && !loop.arcs ? "; one is marked" : ""}`
      : "every loop is cut",
    style: loop ? "uncut" : loopsLeft ? "" : "all-cut",
  }),
  size: ({ cutset, tuples }) => ({
    name: "cutset size",
    value: cutset.length,
    title: "in the cutset",
    detail: tuples === "1" ? "nothing to sample" : `${tuples} tuples`,
  }),
  width: ({ width, isLeast, largestTable }) => ({
    name: "adjusted width",
    before: !isLeast && "at most",
    value: width,
    title: "width",
    detail: `largest table: ${largestTable}`,
  }),
  cost: ({ cost }) => ({
    name: "cost per sample",
    value: cost,
    title: "cost per sample",
    detail: "in table entries",
  }),
};

function part(name, element) {
  element.dataset.part = name;
  return element;
}

class CutsetsPage extends Page {
  constructor() {
    super("cutsets-page");
    Object.assign(this, { form: "moral", isComparing: false, isAiming: false, dragged: null });
    this.graph = new GraphView("Graph", { onHover: (v) => this.lightClusters(v) });
    this.tree = new TreeView("Cluster tree", {
      onHover: (variables) => this.graph.light(variables),
    });
    this.builder = new TreeBuilder(this);
    this.finders = new FinderTable({
      onHover: (cutset) => this.graph.light(cutset),
      onUse: (cutset) => this.choose({ kind: "own", own: cutset }),
    });
    this.kinds = new Choice(
      "Cutset",
      { loop: "Loop-cutset", own: "Your own", w: "w-cutset" },
      (kind) => this.choose({ kind }),
    );
    this.verdict = html("p", { class: "verdict grow", role: "status", "data-part": "verdict" });
    this.readouts = Object.keys(READOUTS).map((name) => html("div", { "data-part": name }));
    this.choosing = [
      html(
        "div",
        { class: "bar controls", "data-part": "controls" },
        part("kinds", this.kinds.element),
        this.buildSlider(),
      ),
      html(
        "div",
        { class: "bar summary", "data-part": "summary" },
        this.verdict,
        this.buildOwnTools(),
      ),
      html("div", { class: "readouts", "data-part": "readouts" }, this.readouts),
    ];
    this.element.append(
      html("div", { class: "panes" }, this.buildGraphPane(), this.buildTreePane()),
      ...this.choosing,
      this.builder.narration,
      this.builder.transport,
      this.builder.sky,
    );
  }

  buildGraphPane() {
    this.search = new Search((v) => this.find(v));
    this.forms = new Choice("Form of the graph", FORMS, (form) => {
      this.builder.pause();
      this.set({ form });
    });
    this.graphLegend = new Legend();
    this.caption = html("p", { class: "caption", "data-part": "caption" });
    this.offerExport(this.graph.element, "graph", () => {
      const { form, cutset } = this;
      if (form === "build") {
        const { turn, order } = this.view;
        return { picture: "build", cutset, turn, order };
      }
      return { picture: "graph", form, cutset, shows_loop: this.choice.kind === "own" };
    });
    return html(
      "div",
      { class: "pane left", "data-part": "graph" },
      html(
        "div",
        { class: "bar" },
        part("forms", this.forms.element),
        part("search", this.search.element),
      ),
      this.graph.element,
      part("legend", this.graphLegend.element),
      this.caption,
      this.builder.invitation,
    );
  }

  buildTreePane() {
    this.treeLegend = new Legend();
    this.treeTitle = html("h2");
    this.compare = button("Compare finders", () => this.set({ isComparing: !this.isComparing }), {
      class: "quiet sides",
      "data-part": "compare",
    });
    this.treeBar = html(
      "div",
      { class: "bar" },
      this.treeTitle,
      this.can("compare") && this.compare,
    );
    this.noTree = html(
      "p",
      { class: "invitation" },
      "Every variable is fixed, so there is nothing to sum out and no cluster.",
    );
    this.tree.element.append(this.noTree);
    this.offerExport(this.tree.element, "cluster tree", () => ({
      picture: "tree",
      cutset: this.cutset,
      bound: this.bound,
    }));
    return html(
      "div",
      { class: "pane", "data-part": "tree" },
      [this.treeBar, this.tree.element, this.finders.element, this.treeLegend.element],
      this.builder.element,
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
    return html("div", { class: "slider grow", "data-part": "slider" }, this.slider, this.ticks);
  }

  buildOwnTools() {
    this.boundText = html("span");
    const by = (change) => () =>
      this.choose({
        w: Math.min(Math.max(this.choice.w + change, 0), this.data.byWidth.length - 1),
      });
    this.boundTools = html(
      "div",
      { class: "bar" },
      iconButton("minus", "Lower the bound w", by(-1)),
      this.boundText,
      iconButton("plus", "Raise the bound w", by(1)),
    );
    this.aim = button("Aim for a width", () => this.set({ isAiming: !this.isAiming }), {
      class: "quiet",
    });
    this.ownTools = html(
      "div",
      { class: "bar", "data-part": "own-tools" },
      this.boundTools,
      this.aim,
      this.canEdit && button("Clear", () => this.choose({ own: [] })),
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
    const nodes = own.map((v) => this.data.graph.nodes[v]);
    this.send("choose", { kind, w, own: nodes.map((node) => node.identifier ?? node.name) });
    this.set({ dragged: null });
  }

  /** The width that the user's own cutset is held to, if they have asked for one. */
  get bound() {
    return this.choice.kind === "own" && this.isAiming ? this.choice.w : null;
  }

  get cutset() {
    if (this.form === "build") return this.data.build.cutset;
    return this.choice.kind === "own" ? this.choice.own : this.stop.cutset;
  }

  /** Whether any cutset of the user's own would be answered. */
  get canEdit() {
    return this.can("choose", { kind: "own" });
  }

  get onPick() {
    if (this.form === "build") return this.builder.mayOrder ? (v) => this.builder.pick(v) : null;
    return this.canEdit ? (v) => this.toggle(v) : null;
  }

  /** A variable is a button only while a click on it would be answered. */
  offerPicks() {
    const { graph, onPick } = this;
    if (Boolean(onPick) !== Boolean(graph.onPick))
      for (const { element } of graph.glyphs) {
        element.setAttribute("role", onPick ? "button" : "img");
        element.removeAttribute("tabindex");
      }
    graph.onPick = onPick;
  }

  toggle(variable) {
    if (this.data.graph.nodes[variable].observed != null) return;
    const { cutset } = this;
    this.choose({
      kind: "own",
      own: cutset.includes(variable) ? cutset.filter((v) => v !== variable) : [...cutset, variable],
    });
  }

  lightClusters(variable) {
    (this.form === "build" ? this.builder : this.tree).light(variable);
  }

  find(variable) {
    this.graph.reveal(variable);
    this.graph.light([variable]);
    this.lightClusters(variable);
    if (this.tree.element.hidden) return;
    const cluster = this.stop.tree.clusters.findIndex(({ variables }) =>
      variables.includes(variable),
    );
    if (cluster >= 0) this.tree.reveal([cluster], 400);
  }

  get view() {
    const { form, builder } = this;
    return form === "build"
      ? { form, turn: builder.position, order: builder.scene.chosen }
      : { form };
  }

  update() {
    this.takeCue();
    const isBuilding = this.form === "build";
    const { builder } = this;
    for (const each of [...this.choosing, this.caption, this.treeBar]) each.hidden = isBuilding;
    for (const each of [builder.element, builder.narration, builder.transport, builder.invitation])
      each.hidden = !isBuilding;
    this.showControls();
    this.showGraph();
    this.showTree();
    this.showFinders();
    this.showReadouts();
    if (isBuilding) builder.show(this.data.graph.nodes);
  }

  takeCue() {
    const { cue } = this.data;
    if (!cue || cue.token === this.cueTaken) return;
    // The induced graph is the last frame of the construction.
    const [form, turn] = cue.form === "induced" ? ["build", Infinity] : [cue.form, cue.turn];
    Object.assign(this, { cueTaken: cue.token, form, isComparing: false, isAiming: false });
    this.builder.pause();
    Object.assign(this.builder, { turn, clicked: null, isLifting: true });
  }

  showReadouts() {
    for (const [k, readout] of Object.values(READOUTS).entries()) {
      const { name, before, value, title, detail, style = "" } = readout(this.stop);
      this.readouts[k].className = style;
      replace(
        this.readouts[k],
        before && html("em", {}, before),
        html("strong", { "data-readout": name }, String(value)),
        html("span", {}, title, html("small", {}, detail)),
      );
    }
    this.verdict.textContent = this.verdict.title = this.verdictText();
  }

  showControls() {
    const { kind, w } = this.choice;
    const widest = this.data.byWidth.length - 1;
    this.forms.show(this.form);
    this.kinds.show(kind === "gibbs" ? "w" : kind);
    this.kinds.buttons.get("own").hidden = !this.can("choose", {
      ...this.data.choice,
      kind: "own",
    });
    this.search.show(this.data.graph.nodes);
    this.ownTools.hidden = kind !== "own";
    this.boundTools.hidden = !this.isAiming;
    this.aim.setAttribute("aria-pressed", this.isAiming);
    this.boundText.textContent = `w = ${w}`;
    // A cutset that the slider did not choose still has a width, and the handle rests there.
    const isIdle = kind === "loop" || kind === "own";
    const resting = `width ${this.stop.isLeast ? "" : "at most "}${this.stop.width}`;
    this.slider.max = widest;
    this.slider.value = isIdle ? this.stop.width : kind === "gibbs" ? GIBBS : w;
    const spoken = isIdle ? resting : kind === "gibbs" ? "Gibbs" : `w = ${w}`;
    this.slider.setAttribute("aria-valuetext", spoken);
    this.slider.classList.toggle("idle", isIdle);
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
      const gap = Math.abs(value - this.slider.valueAsNumber);
      const shown = isIdle && gap <= widest / 8 ? gap === 0 && resting : isShown && text;
      return html("span", { class: gap === 0 && "chosen" }, shown && html("span", {}, shown));
    });
    replace(this.ticks, ticks);
  }

  showGraph() {
    const { data, stop, form } = this;
    const roles = rolesOf(data.graph.nodes, this.cutset);
    const { caption, legend, ...scene } =
      form === "build"
        ? this.builder.frameOn(data.graph, roles)
        : graphForm(form, { ...data, roles, stop });
    this.offerPicks();
    this.graph.show({ layout: data.layout, nodes: data.graph.nodes, roles, ...scene });
    this.graphLegend.show(legend);
    this.caption.textContent = caption ?? "";
  }

  showTree() {
    const { tree, width, cutset } = this.stop;
    const { bound } = this;
    const isShown = !this.isComparing && this.form !== "build";
    for (const each of [this.tree.element, this.treeLegend.element]) each.hidden = !isShown;
    this.treeTitle.textContent = this.isComparing ? "Ways to find a cutset" : "Cluster tree";
    // The same tree comes again with every rerun, and must not undo the user's zoom.
    const signature = JSON.stringify([this.data.layout, cutset, tree.clusters]);
    if (signature !== this.treeSignature) this.tree.setTree(tree);
    this.treeSignature = signature;
    const markOf = (c) => {
      const size = tree.clusters[c].variables.length;
      if (bound !== null) return size > bound + 1 ? "oversized" : "";
      return size === width + 1 ? "widest" : "";
    };
    this.tree.show({ markOf });
    this.noTree.hidden = tree.clusters.length > 0 || !this.data.graph.nodes.length;
    this.treeLegend.show(["cluster", bound === null ? "widest" : "oversized"]);
  }

  showFinders() {
    const isShown = this.isComparing && this.form !== "build";
    this.compare.setAttribute("aria-pressed", isShown);
    this.finders.element.hidden = !isShown;
    if (!isShown) return;
    const isSettled = !this.unanswered.length && !this.dragged;
    if (isSettled && !this.data.finders) this.send("compare");
    this.finders.show(this.data.finders, this.data.choice.w);
  }

  verdictText() {
    const { kind, w } = this.choice;
    const { cutset, loop } = this.stop;
    const fixing = `Fixing ${plural(cutset.length, "variable")}`;
    if (!this.data.graph.nodes.length)
      return "The network is empty. Draw some variables on the Network page.";
    const invite = (text) => (this.canEdit ? ` ${text}` : "");
    if (kind === "own")
      return (
        loop?.text ??
        `This is a loop-cutset.${invite("Click a variable to add it or take it out.")}`
      );
    if (kind === "gibbs")
      return "Gibbs samples every unobserved variable and sums nothing out: the cheapest samples, and the noisiest.";
    if (kind === "loop") {
      return cutset.length
        ? `${fixing} cuts every loop.${invite("Click variables to make a cutset of your own.")}`
        : "No loop is left to cut, so the loop-cutset is empty and inference is exact. A polytree needs no sampling.";
    }
    if (!cutset.length)
      return `At w = ${w} nothing needs fixing: this is exact inference, with the largest tables and no sampling error.`;
    return `${fixing} leaves no cluster larger than w + 1 = ${w + 1}. A larger w samples fewer variables, in larger tables.`;
  }
}

export default component(CutsetsPage);
