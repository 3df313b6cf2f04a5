// What an exercise shows: its graph with a counterexample drawn in, and its tables.

import { html } from "../core/dom.js";
import { graphForm } from "../graph/graph_forms.js";
import { rolesOf } from "../core/page.js";

/** A scene for GraphView, with its legend. `picture` is a Picture of teaching/exercises/exercise.py. */
export function graphPicture({ graph, marriages }, { form, cutset, loop, order, fill, marked }) {
  const roles = rolesOf(graph.nodes, cutset);
  const stop = { loop, elimination: order.map((v) => [v, 0, []]) };
  const { caption, ...shown } = graphForm(form, { graph, marriages, roles, stop, turn: Infinity });
  const scene = { ...shown, nodes: graph.nodes, roles, marks: { ...shown.marks } };
  if (form === "induced") return withElimination(scene, order, fill, marked);
  for (const v of marked) scene.marks[v] = "active";
  return marked.length ? { ...scene, legend: [...scene.legend, "active"] } : scene;
}

/** With a `group` in which the elimination is stuck, all else fades. */
function withElimination(scene, order, fill, group) {
  const edges = [...scene.edges, ...fill.map(([from, to]) => ({ from, to, style: "fill" }))];
  for (const v of group.length ? order : []) scene.marks[v] = "faded";
  for (const v of group) scene.marks[v] = "sink";
  const isAside = ({ from, to }) =>
    group.length > 0 && !(group.includes(from) && group.includes(to));
  return {
    ...scene,
    edges: edges.map((edge) => (isAside(edge) ? { ...edge, style: `${edge.style} cut` } : edge)),
  };
}

export function probabilityTable({ title, header, rows, keys }) {
  const cell = (text, k) => html(k < keys ? "th" : "td", {}, text);
  return html(
    "table",
    {},
    html("caption", {}, title),
    html(
      "thead",
      {},
      html(
        "tr",
        {},
        header.map((text) => html("th", {}, text)),
      ),
    ),
    html(
      "tbody",
      {},
      rows.map((row) => html("tr", {}, row.map(cell))),
    ),
  );
}
