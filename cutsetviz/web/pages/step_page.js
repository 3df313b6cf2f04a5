// The Step page: the network and a picture beside it, as the player's current frame leaves them.

import { Board, showDetails } from "../player/board.js";
import { Choice, button, dropdown, html, replace } from "../core/dom.js";
import { EstimateBars } from "../player/estimate_bars.js";
import { LedgerView } from "../player/ledger.js";
import { Legend } from "../graph/legend.js";
import { MessageGraph } from "../player/arc_messages.js";
import { Page, component, rolesOf } from "../core/page.js";
import { Player } from "../player/player.js";
import { plural } from "../core/text.js";
import { remedyButton } from "../charts/remedy.js";
import { Search } from "../core/search.js";
import { showModeLegend } from "../player/mode_legend.js";
import { SumView } from "../player/brute_force.js";
import { TreeView } from "../tree/tree_view.js";
import { TupleMap } from "../player/tuple_map.js";

const MODES = {
  cutset: "Cutset sampling",
  gibbs: "Gibbs sampling",
  blocked: "Blocked Gibbs",
  conditioning: "Conditioning",
  weighting: "Likelihood weighting",
  propagation: "Belief propagation",
};
// Links call it "tree", but the first picture beside the network is each mode's own.
const OWN_PICTURES = {
  gibbs: "samples",
  blocked: "samples",
  weighting: "samples",
  propagation: "beliefs",
};
const SIDES = { tree: "Cluster tree", sum: "Brute force", map: "Map of tuples" };
const LEAP = 100;
const WARNINGS = {
  stale: "This message is stale: it was computed under earlier values.",
  unsent: "Not sent yet. This is what it would be now.",
};

class StepPage extends Page {
  constructor() {
    super("step-page");
    Object.assign(this, { side: "tree", inspected: null });
    this.player = new Player(this);
    this.graph = new MessageGraph("Network", { onHover: (v) => this.light(v) });
    this.tree = new TreeView("Cluster tree", {
      onHover: (variables) => this.lightAll(variables),
      onPick: (subject) => this.inspect(subject, 0),
      onFit: () => {
        this.followingLabel.hidden = this.tree.isReadableWhole;
      },
      onResize: () => this.follow(0),
    });
    this.map = new TupleMap();
    [this.sum, this.ledger, this.board] = [new SumView(), new LedgerView(), new Board()];
    this.estimates = new EstimateBars((v) => this.light(v));
    this.search = new Search((v) => this.find(v));
    const setMode = (change) =>
      this.send("set_mode", { mode: this.data.mode, schedule: this.data.schedule, ...change });
    this.modes = dropdown("Algorithm", Object.entries(MODES), null, (mode) => {
      setMode({ mode });
    });
    this.reuse = html("input", {
      type: "checkbox",
      onchange: () => setMode({ schedule: this.reuse.checked ? "theorem" : "plain" }),
    });
    this.tally = html("span", { class: "hint", title: "Messages in this sample" });
    this.sides = new Choice("Beside the network", SIDES, (side) => this.showSide(side));
    this.following = html("input", {
      type: "checkbox",
      checked: true,
      onchange: () => (this.following.checked ? this.follow(300) : this.tree.fit()),
    });
    this.followingLabel = html("label", { class: "bar following" }, this.following, "follow");
    [this.graphLegend, this.treeLegend] = [html("div", { class: "legend" }), new Legend()];
    this.treeFooter = html(
      "div",
      { class: "bar footer" },
      this.treeLegend.element,
      this.followingLabel,
    );
    this.scheduleBar = html(
      "div",
      { class: "bar", "data-part": "counter" },
      html("label", { class: "bar" }, this.reuse, "Reuse messages"),
      this.tally,
    );
    this.warning = html("details", { class: "chain-warning", "data-part": "warning" });
    this.details = html("section", {
      class: "panel details",
      "aria-label": "Details",
      hidden: true,
    });
    this.remark = html("p", { class: "remark" });
    this.obstacle = html("p", { class: "obstacle", role: "status" });
    this.pseudocode = html("section", {
      class: "panel pseudocode",
      "aria-label": "Pseudocode",
      "data-part": "pseudocode",
    });
    this.narration = html("p", { class: "narration", role: "status" });
    this.progress = html("strong", { class: "progress" });
    this.numbersButton = button("Numbers", () => this.inspect(this.subjectInHand(), 0), {
      title: "The whole formula and table. Or click any message or cluster",
    });
    this.treeFooter.append(this.numbersButton);
    this.sidePane = html(
      "div",
      { class: "pane right", "data-part": "side" },
      this.tree.element,
      this.map.element,
      this.sum.element,
      this.ledger.element,
      this.remark,
      this.treeFooter,
    );
    this.stage = html(
      "div",
      { class: "panes" },
      html(
        "div",
        { class: "pane", "data-part": "network" },
        this.graph.element,
        this.graphLegend,
        this.details,
      ),
      this.sidePane,
    );
    this.desk = html(
      "div",
      { class: "desk" },
      this.pseudocode,
      html(
        "section",
        { class: "panel telling", "data-part": "narration" },
        this.narration,
        this.board.element,
      ),
      this.estimates.element,
    );
    this.element.append(
      html(
        "div",
        { class: "bar wrapping modes" },
        this.modes,
        this.scheduleBar,
        html("span", { class: "grow" }),
        this.search.element,
        this.sides.element,
      ),
      this.warning,
      this.obstacle,
      this.stage,
      this.desk,
      this.player.element,
    );
    this.player.scrubber.after(this.progress);
    if (!this.can("new_seed")) this.player.seedButton.remove();
    const parts = {
      modes: this.modes,
      sides: this.sides.element,
      search: this.search.element,
      board: this.board.element,
    };
    for (const [name, element] of Object.entries(parts)) element.dataset.part = name;
    const moment = (picture) => () => {
      this.player.pause();
      // The file shows the frame, and so must the screen.
      this.showMoment(false);
      return { picture, position: this.player.timeline.position };
    };
    this.offerExport(this.graph.element, "animation", moment("steps"));
    this.offerExport(this.tree.element, "cluster tree", moment("steps"));
    this.offerExport(this.ledger.element, "samples", moment("steps"));
    this.offerExport(this.sum.element, "brute-force sum", moment("sum"));
    this.offerExport(this.map.element, "map of tuples", moment("map"));
  }

