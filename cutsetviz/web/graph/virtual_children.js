// Where the small box of an uncertain finding hangs, as in export/drawing/virtual_children.py.
// It has no place of its own in the layout: it takes the freest spot beside its parent.

import LOOK from "../../figures/look.json" with { type: "json" };
import { between, border, boundsOf, contains, distanceToSegment } from "../core/geometry.js";

const { virtualGaps: GAPS, virtualDirections: DIRECTIONS } = LOOK;
const CLEARANCE = 6;

export const isVirtual = (node) => node.of != null;

export const parentOf = (nodes, v) => nodes.findIndex(({ name }) => name === nodes[v].of);

/** For each virtual child: its position, its parent's, and its offset from the parent's centre. */
export function hangings(nodes, boxes, edges, room) {
  const children = nodes.flatMap((node, v) => (isVirtual(node) ? [v] : []));
  if (!children.length) return [];
  const taken = boxes.filter((_, v) => !isVirtual(nodes[v]));
  const frame = boundsOf(taken);
  frame.width = Math.max(frame.width, room.width);
  frame.height = Math.max(frame.height, room.height);
  const lines = edges
    .filter(({ to }) => !isVirtual(nodes[to]))
    .map(({ from, to }) => [from, to].map((v) => [boxes[v].x, boxes[v].y]));
  return children.flatMap((v) => {
    const parent = parentOf(nodes, v);
    if (parent < 0) return []; // It was just renamed or deleted, and the server has yet to answer.
    const home = boxes[parent];
    const spots = spotsBeside(home, boxes[v]);
    const costs = spots.map((spot) => cost(spot, home, taken, lines, frame));
    const best = spots[costs.indexOf(Math.min(...costs))];
    taken.push(best);
    return [[v, parent, best.x - home.x, best.y - home.y]];
  });
}

function spotsBeside(home, { width, height }) {
  const around = { ...home, width: home.width + width, height: home.height + height };
  return GAPS.flatMap((gap) =>
    Array.from({ length: DIRECTIONS }, (_, k) => {
      const [dx, dy] = [Math.sin, Math.cos].map((of) => of((2 * Math.PI * k) / DIRECTIONS));
      const [x, y] = border(around, [home.x + 1e4 * dx, home.y + 1e4 * dy]);
      const reach = gap * Math.min(1, height / LOOK.virtualHeight);
      // Under a pill, its tag would hide the arc.
      const effort = gap / 48 - dy / 2 + (home.height <= 48 && dy > 0.5 ? 1 : 0);
      return { x: x + reach * dx, y: y + reach * dy, width, height, effort };
    }),
  );
}

/** Leaving the picture is worst, then hiding a variable, then lying on an edge. */
function cost(spot, home, taken, lines, frame) {
  const centre = [spot.x, spot.y];
  const overlap = (box) =>
    Math.max(0, (box.width + spot.width) / 2 + CLEARANCE - Math.abs(box.x - spot.x)) *
    Math.max(0, (box.height + spot.height) / 2 + CLEARANCE - Math.abs(box.y - spot.y));
  const neck = between(border(home, centre), border(spot, [home.x, home.y]), 0.5);
  const aside = (spot.width - spot.height) / 2;
  const probes = [-aside, 0, aside].map((dx) => [spot.x + dx, spot.y]);
  const crosses = (line) =>
    probes.some((point) => distanceToSegment(point, ...line) < spot.height / 2 + CLEARANCE);
  const inner = { ...frame, width: frame.width - spot.width, height: frame.height - spot.height };
  return (
    spot.effort +
    1000 * !contains(inner, centre) +
    taken.reduce((sum, box) => sum + overlap(box) / 20 + 20 * contains(box, neck), 0) +
    3 * lines.filter(crosses).length
  );
}
