// The cluster tree on a surface, with its separators and messages if the scene has them.

import LOOK from "../../figures/look.json" with { type: "json" };
import { Camera } from "../core/camera.js";
import { isLargeScreen, prefersStillness, replace, setAttributes, svg } from "../core/dom.js";
import {
  arrowhead,
  between,
  border,
  boundsOf,
  contains,
  coordinates,
  distance,
  distanceToSegment,
} from "../core/geometry.js";
import { Minimap } from "./minimap.js";
import { clipped, textWidth, whenFontLoads } from "../core/text.js";

// The measures of figures/tree_scene.py.
const { clusterFont: FONT, clusterLine: LINE, clusterPadding: PADDING } = LOOK;
const SMALLEST_WRITTEN = 0.5;
const SMALLEST_FOLLOWED = 0.7;
const READABLE = 14 / FONT;
const LARGEST_SCALE = 1.7;
const MARGIN = 8;
const SMALLEST_NUMBERED = 0.2;

/** Setting a class that is set already would still make the browser work out the styles again. */
function restyle(element, style) {
  if (element.getAttribute("class") !== style) element.setAttribute("class", style);
}

/** The handlers are onFit(), onResize(), onHover(variables), and onPick(subject) with [cluster] or [source, target]. */
export class TreeView {
  constructor(label, handlers = {}) {
    Object.assign(this, handlers);
    this.world = svg("g");
    this.camera = new Camera(label, this);
    this.camera.surface.append(this.world);
    this.element = this.camera.element;
    this.minimap = new Minimap();
    this.cursor = svg("rect", { class: "cursor", rx: 9 });
    setAttributes(this.camera.surface, {
      tabindex: 0,
      "aria-description": "Up and down go through the clusters and messages, and Enter picks one",
      onkeydown: (event) => this.press(event),
      onblur: () => this.cursor.remove(),
    });
    Object.assign(this, {
      tree: { clusters: [], edges: [] },
      clusters: [],
      messages: new Map(),
      look: {},
    });
    whenFontLoads(() => {
      this.isWritten = false;
      this.moved();
    });
  }

  setTree(tree) {
    this.tree = tree;
    Object.assign(this, { isWritten: false, turn: -1 });
    this.clusters = tree.clusters.map(({ box: [x, y, width, height], variables }, c) => {
      const box = svg("rect", {
        class: "box",
        x: x - width / 2,
        y: y - height / 2,
        width,
        height,
        rx: 7,
      });
      const text = svg("g");
      // Narration speaks of clusters by number, so that stays when the rest is too small to read.
      const number = tree.separators && svg("text", { class: "number", x, y }, String(c + 1));
      return {
        x,
        y,
        width,
        height,
        variables,
        text,
        element: svg("g", { class: "cluster", "data-cluster": c }, box, text, number),
      };
    });
    this.messages = new Map();
    this.separatorLayer = svg("g");
    this.packet = svg(
      "g",
      { class: "packet" },
      svg("rect", { x: -11, y: -8, width: 22, height: 16, rx: 3 }),
      svg("path", { d: "M-11,-7 0,2 11,-7" }),
    );
    const links = tree.edges.map(([a, b]) => this.ends(a, b).map(coordinates).join("L"));
    const linkPath = links.map((link) => `M${link}`).join("");
    // Only a tree with messages is followed from close up.
    if (tree.separators) {
      this.minimap.build(this.clusters, linkPath);
      this.element.append(this.minimap.element);
    }
    replace(
      this.world,
      svg("path", { class: "links", d: linkPath }),
      tree.separators
        ? tree.edges.flatMap(([a, b], e) => [this.arrow(a, b, e), this.arrow(b, a, e)])
        : [],
      this.separatorLayer,
      this.clusters.map((cluster) => cluster.element),
      this.packet,
    );
    this.fit();
  }

  /** `look` has markOf(cluster) and, with messages, statusOf(key) and fixedValue(variable). */
  show(look) {
    this.look = look;
    this.clusters.forEach((cluster, c) => {
      const style = `cluster ${look.markOf(c)} ${cluster.variables.includes(this.lit) ? "lit" : ""}`;
      restyle(cluster.element, style);
    });
    for (const [key, message] of this.messages) {
      restyle(message.element, `message ${look.statusOf(key)}`);
    }
    this.writeFixedValues();
  }

  light(variable) {
    this.lit = variable;
    if (this.look.markOf) this.show(this.look);
  }

