// A drawing surface that pans and zooms, and tells taps from drags.

import { DIRECTIONS, html, iconButton, svg, tween } from "./dom.js";
import { between, distance } from "./geometry.js";

const DRAG_THRESHOLD = 5;
const ZOOM_STEP = 1.4;
const PAN_STEP = 80;
const ZOOM_RANGE = [0.002, 20];

/**
 * `view` has `fit()` and `moved()`, and may have `onResize`, and `tap`, `doubleTap` and `hover`, which take a point
 * in pixels. Its `grab(point)` may return {move, drop, cancel} to take a drag over from panning.
 */
export class Camera {
  constructor(label, view) {
    Object.assign(this, { view, scaleX: 1, scaleY: 1, left: 0, top: 0, width: 0, height: 0 });
    this.surface = svg("svg", { class: "surface", role: "group", "aria-label": label });
    const zoom = (factor) => () => this.zoom(factor, [this.width / 2, this.height / 2]);
    const buttons = html(
      "div",
      { class: "zoom", onkeydown: (event) => this.panByKey(event) },
      iconButton("plus", "Zoom in", zoom(ZOOM_STEP)),
      iconButton("minus", "Zoom out", zoom(1 / ZOOM_STEP)),
      iconButton("fit", "Fit to the window", () => view.fit()),
    );
    this.element = html("div", { class: "stage" }, this.surface, buttons);
    this.listen();
    new ResizeObserver(() => this.measure()).observe(this.element);
  }

  toScreen(x, y) {
    return [x * this.scaleX + this.left, y * this.scaleY + this.top];
  }

  toWorld([x, y]) {
    return [(x - this.left) / this.scaleX, (y - this.top) / this.scaleY];
  }

  /** The framing that puts this point of the world in the middle. */
  centredOn(x, y, scaleX, scaleY = scaleX) {
    return { scaleX, scaleY, left: this.width / 2 - x * scaleX, top: this.height / 2 - y * scaleY };
  }

  jumpTo(framing) {
    this.stopGliding?.();
    Object.assign(this, framing);
    this.view.moved();
  }

  glideTo(framing, milliseconds = 400) {
    this.stopGliding?.();
    const start = Object.keys(framing).map((key) => [key, this[key]]);
    this.stopGliding = tween(milliseconds, (t) => {
      for (const [key, value] of start) this[key] = value + (framing[key] - value) * t;
      this.view.moved();
    });
  }

  /** About the point [x, y], which ends up at [toX, toY]. */
  zoom(wanted, [x, y], [toX, toY] = [x, y]) {
    const factor = Math.min(
      Math.max(wanted, ZOOM_RANGE[0] / this.scaleX),
      ZOOM_RANGE[1] / this.scaleX,
    );
    this.jumpTo({
      scaleX: this.scaleX * factor,
      scaleY: this.scaleY * factor,
      left: toX - (x - this.left) * factor,
      top: toY - (y - this.top) * factor,
    });
  }

  /** Keep the picture under the first two fingers, or under the one that is left of them. */
  follow([a, b = a], [movedA, movedB = movedA]) {
    const gap = (one, other) => Math.max(distance(one, other), DRAG_THRESHOLD);
    this.zoom(gap(movedA, movedB) / gap(a, b), between(a, b, 0.5), between(movedA, movedB, 0.5));
  }

  measure() {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!width || `${width} ${height}` === this.size?.join(" ")) return;
    this.size = [width, height];
    this.magnify(this.magnification ?? 1);
    this.view.fit();
    this.view.onResize?.();
  }

  /** Draw everything larger. The view goes on working in pixels, of which it now has fewer. */
  magnify(magnification) {
    const [width, height] = this.size.map((side) => side / magnification);
    Object.assign(this, { magnification, width, height });
    this.surface.setAttribute("viewBox", `0 0 ${width} ${height}`);
  }

  pointOf(event) {
    const { left, top } = this.surface.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top].map((each) => each / this.magnification);
  }

  listen() {
    const on = (type, handler) => this.surface.addEventListener(type, handler, { passive: false });
    // Where each finger, or the pressed mouse, is. Only one that stays alone makes a `press`.
    const pointers = new Map();
    let press = null;
    const abandonPress = () => {
      press?.drag?.cancel?.();
      press = null;
    };
    on("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 400), this.pointOf(event));
    });
    on("pointerdown", (event) => {
      if (event.button !== 0) return;
      this.surface.setPointerCapture(event.pointerId);
      if (event.isPrimary) {
        pointers.clear();
        press = { start: this.pointOf(event), drag: null };
        // On the window, since a second finger may come down beside the surface.
        addEventListener("pointerdown", abandonPress, { capture: true, once: true });
      }
      pointers.set(event.pointerId, this.pointOf(event));
    });
    on("pointermove", (event) => {
      const point = this.pointOf(event);
      if (!pointers.has(event.pointerId)) return this.view.hover?.(point);
      const before = [...pointers.values()];
      pointers.set(event.pointerId, point);
      if (!press) return this.follow(before, [...pointers.values()]);
      if (distance(point, press.start) > DRAG_THRESHOLD)
        press.drag ??= this.view.grab?.(press.start) ?? this.pan(press.start);
      return press.drag?.move(point);
    });
    on("pointerup", (event) => {
      if (!pointers.delete(event.pointerId)) return;
      if (press?.drag) press.drag.drop(this.pointOf(event));
      else if (press) this.view.tap?.(press.start);
      press = null;
    });
    on("pointercancel", (event) => pointers.delete(event.pointerId) && abandonPress());
    on("pointerleave", () => this.view.hover?.(null));
    on("dblclick", (event) => this.view.doubleTap?.(this.pointOf(event)));
  }

  /** With Shift, since the plain arrows drive the player. */
  panByKey(event) {
    const direction = event.shiftKey && DIRECTIONS[event.key];
    if (!direction) return;
    event.preventDefault();
    this.pan([0, 0]).move(direction.map((each) => -each * PAN_STEP));
  }

  pan([startX, startY]) {
    const { left, top } = this;
    const move = ([x, y]) => this.jumpTo({ left: left + x - startX, top: top + y - startY });
    return { move, drop: move };
  }
}
