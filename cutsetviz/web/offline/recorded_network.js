import networkPage from "../pages/network_page.js";
import { StandIn } from "./stand_in.js";

const LEAST_WIDTH = 540;

export class RecordedNetwork extends StandIn {
  component = networkPage;
  sheets = "network_page";
  observed = this.recorded.graph.nodes.map((node) => node.observed);

  operations = {
    observe: ({ name, state }) => {
      const wanted = this.recorded.graph.nodes.map((node, v) => {
        if (node.name !== name) return this.observed[v];
        return state === null ? null : node.states.indexOf(state);
      });
      const answer = this.recorded.answers[wanted];
      if (typeof answer === "string") this.editor.refusal = { text: answer };
      else Object.assign(this, { observed: wanted, answer });
    },
  };

  get data() {
    const { answers, graph, ...data } = this.recorded;
    const nodes = graph.nodes.map((node, v) => ({ ...node, observed: this.observed[v] }));
    return { ...data, ...this.answer, graph: { ...graph, nodes }, structure: "", table: null };
  }

  /** The page is an editor, and all editing needs Python. What is left is to look and to observe. */
  adapt(page) {
    const { editor } = page;
    const mayObserve = Boolean(this.recorded.answers);
    this.editor = editor;
    for (const tool of Object.values(page.tools)) tool.remove();
    Object.assign(editor.view, { onNudge: null, onDoubt: null, doubleTap: null, grab: null });
    editor.view.onMiss = () => editor.select(null);
    editor.press = (event) => event.key === "Escape" && editor.select(null);
    if (!mayObserve) editor.toggleFinding = (node) => editor.select({ name: node.name }, true);
    // On a phone the cards shrink, rather than give up the bars that the lessons speak of.
    const { camera } = editor.view;
    const magnify = camera.magnify.bind(camera);
    camera.magnify = (wanted) => magnify(Math.min(wanted, camera.size[0] / LEAST_WIDTH));
    const { inspector } = editor;
    const inspect = inspector.show.bind(inspector);
    inspector.show = (node) => {
      inspect(node, []);
      for (const state of inspector.element.querySelectorAll(".state"))
        state.disabled = !mayObserve;
    };
    page.advice = () => {
      if (!mayObserve) return "Click a variable for its posterior.";
      const hasBars = editor.view.level.form === "card";
      return `Click a ${hasBars ? "state" : "variable"} to observe it.`;
    };
    page.update();
  }
}