  ends(source, target) {
    const [a, b] = [this.clusters[source], this.clusters[target]];
    return [border(a, [b.x, b.y]), border(b, [a.x, a.y])];
  }

  separatorBox(e) {
    const [x, y] = between(...this.ends(...this.tree.edges[e]), 0.5);
    const text = clipped(this.tree.separators[e], FONT, LOOK.widestSeparator);
    return { x, y, text, width: Math.max(textWidth(text, FONT) + 14, 24), height: 24 };
  }

  /** A message is the half of its edge that runs from the separator to the receiver. */
  arrow(source, target, e) {
    const [, tip] = this.ends(source, target);
    const start = border(this.separatorBox(e), tip);
    const neck = between(tip, start, Math.min(1, 10 / (distance(start, tip) || 1)));
    const element = svg(
      "g",
      { class: "message", "data-message": `${source} ${target}` },
      svg("path", { class: "lines", d: `M${coordinates(start)}L${coordinates(neck)}` }),
      svg("path", { class: "heads", d: arrowhead(start, tip, 13) }),
    );
    this.messages.set(`${source} ${target}`, { element, start, tip, subject: [source, target] });
    return element;
  }

  fit() {
    if (!this.camera.width || !this.clusters.length) return;
    const bounds = boundsOf(this.clusters);
    this.camera.jumpTo(this.camera.centredOn(bounds.x, bounds.y, this.scaleFor(bounds)));
    this.onFit?.();
  }

  scaleFor({ width, height }) {
    const fitting = (border) =>
      Math.min(
        (this.camera.width - 2 * MARGIN) / (width + 2 * border),
        (this.camera.height - 2 * MARGIN) / (height + 2 * border),
      );
    return Math.min(
      fitting(0),
      // Enlarged, a cluster's number would stick out of the margin.
      Math.max(fitting(MARGIN), 1),
      LARGEST_SCALE * (isLargeScreen() ? 1.4 : 1),
    );
  }

  get isReadableWhole() {
    return !this.clusters.length || this.scaleFor(boundsOf(this.clusters)) >= READABLE;
  }

  /** Bring these clusters into view at a readable size, or as near to it as they allow. */
  reveal(clusters, milliseconds) {
    const { camera } = this;
    const bounds = boundsOf(clusters.map((c) => this.clusters[c]));
    // Two ends too far apart to be read together: the first is the sender.
    if (clusters.length > 1 && this.scaleFor(bounds) < SMALLEST_FOLLOWED) {
      this.reveal(clusters.slice(0, 1), milliseconds);
      return;
    }
    const scale = Math.min(this.scaleFor(bounds), Math.max(READABLE, camera.scaleX));
    const [x, y] = camera.toScreen(bounds.x, bounds.y);
    const slack = {
      x: camera.width / 2,
      y: camera.height / 2,
      width: camera.width - bounds.width * camera.scaleX,
      height: camera.height - bounds.height * camera.scaleX,
    };
    if (camera.scaleX >= scale - 0.01 && contains(slack, [x, y])) return;
    // No further beyond the tree's edge than it must be.
    const whole = boundsOf(this.clusters);
    const inside = (axis, extent) => {
      const play = Math.max(whole[extent] - (camera[extent] - 2 * MARGIN) / scale, 0) / 2;
      return Math.min(Math.max(bounds[axis], whole[axis] - play), whole[axis] + play);
    };
    const framing = camera.centredOn(inside("x", "width"), inside("y", "height"), scale);
    camera.glideTo(framing, milliseconds);
  }

  carry([source, target], milliseconds) {
    this.flight?.cancel();
    if (prefersStillness()) return;
    const [from, to] = this.ends(source, target).map(([x, y]) => `translate(${x}px, ${y}px)`);
    const path = [
      { transform: from, opacity: 1 },
      { transform: to, opacity: 1, offset: 0.85 },
      { transform: to, opacity: 0 },
    ];
    this.flight = this.packet.animate(path, { duration: milliseconds, easing: "ease-in-out" });
  }

  moved() {
    const { scaleX, left, top } = this.camera;
    this.world.setAttribute("transform", `translate(${left},${top}) scale(${scaleX})`);
    const numberSize = scaleX < SMALLEST_NUMBERED ? 0 : Math.round(13 / scaleX);
    if (this.tree.separators) this.world.style.setProperty("--number-size", `${numberSize}px`);
    if (this.tree.separators && this.clusters.length) this.minimap.show(this.camera);
    const isLegible = scaleX >= SMALLEST_WRITTEN;
    this.camera.surface.classList.toggle("overview", !isLegible);
    // Hundreds of clusters draw quickly only without their text, which could not be read anyway.
    if (isLegible && !this.isWritten && this.clusters.length) this.write();
  }

