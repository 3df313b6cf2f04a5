// The Step page: the network and the cluster tree, as the player's current frame leaves them.

import { showBoard, showDetails } from "../player/board.js";
import { Choice, button, html, replace } from "../core/dom.js";
import { EstimateBars } from "../player/estimate_bars.js";
import { GraphView } from "../graph/graph_view.js";
import { Legend } from "../graph/legend.js";
import { Page, component, rolesOf } from "../core/page.js";
import { Player } from "../player/player.js";
import { Search } from "../core/search.js";
import { TreeView } from "../tree/tree_view.js";
import { TupleMap } from "../player/tuple_map.js";

const MODES = { cutset: "Cutset sampling", gibbs: "Gibbs", conditioning: "Conditioning" };
const SCHEDULES = { theorem: "Theorem 3.6", plain: "Plain" };
const SCHEDULE_MEANINGS = {
  theorem: "Messages in this sample when all that still hold are reused",
  plain: "Messages in this sample with a full inward pass for every candidate value (Figure 3)",
};
const WARNINGS = {
  stale: "This message is stale: it was computed under earlier values.",
  unsent: "Not sent yet. This is what it would be now.",
};

class StepPage extends Page {
  constructor() {
    super("step-page");
    Object.assign(this, { side: "tree", inspected: null });
    this.player = new Player(this);
    this.graph = new GraphView("Network", { onHover: (v) => this.light(v) });
    this.tree = new TreeView("Cluster tree", {
      onHover: (variables) => this.lightAll(variables),
      onPick: (subject) => this.inspect(subject, 0),
      onFit: () => {
        this.followingLabel.hidden = this.tree.isReadableWhole;
      },
      onResize: () => this.follow(this.player.timeline?.moment.frame, 0),
    });
    this.map = new TupleMap();
    this.estimates = new EstimateBars((v) => this.light(v));
    this.search = new Search((v) => this.find(v));
    const setMode = (change) =>
      this.send("set_mode", { mode: this.data.mode, schedule: this.data.schedule, ...change });
    this.modes = new Choice("Algorithm", MODES, (mode) => setMode({ mode }));
    this.schedules = new Choice("Message schedule", SCHEDULES, (schedule) => setMode({ schedule }));
    this.sides = new Choice(
      "Beside the network",
      { tree: "Cluster tree", map: "Map of tuples" },
      (side) => this.showSide(side),
    );
    this.following = html("input", { type: "checkbox", checked: true });
    this.followingLabel = html("label", { class: "bar following" }, this.following, "follow");
    [this.graphLegend, this.treeLegend] = [new Legend(), new Legend()];
    this.treeFooter = html(
      "div",
      { class: "bar footer" },
      this.treeLegend.element,
      this.followingLabel,
    );
    this.scheduleBar = html(
      "div",
      { class: "bar" },
      html("span", { class: "hint" }, "Messages"),
      this.schedules.element,
    );
    this.details = html("section", {
      class: "panel details",
      "aria-label": "Details",
      hidden: true,
    });
    this.remark = html("p", { class: "remark" });
    this.obstacle = html("p", { class: "obstacle", role: "status" });
    this.pseudocode = html("section", { class: "panel pseudocode", "aria-label": "Pseudocode" });
    this.narration = html("p", { class: "narration", role: "status" });
    this.board = html("div", { class: "board" });
    this.progress = html("strong", { class: "progress" });
    this.numbersButton = button("Numbers", () => this.inspect(this.subjectInHand(), 0), {
      title: "The whole formula and table. Or click any message or cluster",
    });
    this.treeFooter.append(this.numbersButton);
    this.sidePane = html(
      "div",
      { class: "pane right" },
      this.tree.element,
      this.map.element,
      this.remark,
      this.treeFooter,
    );
    this.stage = html(
      "div",
      { class: "panes" },
      html("div", { class: "pane" }, this.graph.element, this.graphLegend.element, this.details),
      this.sidePane,
    );
    this.desk = html(
      "div",
      { class: "desk" },
      this.pseudocode,
      html("section", { class: "panel grow" }, this.narration, this.board),
      this.estimates.element,
    );
    this.element.append(
      html(
        "div",
        { class: "bar wrapping modes" },
        this.modes.element,
        this.search.element,
        html("span", { class: "grow" }),
        this.scheduleBar,
        this.sides.element,
      ),
      this.obstacle,
      this.stage,
      this.desk,
      this.player.element,
    );
    this.player.scrubber.after(this.progress);
    const moment = (picture) => () => {
      this.player.pause();
      return { picture, position: this.player.timeline.position };
    };
    this.offerExport(this.graph.element, "animation", moment("steps"));
    this.offerExport(this.tree.element, "cluster tree", moment("steps"));
    this.offerExport(this.map.element, "map of tuples", moment("map"));
  }

