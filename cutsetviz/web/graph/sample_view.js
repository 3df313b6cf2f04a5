// A small network at one sample. A sampled variable is a switch, and any other unknown is a bar.

import LOOK from "../../figures/look.json" with { type: "json" };
import { replace, svg } from "../core/dom.js";
import { boundsOf } from "../core/geometry.js";
import { clipped, percent } from "../core/text.js";
import { EdgeLayer } from "./edge_layer.js";
import { outline } from "./glyphs.js";

const { cardHeader: HEADER, cardRow: ROW, cardRowFont: FONT } = LOOK;
const SIZE = { width: 108, height: HEADER + ROW + 6 };
const TRACK = { x: 5 - SIZE.width / 2, y: HEADER + 2 - SIZE.height / 2, width: SIZE.width - 10 };
const MARGIN = 8;

export class SampleView {
  constructor(label, onPick) {
    this.onPick = onPick;
    this.element = svg("svg", { role: "img", "aria-label": label, "data-form": "card" });
  }

  draw({ nodes, arcs }, roles, { width, height }) {
    const bounds = boundsOf(nodes);
    const across = (width - SIZE.width - 4 * MARGIN) / (bounds.width || 1);
    const down = (height - SIZE.height - 2 * MARGIN) / (bounds.height || 1);
    const boxes = nodes.map((node) => ({
      x: width / 2 + (node.x - bounds.x) * across,
      y: height / 2 + (node.y - bounds.y) * down,
      corner: LOOK.cardCorner,
      ...SIZE,
    }));
    const edges = new EdgeLayer();
    edges.set(arcs.map(([from, to]) => ({ from, to, style: "arc" })));
    edges.draw(boxes, 10, () => null);
    this.roles = roles;
    this.cards = nodes.map((node, v) =>
      svg(
        "g",
        {
          class: `node ${roles[v]}`,
          "data-name": node.name,
          transform: `translate(${boxes[v].x},${boxes[v].y})`,
          onclick: () => roles[v] !== "evidence" && this.onPick(v),
        },
        card(node, roles[v]),
      ),
    );
    replace(this.element, this.cards, edges.element);
  }

  /** `shownBy(variable)` is the state of a sampled one, and the probability of any other. */
  show(shownBy, asked) {
    for (const [v, element] of this.cards.entries()) {
      element.classList.toggle("lit", v === asked);
      if (this.roles[v] === "cutset") {
        for (const [s, cell] of element.querySelectorAll(".cell").entries())
          cell.classList.toggle("drawn", s === shownBy(v));
      } else if (this.roles[v] === "summed") {
        element.querySelector(".length").style.transform = `scaleX(${shownBy(v)})`;
        element.querySelector(".value").textContent = percent(shownBy(v));
      }
    }
  }
}

function card(node, role) {
  const [x, y] = [SIZE.width / 2, SIZE.height / 2];
  const corner = role === "cutset" ? LOOK.cardCorner : 0;
  const band = `M${-x},${HEADER - y}V${corner - y}l${corner},${-corner}H${x - corner}l${corner},${corner}V${HEADER - y}Z`;
  return [
    outline(role, SIZE, { class: "halo" }),
    outline(role, SIZE),
    svg("path", { class: "band", d: band }),
    svg(
      "text",
      { class: "name", y: HEADER / 2 - y + 1, "font-size": 16 },
      clipped(node.name, 16, SIZE.width - 14),
    ),
    svg("g", { transform: `translate(${TRACK.x},${TRACK.y})` }, row(node, role)),
  ];
}

function row({ states, observed }, role) {
  const text = (words, attributes) =>
    svg("text", { y: ROW / 2 - 1, "font-size": FONT, ...attributes }, words);
  const strip = { width: TRACK.width, height: ROW - 2, rx: 3 };
  if (role === "evidence") return text(states[observed], { class: "more", x: TRACK.width / 2 });
  if (role === "summed") {
    return [
      svg("rect", { class: "track", ...strip }),
      svg("rect", { class: "length", ...strip, rx: null }),
      text(states[0], { x: 4 }),
      text("", { class: "value", x: TRACK.width - 3 }),
    ];
  }
  const width = TRACK.width / states.length;
  return states.map((state, s) =>
    svg(
      "g",
      { class: "cell", transform: `translate(${s * width},0)` },
      svg("rect", { ...strip, width }),
      text(clipped(state, FONT, width), { x: width / 2 }),
    ),
  );
}
