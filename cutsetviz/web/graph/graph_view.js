// The network on a surface. Glyphs keep their size in pixels, and zooming in gives them more detail.

import LOOK from "../../figures/look.json" with { type: "json" };
import { Camera } from "../core/camera.js";
import { isCrowded, placeLabels } from "./crowding.js";
import { DIRECTIONS, replace, setAttributes, svg, tween } from "../core/dom.js";
import { EdgeLayer } from "./edge_layer.js";
import { boundsOf, contains, distance } from "../core/geometry.js";
import { LEVELS, description, glyph, glyphSize, showBars, stateAt } from "./glyphs.js";
import { drawnPatch } from "./patch.js";
import { drawnReplicas, replicaOf } from "./replicas.js";
import { clipped, whenFontLoads } from "../core/text.js";
import { hangings, isVirtual, parentOf } from "./virtual_children.js";

const LARGEST_SCALE = 1.6;
const MOST_MAGNIFIED = 1.6;
const MOST_MAGNIFIED_VARIABLES = 36;
const BLANK_SCALE = 0.9;
const MOST_STRETCH = LOOK.mostStretch;
const MOST_FULLY_LABELLED = LOOK.mostLabelledDots;

/**
 * `show` takes {nodes, layout, roles, edges} and, if wanted, `marks` (CSS classes) and `tags` (text)
 * by variable, `bars`, and `split`, which gives each arc out of a fixed variable its own replica.
 * A `patch` shades variables that share a table.
 * The handlers are onPick(variable, state, byKeyboard), onHover(variable), and the camera's.
 * With onDoubt(variable, state), Shift calls that in place of onPick, and so does a virtual child,
 * which then counts as a part of its parent.
 */
export class GraphView {
  constructor(label, { cards = false, ...handlers } = {}) {
    Object.assign(this, handlers);
    this.levels = LEVELS.filter((level) => cards || level.form !== "card");
    this.level = this.levels[0];
    this.scene = { nodes: [], roles: [], edges: [] };
    Object.assign(this, {
      glyphs: [],
      boxes: [],
      lit: new Set(),
      split: 0,
      focused: 0,
      dotSize: 10,
    });
    this.edgeLayer = new EdgeLayer();
    [this.patchLayer, this.replicaLayer, this.nodeLayer, this.labelLayer] = [
      "patches",
      "replicas",
      "nodes",
      "labels",
    ].map((name) => svg("g", { class: name }));
    this.camera = new Camera(label, this);
    this.camera.surface.append(
      this.patchLayer,
      this.edgeLayer.element,
      this.replicaLayer,
      this.nodeLayer,
      this.labelLayer,
    );
    this.element = this.camera.element;
    this.nodeLayer.addEventListener("keydown", (event) => this.press(event));
    this.camera.surface.addEventListener("pointerdown", (event) => {
      this.isShifted = event.shiftKey;
    });
    whenFontLoads(() => {
      for (const each of this.glyphs) each.signature = null;
      this.fit();
    });
  }

  show(scene) {
    const before = this.scene;
    this.scene = scene;
    const sameVariables =
      scene.layout === before.layout && scene.nodes.length === before.nodes.length;
    if (scene.nodes !== before.nodes) this.edgeLayer.forgetRoutes();
    if (scene.edges !== before.edges) this.edgeLayer.set(scene.edges, sameVariables);
    if (Boolean(scene.split) !== Boolean(before.split)) this.animateSplit(scene.split ? 1 : 0);
    if (scene.layout !== before.layout) this.fit();
    else this.draw(scene.nodes !== before.nodes || scene.edges !== before.edges || scene.split);
  }

  fit() {
    const { camera, scene } = this;
    if (!camera.width) return;
    // On a large screen, a small network has room to spare for larger glyphs.
    const screen = Math.min(innerWidth / 1280, innerHeight / 720, MOST_MAGNIFIED);
    camera.magnify(scene.nodes.length <= MOST_MAGNIFIED_VARIABLES ? Math.max(screen, 1) : 1);
    let framing = camera.centredOn(0, 0, BLANK_SCALE);
    this.fitted = null;
    for (const [rank, level] of (scene.nodes.length ? this.levels : []).entries()) {
      framing = this.framingFor(level);
      this.fitted = { rank, scale: framing.scaleX };
      if (this.hasRoomFor(level, framing)) break;
    }
    this.drawnScale = null;
    camera.jumpTo(framing);
  }