  update() {
    const { data } = this;
    this.modes.show(data.mode);
    this.schedules.show(data.schedule);
    this.search.show(data.graph.nodes);
    this.obstacle.textContent = data.obstacle ?? "";
    this.obstacle.hidden = !data.obstacle;
    for (const part of [this.stage, this.desk, this.player.element, this.sides.element])
      part.hidden = Boolean(data.obstacle);
    this.scheduleBar.hidden =
      Boolean(data.obstacle) || data.mode !== "cutset" || !data.cutset.length;
    if (data.obstacle) return this.player.pause();
    if (data.token !== this.player.token) this.setStage();
    this.player.receive(data, data.map && ((values) => this.map.cellOf(values)));
    return this.showInspected();
  }

  get view() {
    const { mode, schedule, obstacle } = this.data;
    return { mode, schedule, side: this.side, ...(!obstacle && this.player.place) };
  }

  /** Set up for a new run, keeping whatever it shares with the last, so that no zoom is lost. */
  setStage() {
    const { graph, cutset, tree, exact, map, mode, pseudocode } = this.data;
    this.inspected = null;
    this.side = this.data.cue?.side ?? this.side;
    this.roles = rolesOf(graph.nodes, cutset);
    this.nodes = graph.nodes;
    this.plainEdges = graph.arcs.map(([from, to]) => ({ from, to, style: "arc" }));
    const signature = JSON.stringify([graph, tree, exact, map, mode]);
    if (signature !== this.signature) {
      this.tree.setTree(tree);
      this.estimates.build(graph.nodes, exact);
      if (map) this.map.build(map, graph.nodes, mode !== "conditioning");
    }
    this.signature = signature;
    const [title, lines] = pseudocode;
    this.lines = lines.map(([name, depth, text]) =>
      html("li", { "data-line": name, class: depth ? "inner" : null }, text),
    );
    replace(this.pseudocode, html("h2", {}, title), html("ol", {}, this.lines));
    this.graphLegend.show(
      mode === "gibbs"
        ? ["evidence", "active", "blanket"]
        : ["evidence", "cutset", "summed", "working"],
    );
    this.treeLegend.show([...(mode === "cutset" ? ["subtree"] : []), "fresh", "held", "stale"]);
    this.showSide(this.side);
  }

  showSide(wanted) {
    const { map, tree, remark } = this.data;
    const available = { tree: tree.clusters.length > 0, map: Boolean(map) };
    const side = available[wanted]
      ? wanted
      : Object.keys(available).find((each) => available[each]);
    this.side = wanted;
    for (const [name, each] of this.sides.buttons) each.disabled = !available[name];
    this.sides.buttons.get("map").title = map ? "" : "Only for a cutset of at most 1,024 tuples";
    this.sides.show(side);
    this.tree.element.hidden = this.treeFooter.hidden = side !== "tree";
    this.map.element.hidden = side !== "map";
    this.remark.textContent = remark;
    this.remark.hidden = !remark;
    this.sidePane.hidden = !side && !remark;
  }

  showMoment(isStep) {
    const { moment } = this.player.timeline;
    const { frame } = moment;
    this.inspected = null;
    this.details.hidden = true;
    this.element.dataset.kind = frame.kind;
    this.narration.textContent = this.narration.title = frame.text;
    this.progress.textContent = `${this.data.mode === "conditioning" ? "Tuple" : "Sample"} ${frame.sample.toLocaleString("en")}`;
    for (const line of this.lines)
      line.setAttribute("aria-current", line.dataset.line === frame.line);
    for (const [name, each] of this.schedules.buttons) {
      replace(
        each,
        `${SCHEDULES[name]}: `,
        html("strong", { "data-count": name }, (moment.counts?.[name] ?? 0).toLocaleString("en")),
      );
      each.title = SCHEDULE_MEANINGS[name];
    }
    showBoard(this.board, moment.board);
    this.estimates.show(moment.estimates);
    if (this.data.map) this.map.show(moment);
    this.showGraph(moment);
    this.showTree(moment);
    const milliseconds = Math.min(this.player.milliseconds * 0.6, 1100);
    this.follow(frame, milliseconds / 2);
    if (frame.send && isStep) this.tree.carry(frame.send, milliseconds);
  }

  follow(frame, milliseconds) {
    if (frame?.send && this.following.checked && !this.tree.isReadableWhole)
      this.tree.reveal(frame.send, milliseconds);
  }

  stateOf(v, values) {
    return this.nodes[v].states[this.nodes[v].observed ?? values[v]];
  }

  showGraph({ values, variable, blanket, frame }) {
    const marks = Object.fromEntries(blanket.map((v) => [v, "blanket"]));
    for (const v of frame.send ? this.data.tree.clusters[frame.send[0]].variables : [])
      marks[v] = "working";
    if (variable != null) marks[variable] = "active";
    const fixed = this.roles.flatMap((role, v) => (role === "summed" ? [] : [v]));
    const tags = Object.fromEntries(fixed.map((v) => [v, this.stateOf(v, values)]));
    this.graph.show({
      layout: this.data.layout,
      nodes: this.nodes,
      roles: this.roles,
      edges: this.plainEdges,
      marks,
      tags,
    });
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
