// "Build the tree" on the Cutsets page. The frames of one order come whole, so playing never waits.

import LOOK from "../../figures/look.json" with { type: "json" };
import { Choice, button, html, iconButton, replace } from "../core/dom.js";
import { frameForm } from "../graph/graph_forms.js";
import { GrowingTree } from "../tree/growing_tree.js";

const FRAME_MILLISECONDS = LOOK.frameMilliseconds;
const LIFT_MILLISECONDS = 1100;
// A long construction plays faster, so as to end within about this time.
const LONGEST_PLAY = 90_000;
const MOST_ROOMY_LETTERS = 48;
const PHASES = { marry: "1 Marry parents", remove: "2 Take out fixed", eliminate: "3 Sum out" };
const PHASE_OF = { moral: "marry" };
const STEPS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

export class TreeBuilder {
  constructor(page) {
    Object.assign(this, { page, turn: 0, timer: null, clicked: null });
    const light = (variables) => page.graph.light(variables);
    this.own = new GrowingTree("growing-tree", "The tree so far", light);
    this.best = new GrowingTree("best-tree", "The best tree found", light);
    this.table = html("div", { class: "shared-table scrolling", "data-part": "shared-table" });
    this.element = html(
      "div",
      { class: "builder" },
      this.table,
      this.own.element,
      this.best.element,
    );
    this.sky = html("div", { class: "sky", "aria-hidden": "true" });
    this.narration = html("p", { class: "telling", role: "status", "data-part": "narration" });
    this.hint = html("span", { class: "grow" });
    this.reset = button("Back to the best order", () => this.order([]));
    this.invitation = html(
      "div",
      { class: "bar caption own-order", "data-part": "own-order" },
      this.hint,
      this.reset,
    );
    this.transport = this.buildTransport();
    for (const type of ["keydown", "keyup"]) {
      const listener = (event) => {
        if (window.cutsetvizPage === page) this.press(event);
        else document.removeEventListener(type, listener, true);
      };
      document.addEventListener(type, listener, true);
    }
  }

  buildTransport() {
    this.back = iconButton("back", "Back", () => this.goTo(this.position - 1));
    this.forward = iconButton("forward", "Forward", () => this.goTo(this.position + 1));
    this.playButton = button("Play", () => this.togglePlaying(), { class: "primary play" });
    this.scrubber = html("input", {
      type: "range",
      class: "grow",
      min: 0,
      "aria-label": "Position in the construction",
      oninput: () => this.goTo(this.scrubber.valueAsNumber, false),
    });
    this.phases = new Choice("Stage", PHASES, (phase) => this.goTo(this.startOf(phase)));
    this.phases.element.dataset.part = "stages";
    return html(
      "div",
      { class: "bar wrapping", "data-part": "transport" },
      [this.back, this.playButton, this.forward],
      [this.scrubber, this.phases.element],
    );
  }

  get scene() {
    return this.page.data.build;
  }

  get last() {
    return this.scene.frames.length - 1;
  }

  get position() {
    return Math.min(this.turn, this.last);
  }

  startOf(phase) {
    return this.scene.frames.findIndex(({ kind }) => (PHASE_OF[kind] ?? kind) === phase);
  }

  goTo(turn, mayLift = true) {
    this.pause();
    this.move(Math.min(Math.max(turn, 0), this.last), mayLift);
  }

  move(turn, mayLift) {
    this.isLifting = mayLift && turn > this.position;
    // Whoever is at the end stays there when the cutset changes.
    this.turn = turn === this.last ? Infinity : turn;
    this.own.land();
    this.page.update();
  }

  get pace() {
    return Math.min(FRAME_MILLISECONDS, LONGEST_PLAY / this.last);
  }

  togglePlaying() {
    if (this.timer) return this.goTo(this.position);
    const advance = () => {
      if (!this.transport.isConnected) return this.pause();
      const turn = this.position === this.last ? 0 : this.position + 1;
      const wait =
        this.scene.frames[turn].kind === "eliminate" ? this.pace : 2 * FRAME_MILLISECONDS;
      this.timer = turn < this.last ? setTimeout(advance, wait) : null;
      return this.move(turn, true);
    };
    return advance();
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
  }

  /** A clicker works wherever the focus is. Other keys are left to a control that has a use for them. */
  press(event) {
    const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
    const isOurs = (key === " " || key in STEPS) && !(ctrlKey || metaKey || altKey || shiftKey);
    if (!isOurs || this.page.form !== "build" || !this.transport.isConnected) return;
    const [target] = event.composedPath();
    const fields = "input, textarea, [role=slider], .node";
    const users = key.startsWith("Page") ? "textarea" : key === " " ? `button, ${fields}` : fields;
    if (target !== this.scrubber && target.matches?.(`[role=dialog] *, ${users}`)) return;
    event.preventDefault();
    if (event.type === "keyup") return;
    if (key === " ") this.togglePlaying();
    else this.goTo(this.position + STEPS[key]);
  }