  /** Bring a variable to the middle, close enough to read its name. */
  reveal(variable) {
    let { scaleX, scaleY } = this.camera;
    const readable = this.levels.at(-3);
    for (let tries = 0; tries < 12 && !this.hasRoomFor(readable, { scaleX, scaleY }); tries += 1) {
      [scaleX, scaleY] = [scaleX * 1.25, scaleY * 1.25];
    }
    const { x, y } = this.scene.nodes[variable];
    if (scaleX > this.camera.scaleX || !this.isInView(variable)) {
      this.camera.glideTo(this.camera.centredOn(x, y, scaleX, scaleY));
    }
  }

  isInView(variable) {
    const { width, height } = this.camera;
    const { x, y } = this.boxes[variable];
    return contains({ x: width / 2, y: height / 2, width, height }, [x, y]);
  }

  light(variables) {
    for (const v of this.lit) this.glyphs[v]?.element.classList.remove("lit");
    this.lit = new Set(variables);
    for (const v of this.lit) this.glyphs[v]?.element.classList.add("lit");
    this.drawLabels();
  }

  variableAt(point, excluded = -1) {
    const v = this.glyphAt(point, excluded);
    const parent = this.isPartOfParent(v) ? parentOf(this.scene.nodes, v) : v;
    return parent < 0 || parent === excluded ? null : parent;
  }

  isPartOfParent(v) {
    return Boolean(this.onDoubt) && v != null && isVirtual(this.scene.nodes[v]);
  }

  glyphAt(point, excluded = -1) {
    const margin = this.level.form === "dot" ? 5 : 1;
    const hits = this.boxes.flatMap((box, v) =>
      v !== excluded && contains(box, point, margin) ? [v] : [],
    );
    const gap = (v) => distance(point, [this.boxes[v].x, this.boxes[v].y]);
    return hits.sort((a, b) => gap(a) - gap(b))[0] ?? null;
  }

  stateAt(variable, point) {
    return this.level.form === "card" && contains(this.boxes[variable], point, 1)
      ? stateAt(this.scene.nodes[variable], this.boxes[variable], point[1])
      : null;
  }

  tap(point) {
    const variable = this.variableAt(point);
    const target = this.onDoubt && (this.glyphAt(point) ?? this.edgeLayer.at(point)?.to);
    if (this.isPartOfParent(target)) this.onDoubt(parentOf(this.scene.nodes, target), null);
    else if (variable == null) this.onMiss?.(point);
    else if (this.onDoubt && this.isShifted) this.onDoubt(variable, this.stateAt(variable, point));
    else this.onPick?.(variable, this.stateAt(variable, point), false);
  }

  hover(point) {
    const variable = point && this.variableAt(point);
    if (variable === this.hovered) return;
    this.hovered = variable;
    this.light(variable == null ? [] : [variable]);
    this.onHover?.(variable);
  }

  moved() {
    const { scaleX, scaleY } = this.camera;
    if (scaleX !== this.drawnScale) {
      this.drawnScale = scaleX;
      this.dotSize = Math.min(Math.max(70 * Math.sqrt(scaleX * scaleY), 7), 15);
      // The margins were made for the fitted level, and a richer one would be cut off.
      const levels = this.levels.slice(scaleX <= this.fitted?.scale ? this.fitted.rank : 0);
      this.level =
        levels.find((level) => this.hasRoomFor(level, this.camera)) ?? this.levels.at(-1);
      this.edgeLayer.forgetRoutes();
    }
    this.draw(true);
  }

  framingFor(level) {
    const { camera, scene } = this;
    const nodes = scene.nodes.filter((node) => !isVirtual(node));
    const bounds = boundsOf(nodes);
    const sizes = nodes.map((node) => glyphSize(node, level, 24));
    const scaleOf = (extent, margin) => {
      const largest = Math.max(...sizes.map((size) => size[extent]));
      return Math.min(
        Math.max(camera[extent] - largest - margin, 20) / (bounds[extent] || 1),
        LARGEST_SCALE,
      );
    };
    const [across, down] = [scaleOf("width", 16), scaleOf("height", 42)];
    const scales = [Math.min(across, down * MOST_STRETCH), Math.min(down, across * MOST_STRETCH)];
    return camera.centredOn(bounds.x, bounds.y, ...scales);
  }