  write() {
    this.isWritten = true;
    this.tree.clusters.forEach(({ title, tables, fixed = [], moreFixed }, c) => {
      const cluster = this.clusters[c];
      const { x, y, width, height } = cluster;
      let lines = 0;
      const line = (style, text = "") => {
        const place = { x, y: y - height / 2 + PADDING / 2 + LINE * (lines++ + 0.5) };
        return svg("text", { class: style, ...place }, clipped(text, FONT, width - PADDING));
      };
      const written = [
        ...title.map((each) => line("title", each)),
        ...(tables ?? []).map((each) => line("tables", each)),
      ];
      cluster.fixedLines = fixed.map((variable) => [variable, line("fixed")]);
      replace(
        cluster.text,
        written,
        cluster.fixedLines.map(([, element]) => element),
        moreFixed > 0 && line("tables", `and ${moreFixed} more`),
        tables && this.badge(c),
      );
    });
    const separators = (this.tree.separators ?? []).map((whole, e) => {
      const { x, y, text, width, height } = this.separatorBox(e);
      const shape = svg("rect", {
        x: x - width / 2,
        y: y - height / 2,
        width,
        height,
        rx: height / 2,
      });
      return svg(
        "g",
        { class: "separator" },
        svg("title", {}, `Separator: ${whole}`),
        shape,
        svg("text", { x, y }, text),
      );
    });
    replace(this.separatorLayer, separators);
    this.writeFixedValues();
  }

  badge(c) {
    const { x, y, width, height } = this.clusters[c];
    const place = `translate(${x - width / 2 + 2},${y - height / 2 + 2})`;
    return svg(
      "g",
      { class: "badge", transform: place },
      svg("circle", { r: c < 99 ? 11 : 14 }),
      svg("text", {}, String(c + 1)),
    );
  }

  writeFixedValues() {
    if (!this.isWritten || !this.look.fixedValue) return;
    for (const { fixedLines, width } of this.clusters) {
      for (const [variable, element] of fixedLines) {
        const { text, style } = this.look.fixedValue(variable);
        const shown = clipped(text, FONT, width - PADDING);
        if (element.textContent !== shown) element.textContent = shown;
        restyle(element, `fixed ${style}`);
      }
    }
  }

  subjectAt(point) {
    const spot = this.camera.toWorld(point);
    const slack = 1 / this.camera.scaleX;
    const cluster = this.clusters.findIndex((box) => contains(box, spot, slack));
    if (cluster >= 0) return [cluster];
    const gap = ({ start, tip }) => distanceToSegment(spot, start, tip);
    return [...this.messages.values()]
      .filter((each) => gap(each) < 14 * slack)
      .sort((a, b) => gap(a) - gap(b))[0]?.subject;
  }

  tap(point) {
    const subject = this.subjectAt(point);
    if (subject) this.pick(subject);
  }

  pick(subject) {
    if (this.onPick) this.onPick(subject);
    else this.reveal(subject, 400);
  }

  /** Left and right are left to the player. */
  press(event) {
    const places = [
      ...this.clusters.map((box, c) => ({ box, subject: [c] })),
      ...[...this.messages.values()].map(({ start, tip, subject }) => ({
        box: boundsOf([start, tip].map(([x, y]) => ({ x, y, width: 12, height: 12 }))),
        subject,
      })),
    ];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Enter" && places[this.turn]) this.pick(places[this.turn].subject);
    if (!step || !places.length) return;
    event.preventDefault();
    this.turn = (Math.max(this.turn + step, -1) + places.length) % places.length;
    const { box, subject } = places[this.turn];
    const [width, height] = [box.width + 10, box.height + 10];
    setAttributes(this.cursor, { x: box.x - width / 2, y: box.y - height / 2, width, height });
    this.world.append(this.cursor);
    this.reveal(subject, 200);
    this.lightShared(subject);
  }

  hover(point) {
    const subject = (point && this.subjectAt(point)) ?? [];
    if (subject.join() === this.hovered) return;
    this.hovered = subject.join();
    this.camera.surface.style.cursor = subject.length ? "pointer" : "";
    this.lightShared(subject);
  }

  lightShared(subject) {
    const [first = [], second = first] = subject.map((c) => this.clusters[c].variables);
    this.onHover?.(first.filter((v) => second.includes(v)));
  }
}
