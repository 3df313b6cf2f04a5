// How much fits: the level of detail of a graph, and which of its dots get a label.

import LOOK from "../../figures/look.json" with { type: "json" };
import { clipped, textWidth } from "../core/text.js";

const TOLERATED_SHARE = LOOK.crowdedShare;
const CELL = 6;
const WIDEST_LABEL = 120;

/** Whether more than a few of the boxes come closer to another than the gap allows. */
export function isCrowded(boxes, [gapX, gapY]) {
  const sorted = [...boxes].sort((a, b) => a.x - a.width / 2 - (b.x - b.width / 2));
  const tolerated = Math.floor(boxes.length * TOLERATED_SHARE);
  const touching = new Set();
  for (const [index, a] of sorted.entries()) {
    for (let next = index + 1; next < sorted.length; next += 1) {
      const b = sorted[next];
      if (b.x - b.width / 2 >= a.x + a.width / 2 + gapX) break;
      if (Math.abs(a.y - b.y) < (a.height + b.height) / 2 + gapY) touching.add(a).add(b);
      if (touching.size > tolerated) return true;
    }
  }
  return false;
}

function cellsOf({ x, y, width, height }) {
  const cells = [];
  for (let i = Math.round((x - width / 2) / CELL); i < Math.round((x + width / 2) / CELL); i += 1) {
    for (
      let j = Math.round((y - height / 2) / CELL);
      j < Math.round((y + height / 2) / CELL);
      j += 1
    ) {
      cells.push(i * 4096 + j);
    }
  }
  return cells;
}

/** Labels for as many of the `wanted` dots as have room, in order. An `urgent` one may cover dots. */
export function placeLabels(wanted, boxes, font, frame) {
  const inFrame = (box) =>
    box.x >= box.width / 2 &&
    box.x <= frame.width - box.width / 2 &&
    box.y >= font / 2 &&
    box.y <= frame.height - font / 2;
  const dots = new Set(boxes.filter(inFrame).flatMap(cellsOf));
  // No label may cover an urgent dot, where it would pass for that dot's name.
  const urgentDots = wanted.filter(({ urgent }) => urgent).map(({ variable }) => boxes[variable]);
  const written = new Set(urgentDots.filter(inFrame).flatMap(cellsOf));
  const labels = [];
  for (const { variable, name, urgent } of wanted) {
    const dot = boxes[variable];
    if (!inFrame(dot)) continue;
    const text = urgent ? name : clipped(name, font, WIDEST_LABEL);
    const [width, height] = [textWidth(text, urgent ? LOOK.urgentFont : font) + 4, font + 1];
    const halo = urgent ? LOOK.halo : 0;
    const [dx, dy] = [(dot.width + width) / 2 + 2 + halo, (dot.height + height) / 2 + 1 + halo];
    const spots = [
      [0, dy],
      [0, -dy],
      [dx, 0],
      [-dx, 0],
    ]
      .map(([x, y]) => ({ x: dot.x + x, y: dot.y + y, width, height }))
      .filter((spot) => inFrame(spot) && !cellsOf(spot).some((cell) => written.has(cell)));
    const spot =
      spots.find((each) => !cellsOf(each).some((cell) => dots.has(cell))) ?? (urgent && spots[0]);
    if (!spot) continue;
    for (const cell of cellsOf(spot)) written.add(cell);
    labels.push({ ...spot, text, urgent });
  }
  return labels;
}