  /** Virtual children are left out, so that an uncertain finding never costs the picture detail. */
  hasRoomFor(level, framing) {
    const boxes = this.boxesAt(level, framing).filter((_, v) => !isVirtual(this.scene.nodes[v]));
    return !isCrowded(boxes, level.gap);
  }

  /** Each keeps its side of its parent while the picture is panned or changes its form. */
  hangVirtualChildren() {
    const { camera, boxes, scene } = this;
    const basis = [scene.nodes, this.level, camera.scaleX, camera.scaleY, camera.width];
    if (basis.some((each, k) => each !== this.hung?.basis[k]))
      this.hung = { basis, places: hangings(scene.nodes, boxes, scene.edges, camera) };
    for (const [v, parent, dx, dy] of this.hung.places)
      Object.assign(boxes[v], { x: boxes[parent].x + dx, y: boxes[parent].y + dy });
  }

  boxesAt(level, { scaleX, scaleY, left = 0, top = 0 }) {
    const corner = { card: 9, pill: level.height / 2, dot: 0 }[level.form];
    return this.scene.nodes.map((node, v) => ({
      x: node.x * scaleX + left,
      y: node.y * scaleY + top,
      corner: this.scene.roles[v] === "evidence" ? 0 : corner,
      ...glyphSize(node, level, this.dotSize),
    }));
  }

  draw(withEdges) {
    if (!this.camera.width) return;
    const { nodes } = this.scene;
    this.boxes = this.boxesAt(this.level, this.camera);
    this.hangVirtualChildren();
    this.camera.surface.dataset.form = this.level.form;
    this.camera.surface.classList.toggle("dense", this.scene.edges.length > 300);
    for (const { element } of this.glyphs.splice(nodes.length)) element.remove();
    while (this.glyphs.length < nodes.length)
      this.glyphs.push({ element: this.nodeLayer.appendChild(svg("g")) });
    for (const [v, node] of nodes.entries()) this.drawNode(node, v);
    if (withEdges) this.drawEdges();
    this.drawLabels();
  }

  drawNode(node, v) {
    const { roles, marks, bars } = this.scene;
    const [kept, box, role] = [this.glyphs[v], this.boxes[v], roles[v]];
    const isCard = this.level.form === "card";
    const signature = JSON.stringify([
      description(node),
      isCard && node.states,
      role,
      box.width,
      box.height,
    ]);
    if (signature !== kept.signature) {
      replace(kept.element, glyph(node, role, this.level, box));
      const meaning = { evidence: "observed", cutset: "in the cutset", summed: "summed out" }[role];
      const kind = this.onPick ? "button" : "img";
      setAttributes(kept.element, {
        "data-name": node.name,
        role: kind,
        "aria-label": isVirtual(node) ? description(node) : `${node.name}, ${meaning}`,
      });
      kept.signature = signature;
    }
    const attributes = {
      class: `node ${role} ${isVirtual(node) ? "virtual" : ""} ${marks?.[v] ?? ""} ${this.lit.has(v) ? "lit" : ""}`,
      transform: `translate(${box.x},${box.y})`,
      tabindex: this.onPick && (v === Math.min(this.focused, this.boxes.length - 1) ? "0" : "-1"),
    };
    for (const [name, value] of Object.entries(attributes)) {
      if (value && kept.element.getAttribute(name) !== value)
        kept.element.setAttribute(name, value);
    }
    if (isCard) showBars(kept.element, bars?.[v]);
  }

  drawEdges() {
    const replicas = [];
    const headLength =
      this.level.form === "dot" ? Math.min(this.dotSize * 0.7, 8) : this.level.font * 0.7;
    this.edgeLayer.draw(this.boxes, headLength, (edge) => {
      if (!this.split || !edge.isArc || this.scene.roles[edge.from] === "summed") return null;
      if (isVirtual(this.scene.nodes[edge.to])) return null; // Its arc is too short for a replica.
      replicas.push(replicaOf(edge, this.scene, this.boxes, this.split));
      return replicas.at(-1);
    });
    replace(this.replicaLayer, drawnReplicas(replicas));
    const { patch } = this.scene;
    replace(this.patchLayer, patch && drawnPatch(patch, this.boxes, this.edgeLayer));
  }

