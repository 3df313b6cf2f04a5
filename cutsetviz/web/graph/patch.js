// Shading behind variables that share a table, as export/drawing/network.py draws it.

import { svg } from "../core/dom.js";
import { between, contains, coordinates, distanceToSegment } from "../core/geometry.js";

const MOST_WEBBED = 6;
const MARGIN = 9;

/** Bands from the centre to the others, and webs between those that enclose no stranger. */
export function drawnPatch({ style, centre, others }, boxes, edgeLayer) {
  const inside = [centre, ...others];
  const band = 0.6 * boxes[centre].height + 6;
  const at = (v) => [boxes[v].x, boxes[v].y];
  const strangers = [...boxes.keys()].filter((v) => !inside.includes(v)).map(at);
  const webs = (others.length <= MOST_WEBBED ? others : [])
    .flatMap((a, k) => others.slice(k + 1).map((b) => [centre, a, b].map(at)))
    .filter((corners) => !strangers.some((point) => covers(corners, point, band / 2)));
  const spokes = others.map((v) => {
    const { control } = edgeLayer.curve(edgeLayer.joining(v, centre));
    return `M${coordinates(at(v))}Q${coordinates(control)} ${coordinates(at(centre))}`;
  });
  return svg(
    "g",
    { class: `patch ${style}`, "stroke-width": band },
    svg("path", { class: "spokes", d: spokes.join("") }),
    webs.map((corners) => svg("polygon", { points: corners.map(coordinates).join(" ") })),
    inside.map((v) => pad(boxes[v])),
    style === "family" && webs.length > 0 && label(webs[0], boxes),
  );
}

function pad(box) {
  const [width, height] = [box.width + 2 * MARGIN, box.height + 2 * MARGIN];
  const corner = { x: box.x - width / 2, y: box.y - height / 2 };
  return svg("rect", { ...corner, width, height, rx: height / 2 });
}

/** Only where the web is roomy enough for the words to stay clear of its edges. */
function label(corners, boxes) {
  const [centre, a, b] = corners;
  const [x, y] = between(centre, between(a, b, 0.5), 2 / 3);
  const ends = [-34, 34].map((dx) => [x + dx, y]);
  const isClear = (point) =>
    covers(corners, point, 0) && !boxes.some((box) => contains(box, point, 8));
  return ends.every(isClear) && svg("text", { x, y }, "one table");
}

function covers(corners, [x, y], margin) {
  const sides = corners.map((corner, k) => [corners.at(k - 1), corner]);
  const turns = sides.map(([[ax, ay], [bx, by]]) => (bx - ax) * (y - ay) - (by - ay) * (x - ax));
  return (
    turns.every((turn) => turn > 0) ||
    turns.every((turn) => turn < 0) ||
    sides.some((side) => distanceToSegment([x, y], ...side) < margin)
  );
}
