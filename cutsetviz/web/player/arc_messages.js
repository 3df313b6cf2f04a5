// The network with belief propagation's messages, each a short arrow beside its arc.

import { prefersStillness, replace, svg } from "../core/dom.js";
import { arrowhead, between, coordinates, distance, onCurve } from "../core/geometry.js";
import { GraphView } from "../graph/graph_view.js";

const [LONGEST, SIDEWAYS, HEAD] = [46, 8, 11];

export class MessageGraph extends GraphView {
  constructor(label, handlers) {
    super(label, handlers);
    this.messageLayer = svg("g", { class: "arc-messages" });
    this.edgeLayer.element.after(this.messageLayer);
    this.messages = [];
  }

  /** A message is {from, to, isRepeated, isFresh}. Fresh ones take `milliseconds` to arrive. */
  showMessages(messages, milliseconds) {
    this.messages = messages;
    this.drawMessages(prefersStillness() ? 0 : milliseconds);
  }

  drawEdges() {
    super.drawEdges();
    this.drawMessages(0);
  }

  drawMessages(milliseconds) {
    if (!this.messages || this.boxes.length !== this.scene.nodes.length) return;
    const arcs = new Set(
      this.messages.length ? this.scene.edges.map((e) => `${e.from} ${e.to}`) : [],
    );
    // Among dots there is room only for the messages of the moment.
    const shown = this.messages.filter(({ isFresh }) => isFresh || this.level.form !== "dot");
    replace(
      this.messageLayer,
      shown.map((each) => this.arrow(each, arcs.has(`${each.from} ${each.to}`), milliseconds)),
    );
  }

  arrow({ from, to, isRepeated, isFresh }, isDownward, milliseconds) {
    const curve = this.edgeLayer.curve(isDownward ? { from, to } : { from: to, to: from });
    const reach = Math.min(LONGEST / (distance(curve.start, curve.end) || 1), 0.8) / 2;
    const ends = [0.5 - reach, 0.5 + reach].map((t) => onCurve(curve, t));
    const [a, b] = isDownward ? ends : ends.reverse();
    const length = distance(a, b) || 1;
    const [dx, dy] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
    const [start, tip] = [a, b].map(([x, y]) => [x - dy * SIDEWAYS, y + dx * SIDEWAYS]);
    const head = Math.min(HEAD, length * 0.6);
    const neck = between(tip, start, (0.8 * head) / length);
    const element = svg(
      "g",
      {
        class: `arc-message ${isRepeated ? "repeated" : "new"} ${isFresh ? "fresh" : ""}`,
        "data-message": `${from} ${to}`,
      },
      svg("path", { class: "lines", d: `M${coordinates(start)}L${coordinates(neck)}` }),
      svg("path", { class: "heads", d: arrowhead(start, tip, head) }),
    );
    if (isFresh && milliseconds) {
      const transform = [`translate(${(-dx * length) / 2}px, ${(-dy * length) / 2}px)`, "none"];
      element.animate(
        { transform, opacity: [0, 1] },
        { duration: milliseconds, easing: "ease-out" },
      );
    }
    return element;
  }
}
