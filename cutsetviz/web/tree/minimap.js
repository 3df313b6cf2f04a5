// The whole cluster tree in a corner, with a frame round the part that is in view.

import { replace, setAttributes, svg } from "../core/dom.js";
import { boundsOf } from "../core/geometry.js";

const LONGER_SIDE = 80;

export class Minimap {
  constructor() {
    this.element = svg("svg", { class: "minimap", "aria-hidden": "true" });
    this.window = svg("rect", { class: "window" });
  }

  build(clusters, links) {
    this.bounds = boundsOf(clusters);
    if (!clusters.length) return;
    const { x, y, width, height } = this.bounds;
    const scale = LONGER_SIDE / Math.max(width, height);
    setAttributes(this.element, {
      viewBox: `${x - width / 2} ${y - height / 2} ${width} ${height}`,
      width: width * scale + 8,
      height: height * scale + 8,
    });
    const boxes = clusters.map(
      (c) => `M${c.x - c.width / 2},${c.y - c.height / 2}h${c.width}v${c.height}h${-c.width}Z`,
    );
    replace(this.element, svg("path", { d: links + boxes.join("") }), this.window);
  }

  show(camera) {
    const [[left, top], [right, bottom]] = [
      camera.toWorld([0, 0]),
      camera.toWorld([camera.width, camera.height]),
    ];
    setAttributes(this.window, { x: left, y: top, width: right - left, height: bottom - top });
    const fits = this.bounds.width <= right - left && this.bounds.height <= bottom - top;
    this.element.toggleAttribute("hidden", fits);
  }
}