  /** Sum this variable out next, or go back to its turn. From the finished tree, begin afresh. */
  pick(variable) {
    const { frames } = this.scene;
    const turn = frames.findIndex(
      (each) => each.kind === "eliminate" && each.variable === variable,
    );
    if (turn < 0) return;
    const { done } = this;
    if (done.includes(variable)) {
      if (!this.clicked) this.goTo(turn);
    } else if (this.mayOrder) this.order([...done, variable]);
  }

  /** The variables that a click would leave before the one clicked. */
  get done() {
    const told = this.position === this.last ? [] : this.scene.frames.slice(0, this.position + 1);
    return (
      this.clicked ?? told.filter(({ kind }) => kind === "eliminate").map((each) => each.variable)
    );
  }

  /** A recording holds only the beginnings of orders. */
  get mayOrder() {
    return this.page.can("order", { length: this.done.length + 1 });
  }

  invitationAt({ kind }) {
    if (!this.mayOrder)
      return this.page.can("order", { length: 1 })
        ? "Only the first few picks were recorded. Play the rest, to try another order."
        : "";
    if (!this.scene.best) return "Try an order of your own: click a variable to sum it out next.";
    return kind === "done"
      ? "Click a variable to begin another order."
      : "Click the variable to sum out next.";
  }

  order(order) {
    this.pause();
    this.clicked = order;
    this.page.send("order", { order });
  }

  /** Returns the graph's part of the frame, for the page to show before `show` is called. */
  frameOn(graph, roles) {
    if (this.clicked && !this.page.unanswered.some(({ name }) => name === "order")) {
      this.turn = this.startOf("eliminate") + this.clicked.length - 1;
      Object.assign(this, { isLifting: true, clicked: null });
    }
    return frameForm(graph, roles, this.scene.frames.slice(0, this.position + 1));
  }

  show(nodes) {
    const { scene, position } = this;
    const frame = scene.frames[position];
    this.narration.textContent = frame.text;
    this.transport.dataset.kind = frame.kind;
    this.scrubber.max = this.last;
    this.scrubber.value = position;
    [this.back.disabled, this.forward.disabled] = [position === 0, position === this.last];
    this.playButton.textContent = this.timer ? "Pause" : "Play";
    this.phases.show(PHASE_OF[frame.kind] ?? frame.kind);
    for (const [phase, each] of this.phases.buttons) each.disabled = this.startOf(phase) < 0;
    this.reset.hidden = !scene.best;
    this.hint.classList.toggle("refusal", Boolean(scene.refusal));
    this.hint.textContent = scene.refusal ?? this.invitationAt(frame);

    this.table.hidden = !frame.table;
    this.own.element.hidden = Boolean(frame.table);
    this.best.element.hidden = Boolean(frame.table) || !scene.best;
    if (frame.table) replace(this.table, sharedTable(frame.table));
    this.own.show(scene.best ? "This order" : "Cluster tree", scene, position, nodes, scene.best);
    if (scene.best) this.best.show("Best found", scene.best, Infinity, nodes, scene);
    if (this.isLifting && frame.kind === "eliminate") {
      const { glyphs } = this.page.graph;
      const lifted = [frame.variable, ...frame.others].map((v) => [
        nodes[v].name,
        glyphs[v]?.element,
      ]);
      const milliseconds = Math.min(LIFT_MILLISECONDS, this.timer ? 0.8 * this.pace : Infinity);
      if (lifted.every(([, element]) => element?.checkVisibility()))
        this.own.lift(lifted, this.sky, milliseconds);
    }
    this.isLifting = false;
  }

  light(variable) {
    for (const tree of [this.own, this.best]) tree.view.light(variable);
  }
}

function sharedTable({ title, child, parents, states, rows, more }) {
  const cell = (tag) => (text, k) => html(tag, { class: k < parents.length && "parent" }, text);
  const groups = [
    html("th", { class: "parent", colspan: parents.length }, "parents"),
    html("th", { colspan: states.length }, child),
  ];
  return html(
    "div",
    { class: [...parents, ...states].join("    ").length > MOST_ROOMY_LETTERS && "wide" },
    html("h2", {}, title),
    html(
      "table",
      {},
      html(
        "thead",
        {},
        html("tr", {}, groups),
        html("tr", {}, [...parents, ...states].map(cell("th"))),
      ),
      html(
        "tbody",
        {},
        rows.map((row) => html("tr", {}, row.map(cell("td")))),
      ),
    ),
    html("p", { class: "hint" }, more),
  );
}
