// The Exercises page. The server checks every answer, and sends a solution only when asked.

import { Choice, button, html, iconButton, replace } from "../core/dom.js";
import { graphPicture, probabilityTable } from "./exercise_pictures.js";
import { GraphView } from "../graph/graph_view.js";
import { Legend } from "../graph/legend.js";
import { Page, component } from "../core/page.js";
import { TreeView } from "../tree/tree_view.js";

const KINDS = {
  loop: "Loop-cutset?",
  smallest: "Smallest",
  width: "Width",
  messages: "Messages",
  conditional: "Conditional",
};
const SOURCES = { generated: "Generated", current: "Your network" };
const OUTCOMES = { right: "✓ Right.", wrong: "✗ Not right.", solution: "Solution." };
const FIELDS = { width: ["Width", "numeric"], conditional: ["Probability", "text"] };

class ExercisesPage extends Page {
  constructor() {
    super("exercises-page");
    this.picks = new Set();
    this.kinds = new Choice("Kind of exercise", KINDS, (kind) => this.choose({ kind }));
    this.sources = new Choice("Network", SOURCES, (source) => this.choose({ source }));
    this.number = html("input", {
      type: "number",
      "aria-label": "Set number",
      onchange: () => this.turnTo(this.number.valueAsNumber),
    });
    this.graph = new GraphView("Graph", {
      onPick: (v) => this.pickVariable(v),
      onHover: (v) => this.tree.light(v),
    });
    this.tree = new TreeView("Cluster tree", {
      onPick: (subject) => subject.length === 2 && this.toggle(subject.join(" ")),
      onHover: (variables) => this.graph.light(variables),
    });
    [this.graphLegend, this.treeLegend] = [new Legend(), new Legend(["stale", "held"])];
    this.chips = html("div", {
      class: "bar wrapping chips",
      role: "group",
      "aria-label": "Messages",
    });
    this.treePane = html(
      "div",
      { class: "pane tree" },
      this.tree.element,
      this.chips,
      this.treeLegend.element,
    );
    this.tables = html("div", { class: "pane tables" });
    this.question = html("p", { class: "question" });
    this.feedback = html("div", { class: "feedback", role: "status" });
    this.obstacle = html("p", { class: "obstacle", role: "alert" });
    this.work = html(
      "div",
      { class: "work" },
      this.question,
      html(
        "div",
        { class: "panes" },
        html("div", { class: "pane" }, this.graph.element, this.graphLegend.element),
        this.treePane,
        this.tables,
      ),
      this.feedback,
    );
    const by = (change) => () => this.turnTo(this.choice.number + change);
    this.previous = iconButton("back", "Previous set", by(-1));
    this.next = iconButton("forward", "Next set", by(1));
    const print = (label, isKey) =>
      this.can("exercise_print") &&
      button(label, () => this.print(isKey), {
        class: "minor",
        title: "This set of five exercises, as a PDF",
      });
    this.element.append(
      html(
        "div",
        { class: "bar wrapping" },
        this.kinds.element,
        html("span", { class: "grow" }),
        this.can("exercise_choose", { source: "current" }) && this.sources.element,
        html("span", { class: "set" }, "Set"),
        this.previous,
        this.number,
        this.next,
      ),
      this.work,
      this.obstacle,
      html(
        "div",
        { class: "bar" },
        this.buildAnswerBar(),
        html("span", { class: "grow" }),
        print("Worksheet", false),
        print("Answer key", true),
      ),
    );
  }

  buildAnswerBar() {
    this.yesOrNo = html(
      "div",
      { class: "bar" },
      button("Yes", () => this.answer(true), { class: "primary" }),
      button("No", () => this.answer(false), { class: "primary" }),
    );
    this.fieldName = html("span");
    this.field = html("input", {
      autocomplete: "off",
      maxlength: 40,
      oninput: () => this.resume(),
      onkeydown: (event) => event.key === "Enter" && this.submit(),
    });
    this.typed = html("label", { class: "bar" }, this.fieldName, this.field);
    this.picked = html("span", { class: "picked" });
    this.check = button("Check", () => this.submit(), { class: "primary" });
    this.retry = button("Try again", () => this.resume());
    const reveal = button("Show solution", () => this.ask("exercise_reveal"));
    this.answerBar = html(
      "div",
      { class: "bar answer" },
      this.yesOrNo,
      this.typed,
      this.check,
      this.retry,
      reveal,
      this.picked,
    );
    return this.answerBar;
  }

  get view() {
    const { kind, source, number } = this.choice;
    return { exercise: kind, source, number };
  }

  get choice() {
    return (
      this.unanswered.findLast(({ name }) => name === "exercise_choose")?.details ??
      this.data.choice
    );
  }

  /** What the server last said, unless the student has gone on working since. */
  get response() {
    return this.isResumed || this.unanswered.some(({ details }) => "token" in details)
      ? null
      : this.data.response;
  }

  choose(change) {
    this.send("exercise_choose", { ...this.choice, ...change });
    this.update();
  }

  turnTo(number) {
    const { smallestNumber, largestNumber } = this.data;
    if (Number.isSafeInteger(number))
      this.choose({ number: Math.min(Math.max(number, smallestNumber), largestNumber) });
    this.number.value = this.choice.number;
  }

