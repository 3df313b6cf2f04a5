// The copies of fixed variables in the conditioned network, one on each arc that leaves them.

import LOOK from "../../figures/look.json" with { type: "json" };
import { svg } from "../core/dom.js";
import { between, coordinates } from "../core/geometry.js";
import { outline } from "./glyphs.js";
import { clipped, textWidth } from "../core/text.js";

const MOST_NAMED_VARIABLES = LOOK.mostNamedReplicas;
const MOST_DRAWN_SINGLY = 150;

/** The box of an arc's replica, `split` of the way from its parent to where it belongs. */
export function replicaOf({ from, to }, { nodes, roles }, boxes, split) {
  const [parent, child] = [boxes[from], boxes[to]];
  const [x, y] = between([parent.x, parent.y], [child.x, child.y], 0.47 * split);
  const { name } = nodes[from];
  const label = nodes.length <= MOST_NAMED_VARIABLES && clipped(name, 14, 70);
  const side = Math.min(parent.height * 0.8, 13);
  const [width, height] = label ? [Math.max(textWidth(label, 14) + 14, 25), 22] : [side, side];
  return { x, y, width, height, name, label, role: roles[from] };
}

/** Hundreds of replicas share one path for each role, which keeps the slider quick. */
export function drawnReplicas(replicas) {
  if (replicas.length <= MOST_DRAWN_SINGLY) return replicas.map(single);
  return [...Map.groupBy(replicas, ({ role }) => role)].map(([role, alike]) =>
    svg(
      "g",
      { class: `replica ${role}` },
      svg("path", { class: "outline", d: alike.map(speck).join("") }),
    ),
  );
}

function single(replica) {
  const { x, y, name, label, role } = replica;
  return svg(
    "g",
    { class: `replica ${role}`, transform: `translate(${x},${y})`, "data-name": name },
    svg("title", {}, `A replica of ${name}`),
    outline(role, replica),
    label && svg("text", { class: "name", "font-size": 14 }, label),
  );
}

function speck({ x, y, width }) {
  const side = Math.round(width * 0.6);
  return `M${coordinates([x - side / 2, y - side / 2])}h${side}v${side}h${-side}Z`;
}