  animateSplit(goal) {
    const start = this.split;
    this.stopSplitting?.();
    this.stopSplitting = tween(650, (t) => {
      this.split = start + (goal - start) * t;
      if (this.boxes.length === this.scene.nodes.length) this.drawEdges();
    });
  }

  drawLabels() {
    if (this.boxes.length !== this.scene.nodes.length) return;
    replace(this.labelLayer, this.level.form === "dot" ? this.dotLabels() : this.tagLabels());
  }

  tagLabels() {
    const font = Math.min(this.level.font, 16);
    // A tag goes underneath, unless it would cover arrowheads there and nothing is above.
    const isOpenAbove = (v, y) => {
      const own = this.scene.edges.filter(({ from, to }) => from === v || to === v);
      const arrivesFromBelow = own.some(
        ({ from, to, style }) => to === v && style.includes("arc") && this.boxes[from].y > y,
      );
      return (
        arrivesFromBelow &&
        own.every(({ from, to }) => Math.min(this.boxes[from].y, this.boxes[to].y) >= y)
      );
    };
    return Object.entries(this.scene.tags ?? {}).map(([v, tag]) => {
      const { x, y, height } = this.boxes[v];
      const side = isOpenAbove(Number(v), y) ? -1 : 1;
      const halo = /active|sink/.test(this.scene.marks?.[v]) ? LOOK.halo : 0;
      const attributes = {
        class: `tag ${this.scene.roles[v]}`,
        "data-name": this.scene.nodes[v].name,
      };
      return svg(
        "text",
        { ...attributes, x, y: y + side * (height / 2 + font * 0.6 + halo), "font-size": font },
        clipped(tag, font, 110),
      );
    });
  }

  dotLabels() {
    const { nodes, roles, marks, tags, patch } = this.scene;
    const shaded = patch ? [patch.centre, ...patch.others] : [];
    const isUrgent = (v) =>
      this.lit.has(v) ||
      shaded.includes(v) ||
      /active|selected|sink|working/.test(marks?.[v] ?? "");
    const rank = (v) => (isUrgent(v) ? 0 : { cutset: 1, evidence: 2, summed: 3 }[roles[v]]);
    const shown = nodes.map((_, v) => v).filter((v) => this.isInView(v));
    const wanted = shown
      .filter((v) => !patch || isUrgent(v) || marks?.[v] !== "faded")
      .filter((v) => rank(v) < 3 || shown.length <= MOST_FULLY_LABELLED)
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, MOST_FULLY_LABELLED)
      .map((v) => {
        const name = isUrgent(v) && tags?.[v] ? `${nodes[v].name}: ${tags[v]}` : nodes[v].name;
        return { variable: v, name, urgent: isUrgent(v) };
      });
    return placeLabels(wanted, this.boxes, this.level.font, this.camera).map(
      ({ x, y, text, urgent }) =>
        svg(
          "text",
          { class: urgent ? "label urgent" : "label", x, y, "font-size": this.level.font },
          text,
        ),
    );
  }

  /** The graph is one stop for the Tab key: arrows go from variable to variable, and Enter picks. */
  press(event) {
    const variable = this.glyphs.findIndex(({ element }) => element === event.target);
    const direction = DIRECTIONS[event.key];
    const isPick = event.key === "Enter" || event.key === " ";
    if (this.isPartOfParent(variable) && isPick)
      this.onDoubt(parentOf(this.scene.nodes, variable), null);
    else if (isPick && event.shiftKey && this.onDoubt) this.onDoubt(variable, null);
    else if (isPick) this.onPick(variable, null, true);
    else if (direction && event.shiftKey) this.onNudge?.(variable, direction);
    else if (direction) this.focus(this.neighbour(variable, direction));
    else return;
    event.preventDefault();
  }

  focus(variable) {
    this.focused = variable;
    this.draw(false);
    this.glyphs[variable].element.focus({ preventScroll: true });
    if (!this.isInView(variable)) this.reveal(variable);
  }

  neighbour(variable, [dx, dy]) {
    const from = this.boxes[variable];
    const costs = this.boxes.map(({ x, y }, v) => {
      if (this.isPartOfParent(v)) return Infinity;
      const along = (x - from.x) * dx + (y - from.y) * dy;
      return along > 1 ? along + 2 * Math.abs((x - from.x) * dy - (y - from.y) * dx) : Infinity;
    });
    const least = Math.min(...costs);
    return least < Infinity ? costs.indexOf(least) : variable;
  }
}