  update() {
    const { data } = this;
    if (!this.unanswered.some(({ name }) => name === "set_mode")) {
      this.modes.value = this.element.dataset.mode = data.mode;
      this.reuse.checked = data.schedule === "theorem";
    }
    this.showWarning(data.warning);
    this.search.show(data.graph.nodes);
    this.obstacle.textContent = data.obstacle ?? "";
    this.obstacle.hidden = !data.obstacle;
    for (const part of [this.stage, this.desk, this.player.element])
      part.hidden = Boolean(data.obstacle);
    this.scheduleBar.hidden =
      Boolean(data.obstacle) ||
      data.mode !== "cutset" ||
      !data.cutset.length ||
      !data.tree.edges.length;
    this.sides.element.hidden = Boolean(data.obstacle) || !(data.map || this.hasSums);
    if (data.obstacle) return this.player.pause();
    if (data.token !== this.player.token) this.setStage();
    this.player.receive(data, data.map && ((values) => this.map.cellOf(values)));
    return this.showInspected();
  }

  get hasSums() {
    const { mode, tree } = this.data;
    const hasDraws = ["cutset", "gibbs"].includes(mode) && this.data.cutset.length > 0;
    return hasDraws || tree.edges.length > 0;
  }

  /** One line, which opens to the whole paragraph and its remedy. */
  showWarning(text) {
    this.warning.hidden = !text;
    if (text && text !== this.warned)
      replace(
        this.warning,
        html("summary", {}, html("strong", {}, "Warning. "), text),
        this.data.offersAuto && remedyButton(this),
      );
    this.warned = text;
  }

  get view() {
    const { mode, schedule, obstacle } = this.data;
    const side = mode === "gibbs" && this.side === "tree" ? "samples" : this.side;
    return { mode, schedule, side, ...(!obstacle && this.player.place) };
  }

