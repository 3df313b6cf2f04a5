// The four forms of one network on the Cutsets page. Each gives a graph's edges, marks and caption.

import { listing, plural } from "../core/text.js";

const BASIC = ["evidence", "cutset", "summed"];

export const FORM_NAMES = {
  directed: "Directed",
  moral: "Moral",
  induced: "Induced",
  conditioned: "Conditioned",
};

/** `picture` has the graph, its marriages, the roles, the stop, and `turn`: how many are eliminated. */
export function graphForm(form, picture) {
  const shown = FORMS[form](picture);
  return picture.stop.loop && form !== "induced" ? withLoop(shown, picture.stop.loop) : shown;
}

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

  induced(picture) {
    const { graph, roles, stop, turn } = picture;
    const done = stop.elimination.slice(0, turn);
    const current = turn < stop.elimination.length ? done.at(-1)?.[0] : undefined;
    const rank = new Map(done.map(([v], k) => [v, k]));
    const isGone = (v) => current !== undefined && rank.has(v) && v !== current;
    const extra = (a, b) => (isGone(a) || isGone(b) ? "cut" : "");
    const fills = done
      .flatMap(([, , ends]) => pairs(ends))
      .map(([from, to]) => ({ from, to, style: `fill ${extra(from, to)}` }));
    const edges = [...moralEdges(picture, extra), ...fills].filter(
      ({ from, to }) => roles[from] === "summed" && roles[to] === "summed",
    );
    const marks = graph.nodes.map((_, v) => (roles[v] !== "summed" || isGone(v) ? "faded" : ""));
    const neighbours = edges
      .flatMap(({ from, to }) => (from === current ? [to] : to === current ? [from] : []))
      .filter((v) => !isGone(v));
    for (const v of neighbours) marks[v] = "neighbour";
    if (current !== undefined) marks[current] = "active";
    const tags = Object.fromEntries(done.map(([v], k) => [v, String(k + 1)]));
    const caption =
      current === undefined
        ? inducedCaption(stop, turn, fills.length)
        : turnCaption(graph, done.at(-1), neighbours);
    return { edges, marks, tags, caption, legend: [...BASIC, "marriage", "fill"] };
  },

  conditioned: ({ graph, stop }) => ({
    edges: arcs(graph, () => "arc"),
    split: true,
    legend: BASIC,
    caption: `A fixed variable gives each child its own replica, as in Figure 1. ${
      stop.cutsLoops
        ? "No loop is left: this is a polytree, where exact inference is easy."
        : "Loops remain, so this is not a polytree; clusters deal with them."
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

function pairs(ends) {
  return Array.from({ length: ends.length / 2 }, (_, k) => [ends[2 * k], ends[2 * k + 1]]);
}

function inducedCaption(stop, turn, fillCount) {
  if (!stop.elimination.length) return "Every variable is fixed, so none is left to sum out.";
  if (turn === 0)
    return "Summing a variable out joins all its remaining neighbours. Step forward to see it done in min-fill order.";
  return `The induced graph: summing out in the numbered order adds ${plural(fillCount, "fill-in edge")}. The most neighbours that a variable has at its turn is the induced width: ${stop.width}.`;
}

function turnCaption(graph, [variable, count, ends], neighbours) {
  const { name } = graph.nodes[variable];
  if (!count) return `${name} has no neighbour left, so summing it out leaves a single number.`;
  const names = listing(neighbours.map((v) => graph.nodes[v].name));
  const joining = ends.length
    ? `That joins them, with ${plural(ends.length / 2, "fill-in edge")}.`
    : "No fill-in edge is needed.";
  return `Summing out ${name} leaves a table over its ${plural(count, "neighbour")}: ${names}. ${joining}`;
}

function withLoop(shown, { variables, sinks }) {
  const next = new Map(variables.map((v, k) => [v, variables[(k + 1) % variables.length]]));
  const isOnLoop = ({ from, to, isArc }) =>
    isArc && (next.get(from) === to || next.get(to) === from);
  return {
    ...shown,
    edges: shown.edges.map((edge) => (isOnLoop(edge) ? { ...edge, style: "arc loop" } : edge)),
    marks: Object.fromEntries(sinks.map((v) => [v, "sink"])),
    tags: Object.fromEntries(sinks.map((v) => [v, "sink"])),
    legend: [...shown.legend, "loop"],
  };
}