  pickVariable(variable) {
    if (
      this.data.choice.kind === "smallest" &&
      this.data.exercise.graph.nodes[variable].observed == null
    )
      this.toggle(variable);
  }

  toggle(pick) {
    if (!this.picks.delete(pick)) this.picks.add(pick);
    this.resume();
  }

  resume() {
    this.isResumed = true;
    this.update();
  }

  submit() {
    const { kind } = this.data.choice;
    if (kind in FIELDS) this.answer(this.field.value);
    else
      this.answer(
        [...this.picks].map((pick) => (kind === "messages" ? pick.split(" ").map(Number) : pick)),
      );
  }

  answer(answer) {
    this.ask("exercise_answer", { answer });
  }

  ask(name, details = {}) {
    this.isResumed = false;
    this.send(name, { token: this.data.token, ...details });
  }

  print(isKey) {
    this.isPrinting = true;
    this.send("exercise_print", { is_key: isKey });
  }

  update() {
    const { exercise, obstacle, token, file } = this.data;
    this.kinds.show(this.choice.kind);
    this.sources.show(this.choice.source);
    this.previous.disabled = this.choice.number <= this.data.smallestNumber;
    this.next.disabled = this.choice.number >= this.data.largestNumber;
    if (this.shownNumber !== this.choice.number)
      this.number.value = this.shownNumber = this.choice.number;
    this.obstacle.textContent = obstacle ?? "";
    this.obstacle.hidden = Boolean(exercise);
    this.work.hidden = this.answerBar.hidden = !exercise;
    if (file && this.isPrinting) this.download(file);
    if (!exercise) return;
    if (token !== this.token) this.begin();
    this.showPictures();
    this.showAnswerBar();
    this.showFeedback();
  }

  begin() {
    const { exercise, token, choice } = this.data;
    Object.assign(this, { token, values: exercise.values, picks: new Set(), isResumed: false });
    this.element.dataset.kind = choice.kind;
    this.field.value = "";
    this.question.textContent = exercise.question;
    this.treePane.hidden = !exercise.tree;
    this.tables.hidden = !exercise.tables;
    this.tree.setTree(exercise.tree ?? { clusters: [], edges: [] });
    this.messageChips = (exercise.messages ?? []).map(([from, to]) => [
      `${from} ${to}`,
      button(`${from + 1}→${to + 1}`, () => this.toggle(`${from} ${to}`)),
    ]);
    replace(
      this.chips,
      this.messageChips.map(([, chip]) => chip),
    );
    replace(this.tables, (exercise.tables ?? []).map(probabilityTable));
  }

  showPictures() {
    const { exercise, choice, token } = this.data;
    const own =
      choice.kind === "smallest"
        ? { ...exercise.picture, cutset: [...this.picks] }
        : exercise.picture;
    const picture = this.response?.picture ?? own;
    const { legend, ...scene } = graphPicture(exercise, picture);
    this.graph.show({ layout: token, ...scene });
    this.graphLegend.show(legend);
    const pointsAtSome = Object.keys(picture.messages).length > 0;
    this.tree.show({
      markOf: (c) => (picture.clusters.includes(c) ? "subtree" : ""),
      statusOf: (key) =>
        picture.messages[key] ??
        `${this.picks.has(key) ? "stale" : "held"} ${pointsAtSome ? "aside" : ""}`,
      fixedValue: (v) => ({
        text: this.values[v],
        style: `${scene.roles[v]} ${picture.marked.includes(v) ? "changing" : ""}`,
      }),
    });
    for (const [key, chip] of this.messageChips)
      chip.setAttribute("aria-pressed", this.picks.has(key));
  }

  showAnswerBar() {
    const { kind } = this.data.choice;
    this.yesOrNo.hidden = kind !== "loop";
    this.check.hidden = kind === "loop";
    this.retry.hidden = !this.response?.picture;
    this.typed.hidden = !(kind in FIELDS);
    [this.fieldName.textContent, this.field.inputMode] = FIELDS[kind] ?? ["", "text"];
    this.field.setAttribute("aria-invalid", this.response?.outcome === "unreadable");
    const names = () =>
      [...this.picks].sort((a, b) => a - b).map((v) => this.data.exercise.graph.nodes[v].name);
    const prompts = {
      smallest: () =>
        this.picks.size ? `Your set: {${names().join(", ")}}` : "Click variables to choose them.",
      messages: () => "Click the arrows, or their buttons.",
    };
    this.picked.textContent = prompts[kind]?.() ?? "";
  }

  showFeedback() {
    const {
      outcome = "reminder",
      text = this.data.exercise.reminder,
      working = [],
    } = this.response ?? {};
    this.feedback.dataset.outcome = outcome;
    const lead = OUTCOMES[outcome] && html("strong", {}, `${OUTCOMES[outcome]} `);
    replace(
      this.feedback,
      html("p", {}, lead, text),
      working.map((line) => html("p", { class: "working" }, line)),
    );
  }

  download({ name, base64 }) {
    this.isPrinting = false;
    html("a", { download: name, href: `data:application/pdf;base64,${base64}` }).click();
  }
}

export default component(ExercisesPage);