  /** Set up for a new run, keeping whatever it shares with the last, so that no zoom is lost. */
  setStage() {
    const { graph, cutset, tree, exact, map, mode, pseudocode } = this.data;
    this.inspected = null;
    // Gibbs has no tree. In a link, "tree" has always meant its map.
    const cued = { samples: "tree", tree: this.data.mode === "gibbs" ? "map" : "tree" };
    const side = this.data.cue?.side;
    this.side = cued[side] ?? side ?? this.side;
    this.roles = rolesOf(graph.nodes, cutset);
    this.nodes = graph.nodes;
    this.graph.showMessages([], 0);
    this.plainEdges = graph.arcs.map(([from, to]) => ({ from, to, style: "arc" }));
    const signature = JSON.stringify([graph, tree, exact, map, mode]);
    if (signature !== this.signature) {
      this.tree.setTree(tree);
      this.estimates.build(graph.nodes, exact, mode === "propagation" ? "Beliefs" : "Estimates");
      if (map) this.map.build(map, graph.nodes, mode !== "conditioning");
    }
    this.signature = signature;
    const [title, lines] = pseudocode;
    this.lines = lines.map(([name, depth, text]) =>
      html("li", { "data-line": name, class: depth ? "inner" : null }, text),
    );
    replace(this.pseudocode, html("h2", {}, title), html("ol", {}, this.lines));
    showModeLegend(this.graphLegend, mode);
    const isDropping = mode === "cutset" && this.data.schedule === "plain";
    this.treeLegend.show([
      ...(mode === "cutset" ? ["subtree"] : []),
      "fresh",
      ...(cutset.length ? ["held", isDropping ? "dropped" : "stale"] : ["earlier"]),
    ]);
    this.showSide(this.side);
  }

  showSide(wanted) {
    const { map, tree, remark, mode } = this.data;
    const own = OWN_PICTURES[mode] ?? (tree.clusters.length > 0 && "tree");
    const pictures = { tree: own, map: map && "map", sum: this.hasSums && "sum" };
    const side = pictures[wanted] ? wanted : Object.keys(pictures).find((each) => pictures[each]);
    const picture = pictures[side];
    this.side = wanted;
    for (const [name, each] of this.sides.buttons) each.disabled = !pictures[name];
    this.sides.buttons.get("tree").textContent = own === "samples" ? "Samples" : SIDES.tree;
    this.sides.buttons.get("map").title = map ? "" : "Only for a cutset of at most 1,024 tuples";
    this.sides.show(side);
    this.sidePane.dataset.picture = picture;
    this.tree.element.hidden = this.treeFooter.hidden = picture !== "tree";
    this.map.element.hidden = picture !== "map";
    this.sum.element.hidden = picture !== "sum";
    this.ledger.element.hidden = picture !== "samples";
    (picture === "beliefs" ? this.sidePane : this.desk).append(this.estimates.element);
    this.remark.textContent = remark;
    this.remark.hidden = !remark;
    this.sidePane.hidden = !side && !remark;
    if (this.data.token === this.player.token) this.showSum();
  }

  showMoment(isStep) {
    const { moment } = this.player.timeline;
    const { frame } = moment;
    const { unit } = this.data;
    this.inspected = null;
    this.details.hidden = true;
    this.element.dataset.kind = frame.kind;
    this.narration.textContent = frame.text;
    this.progress.textContent = `${unit[0].toUpperCase()}${unit.slice(1)} ${frame.sample.toLocaleString("en")}`;
    for (const line of this.lines)
      line.setAttribute("aria-current", line.dataset.line === frame.line);
    this.showLeap();
    this.showTally(moment.counts);
    this.board.show(moment.board);
    this.ledger.show(moment.ledger);
    this.showSum();
    this.estimates.show(moment.estimates);
    if (frame.beliefs && isStep) this.estimates.reveal(frame.variable);
    if (this.data.map) this.map.show(moment);
    const milliseconds = Math.min(this.player.milliseconds * 0.6, 1100);
    this.showGraph(moment, isStep ? milliseconds / 2 : 0);
    this.showTree(moment);
    this.follow(isStep ? milliseconds / 2 : 0);
    if (frame.send && isStep) this.tree.carry(frame.send, milliseconds);
  }

  /** A recording can leap only to its `landings`, and the button says how far the next one is. */
  showLeap() {
    const { landings, unit } = this.data;
    if (!landings) return;
    const { leapButton, samplesDone } = this.player;
    const leap = landings.findLast((each) => each <= samplesDone + LEAP) - samplesDone;
    leapButton.hidden = leap <= 0;
    if (unit !== "round") leapButton.textContent = plural(leap, `more ${unit}`);
  }

  /** The first messages come before any sample, so there is nothing to count yet. */
  showTally(counts) {
    if (!counts) return replace(this.tally);
    const count = (name) =>
      html("strong", { "data-count": name }, counts[name].toLocaleString("en"));
    return replace(
      this.tally,
      "Sent: ",
      count("theorem"),
      " with reuse, ",
      count("plain"),
      " without",
    );
  }

