// The forms of one network, as export/graph.py has them. Each gives a graph's edges, marks and legend.

import { isVirtual } from "./virtual_children.js";

const UNCUT = "An uncertain finding (?) fixes only a child that is on no loop, so it cuts none.";
const BASIC = ["evidence", "cutset", "summed"];

/** `picture` has the graph, its marriages, the roles and the stop. */
export function graphForm(form, picture) {
  const shown = FORMS[form](picture);
  // The first lessons have no cutset yet, and their readers do not know the word.
  if (!picture.roles.includes("cutset"))
    shown.legend = shown.legend.filter((key) => key !== "cutset");
  if (picture.graph.nodes.some(isVirtual)) {
    shown.legend = [...shown.legend, "virtual"];
    // The first clause still says what the form is.
    if (["directed", "moral"].includes(form))
      shown.caption = `${shown.caption.split(/[.:]/)[0]}. ${UNCUT}`;
  }
  const { loop } = picture.stop;
  return loop && form !== "induced" ? withLoop(shown, loop, picture.roles) : shown;
}

/** The graph at the last of these frames, which are those of figures/construction.py. */
export function frameForm(graph, roles, frames) {
  const frame = frames.at(-1);
  const kinds = new Set(frames.map(({ kind }) => kind));
  const order = frames.filter(({ kind }) => kind === "eliminate").map(({ variable }) => variable);
  const gone = new Set(frame.kind === "eliminate" ? order.slice(0, -1) : []);
  const isOut = (v) => kinds.has("remove") && roles[v] !== "summed";
  const edges = [
    ...arcs(graph, () => (kinds.has("moral") ? "link" : "arc")),
    ...frames.flatMap(({ kind, added }) =>
      added.map(([from, to]) => ({ from, to, style: kind === "eliminate" ? "fill" : "marriage" })),
    ),
  ].filter(({ from, to }) => !isOut(from) && !isOut(to));
  for (const edge of edges) if (gone.has(edge.from) || gone.has(edge.to)) edge.style += " cut";
  const shown = {
    edges,
    marks: roles.map((_, v) => (isOut(v) || gone.has(v) ? "faded" : "")),
    tags: turnTags(order),
    legend: [...BASIC, "marriage"],
  };
  const fill = edges.some(({ style }) => style.startsWith("fill")) ? ["fill"] : [];
  if (order.length) shown.legend = ["order", "marriage", ...fill];
  if (frame.variable === null) return shown;
  const style = frame.kind === "marry" ? "family" : "lifting";
  if (style === "lifting") {
    for (const v of frame.others) shown.marks[v] = "neighbour";
    shown.marks[frame.variable] = "active";
    shown.legend = ["eliminating", "neighbour", "marriage", ...fill];
  }
  return { ...shown, patch: { style, centre: frame.variable, others: frame.others } };
}

const turnTags = (order) => Object.fromEntries(order.map((v, k) => [v, String(k + 1)]));

const FORMS = {
  directed: ({ graph }) => ({
    edges: arcs(graph, () => "arc"),
    legend: BASIC,
    caption:
      "A loop is a cycle once directions are ignored. Fixing a variable cuts every loop through it, unless both of the loop's arcs point into it.",
  }),

  moral(picture) {
    const isFixed = (v) => picture.roles[v] !== "summed";
    return {
      edges: moralEdges(picture, (a, b) => (isFixed(a) || isFixed(b) ? "cut" : "")),
      legend: [...BASIC, "marriage"],
      caption:
        "The moral graph joins all variables that share a table: it marries each child's parents and drops the directions. Fixed variables take their edges with them.",
    };
  },

  /** An exercise's order, on which it draws the fill-in edges itself. */
  induced(picture) {
    const { roles, stop } = picture;
    return {
      edges: moralEdges(picture, () => "").filter(
        ({ from, to }) => roles[from] === "summed" && roles[to] === "summed",
      ),
      marks: roles.map((role) => (role === "summed" ? "" : "faded")),
      tags: turnTags(stop.elimination.map(([v]) => v)),
      legend: [...BASIC, "marriage", "fill"],
    };
  },

  conditioned: ({ graph, stop }) => ({
    edges: arcs(graph, () => "arc"),
    split: true,
    legend: BASIC,
    caption: `Each child of a fixed variable gets its own copy, which cuts the arcs that leave it. ${
      stop.loopsLeft
        ? "Arcs that point into it stay joined."
        : "No loop is left: this is a polytree, where exact inference is easy."
    }`,
  }),
};

function arcs(graph, styleOf) {
  return graph.arcs.map(([from, to]) => ({ from, to, isArc: true, style: styleOf(from, to) }));
}

function moralEdges({ graph, marriages }, extra) {
  const married = marriages.map(([from, to]) => ({
    from,
    to,
    style: `marriage ${extra(from, to)}`,
  }));
  return [...married, ...arcs(graph, (from, to) => `link ${extra(from, to)}`)];
}

function withLoop(shown, { variables, sinks, arcs: marked = [] }, roles) {
  const next = new Map(variables.map((v, k) => [v, variables[(k + 1) % variables.length]]));
  const isOnLoop = ({ from, to, isArc }) =>
    isArc &&
    (next.get(from) === to ||
      next.get(to) === from ||
      marked.some(([a, b]) => a === from && b === to));
  // A fixed sink's table is what holds the loop together.
  const held = shown.split
    ? variables.findIndex((v) => sinks.includes(v) && roles[v] !== "summed")
    : -1;
  const centre = variables[held];
  return {
    ...shown,
    patch:
      held < 0
        ? null
        : { style: "family", centre, others: [variables.at(held - 1), next.get(centre)] },
    edges: shown.edges.map((edge) => (isOnLoop(edge) ? { ...edge, style: "arc loop" } : edge)),
    marks: Object.fromEntries(sinks.map((v) => [v, "sink"])),
    tags: Object.fromEntries(sinks.map((v) => [v, "sink"])),
    legend: [...shown.legend, "loop"],
  };
}
