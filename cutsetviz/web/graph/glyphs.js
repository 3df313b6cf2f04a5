// How a variable is drawn at each level of detail. Its role shows in its shape as well as its colour.

import LOOK from "../../figures/look.json" with { type: "json" };
import { svg } from "../core/dom.js";
import { clipped, percent, textWidth } from "../core/text.js";
import { isVirtual } from "./virtual_children.js";

const { cardHeader: HEADER, cardRow: ROW, cardRowFont: ROW_FONT, mostCardRows: MOST_ROWS } = LOOK;

/** From most to least detail. `gap` is the room that a level needs between two glyphs. */
export const LEVELS = [
  { form: "card", font: 16, widest: 190, gap: [8, 14] },
  { form: "pill", font: 20, padding: 14, height: 40, widest: 190, gap: [24, 30] },
  { form: "pill", font: 16, padding: 11, height: 30, widest: 160, gap: [10, 18] },
  { form: "pill", font: 14, padding: 8, height: 24, widest: 130, gap: [2, 10] },
  { form: "pill", font: 12, padding: 6, height: 19, widest: 96, gap: [0, 2] },
  { form: "dot", font: 12, gap: [0, 0] },
];

/** Beside cards, an uncertain finding shows its likelihoods. */
const virtualText = (node, level) => (level.form === "card" ? node.states[0] : "?");

/** A variable's name in full, and the identifier behind a title. */
export function description(node) {
  if (isVirtual(node)) return `Uncertain finding on ${node.of}: ${node.states[0]}`;
  return node.identifier ? `${node.name} [${node.identifier}]` : node.name;
}

export function glyphSize(node, level, dotSize) {
  if (level.form === "dot") return { width: dotSize, height: dotSize };
  if (isVirtual(node)) {
    const height = Math.min(LOOK.virtualHeight, level.height ?? Infinity);
    const width = Math.max(textWidth(virtualText(node, level), ROW_FONT) + 14, height);
    return { width: Math.min(width, LOOK.widestVirtual), height };
  }
  const name = textWidth(node.name, level.font);
  if (level.form === "pill") {
    const width = Math.max(name + 2 * level.padding, level.height * 1.15);
    return { width: Math.min(width, level.widest), height: level.height };
  }
  const state = Math.max(
    ...node.states.slice(0, MOST_ROWS).map((each) => textWidth(each, ROW_FONT)),
  );
  return {
    width: Math.min(Math.max(name + 28, state + 66, 104), level.widest),
    height: HEADER + ROW * Math.min(node.states.length, MOST_ROWS) + 6,
  };
}

/** How many of the states a card lists. If that is not all, its last row says so. */
export function statesListed(node) {
  return node.states.length > MOST_ROWS ? MOST_ROWS - 1 : node.states.length;
}

/** The state whose row of the card is at this height, or null. */
export function stateAt(node, box, y) {
  const row = Math.floor((y - box.y + box.height / 2 - HEADER - 1) / ROW);
  return row >= 0 && row < statesListed(node) ? row : null;
}

/** Evidence is a box, a cutset variable has cut corners, and a summed-out one is round. */
export function outline(role, { width, height }, attributes = {}) {
  const [x, y] = [width / 2, height / 2];
  const isCard = height > 48;
  if (role !== "cutset") {
    const rx = role === "evidence" ? 0 : isCard ? 10 : y;
    return svg("rect", { class: "outline", x: -x, y: -y, width, height, rx, ...attributes });
  }
  const [dx, dy] = isCard ? [LOOK.cardCorner, LOOK.cardCorner] : [Math.min(y * 0.6, x * 0.6), y];
  const reach = isCard ? x : x + 2;
  const half = [
    [dx - reach, -y],
    [reach - dx, -y],
    [reach, dy - y],
    [reach, y - dy],
  ];
  const points = [...half, ...half.map(([px, py]) => [-px, -py])].join(" ");
  return svg("polygon", { class: "outline", points, ...attributes });
}

export function glyph(node, role, level, size) {
  const parts = [
    svg("title", {}, description(node)),
    outline(role, size, { class: "halo" }),
    outline(role, size),
  ];
  if (level.form === "dot") return parts;
  if (isVirtual(node)) {
    const text = clipped(virtualText(node, level), ROW_FONT, size.width - 6);
    return [...parts, svg("text", { class: "name", "font-size": ROW_FONT }, text)];
  }
  if (level.form === "card") return [...parts, ...card(node, role, level, size)];
  const name = clipped(node.name, level.font, size.width - 2 * level.padding + 4);
  return [...parts, svg("text", { class: "name", "font-size": level.font }, name)];
}

function card(node, role, level, { width, height }) {
  const [left, top] = [-width / 2, -height / 2];
  const corner = { evidence: 0, cutset: LOOK.cardCorner, summed: 0 }[role];
  const band = `M${left},${top + HEADER}V${top + corner}l${corner},${-corner}H${-left - corner}l${corner},${corner}V${top + HEADER}Z`;
  const name = clipped(node.name, level.font, width - 18);
  const rows = node.states.slice(0, statesListed(node)).map((state, s) =>
    svg(
      "g",
      {
        class: "state",
        "data-state": state,
        transform: `translate(${left + 5},${top + HEADER + 2 + s * ROW})`,
      },
      svg("rect", { class: "track", width: width - 10, height: ROW - 2, rx: 3 }),
      svg("rect", { class: "length", width: width - 10, height: ROW - 2 }),
      svg(
        "text",
        { x: 4, y: ROW / 2 - 1, "font-size": ROW_FONT },
        clipped(state, ROW_FONT, width - 62),
      ),
      svg("text", { class: "value", x: width - 13, y: ROW / 2 - 1, "font-size": ROW_FONT }),
    ),
  );
  const hidden = node.states.length - rows.length;
  return [
    svg("path", { class: "band", d: band }),
    svg("text", { class: "name", y: top + HEADER / 2 + 1, "font-size": level.font }, name),
    ...rows,
    hidden > 0 &&
      svg("text", { class: "more", y: height / 2 - 13, "font-size": ROW_FONT }, `${hidden} more…`),
  ];
}

/** Set a card's bars in place, so that they slide. */
export function showBars(element, distribution) {
  element.querySelectorAll(".state").forEach((row, s) => {
    row.querySelector(".length").style.transform = `scaleX(${distribution?.[s] ?? 0})`;
    row.querySelector(".value").textContent = distribution ? percent(distribution[s]) : "";
  });
}