  /** Of the message that was clicked, or else the latest. */
  showSum() {
    if (this.sum.element.hidden) return;
    const { sum, frame } = this.player.timeline.moment;
    const clicked = !this.details.hidden && this.data.details?.sum;
    const isCurrent = frame?.sum || ["joint", "draw", "update"].includes(frame?.kind);
    this.sum.show(clicked || sum, Boolean(clicked || isCurrent));
  }

  /** A tree too large to read whole is shown around the work in hand, or else at its first edge. */
  follow(milliseconds) {
    const moment = this.data?.token === this.player.token && this.player.timeline?.moment;
    if (!moment || !this.following.checked || !this.tree.camera.width || this.tree.isReadableWhole)
      return;
    const subtree = this.data.subtrees[moment.variable];
    this.tree.reveal(
      moment.lastSent ?? (subtree?.length ? [subtree[0]] : (this.data.tree.edges[0] ?? [0])),
      milliseconds,
    );
  }

  stateOf(v, values) {
    return this.nodes[v].states[this.nodes[v].observed ?? values[v]];
  }

  showGraph({ values, variable, blanket, frame, tags: beliefs, arcs }, milliseconds) {
    const [marks, tags] = [{}, { ...beliefs }];
    for (const [v, role] of this.roles.entries()) {
      if (role === "evidence" || v in values) tags[v] = this.stateOf(v, values);
      else if (role === "cutset") marks[v] = "faded";
    }
    // A block is what is being redrawn, so it has the ring that Gibbs gives to one variable.
    for (const v of blanket) marks[v] = this.data.mode === "blocked" ? "active" : "blanket";
    for (const v of frame.send ? this.data.tree.clusters[frame.send[0]].variables : [])
      marks[v] = "working";
    if (variable != null) marks[variable] = "active";
    if (frame.undecided) tags[variable] = "?";
    for (const v of frame.pending ?? []) tags[v] = "?";
    this.graph.show({
      layout: this.data.layout,
      nodes: this.nodes,
      roles: this.roles,
      edges: this.plainEdges,
      marks,
      tags,
    });
    const isFresh = (from, to) =>
      frame.kind === "belief" && frame.arcs.some(([a, b]) => a === from && b === to);
    this.graph.showMessages(
      [...arcs.values()].map((each) => ({ ...each, isFresh: isFresh(each.from, each.to) })),
      milliseconds,
    );
  }

  showTree({ values, variable, messages, frame }) {
    const subtree = new Set(this.data.subtrees[variable] ?? []);
    const inspected = this.inspected?.subject;
    this.tree.show({
      markOf: (c) =>
        [
          subtree.has(c) && "subtree",
          frame.send?.[0] === c && "sender",
          inspected?.includes(c) && "inspected",
        ]
          .filter(Boolean)
          .join(" "),
      statusOf: (key) => messages.get(key)?.status ?? "unsent",
      fixedValue: (v) => ({
        text: `${this.nodes[v].name} = ${this.stateOf(v, values)}`,
        style: `${this.roles[v]} ${v === variable ? "changing" : ""}`,
      }),
    });
  }

  subjectInHand() {
    const { frame, variable } = this.player.timeline.moment;
    return frame.send ?? [this.data.subtrees[variable]?.[0] ?? 0];
  }

  inspect(subject, page) {
    const { moment } = this.player.timeline;
    const message = moment.messages.get(subject.join(" "));
    this.player.pause();
    this.inspected = {
      subject,
      warning: subject.length > 1 && WARNINGS[message?.status ?? "unsent"],
    };
    this.send("inspect", {
      token: this.data.token,
      values: message?.values ?? moment.values,
      subject,
      page,
    });
    this.showTree(moment);
  }

  showInspected() {
    if (
      !this.inspected ||
      !this.data.details ||
      this.unanswered.some(({ name }) => name === "inspect")
    )
      return;
    this.details.hidden = false;
    showDetails(this.details, this.data.details, this.inspected.warning, {
      onTurn: (page) => this.inspect(this.inspected.subject, page),
      onClose: () => this.showMoment(false),
    });
    this.showSum();
  }

  light(variable) {
    this.lightAll(variable == null ? [] : [variable]);
    this.tree.light(variable);
  }

  lightAll(variables) {
    this.graph.light(variables);
    this.estimates.light(variables);
  }

  find(variable) {
    this.light(variable);
    this.graph.reveal(variable);
    this.estimates.reveal(variable);
    const holds = ({ variables, fixed }) =>
      variables.includes(variable) || fixed.includes(variable);
    const cluster = this.data.tree.clusters.findIndex(holds);
    if (cluster >= 0) this.tree.reveal([cluster], 400);
  }
}

export default component(StepPage);
