// Spread: real samples drop into three histograms on one axis.

import { html, replace, setAttributes, svg } from "../core/dom.js";
import { Canvas, key, line, paragraph, text, tinted } from "./canvas.js";

const [TOP, BOTTOM, RIGHT] = [28, 56, 184];
const [WORDS, SKETCH] = [178, 128];
const BRICK = 9;
const SLOW_SAMPLES = 6;

const dot = (role, x, y, r, name) =>
  role === "evidence"
    ? svg("rect", { class: `dot ${role}`, x: x - r, y: y - r, width: 2 * r, height: 2 * r }, name)
    : svg("circle", { class: `dot ${role}`, cx: x, cy: y, r }, name);

const pointer = () => svg("path", { class: "average", d: "M0 -5 7 6H-7Z" });

function sketch({ places, names, arcs, asked, radius }, roles, box) {
  const at = places.map(([x, y]) => [box.x + x * box.width, box.y + y * box.height]);
  return svg(
    "g",
    { "data-part": "sketch" },
    arcs.map(([from, to]) => line(...at[from], ...at[to], "arc")),
    at.map((place, v) => dot(roles[v], ...place, radius, svg("title", {}, names[v]))),
    svg("circle", { class: "asked", cx: at[asked][0], cy: at[asked][1], r: radius + 4 }),
  );
}

/** One way of turning samples into an estimate. */
class Row {
  constructor(scene, row, { top, height, left, right }) {
    const floor = top + height - 20;
    const x = (value) => left + value * (right - left);
    const pitch = (right - left) / (scene.bins - 1);
    Object.assign(this, { row, x, pitch, floor, sky: top + 12, room: height - 44 });
    this.bars = Array.from({ length: scene.bins }, (_, k) =>
      svg("rect", { class: "bin", x: left + (k - 0.45) * pitch, width: 0.9 * pitch }),
    );
    this.drop = svg("circle", { class: "drop", r: 6 });
    this.value = text(0, 0, "", "value backed");
    this.average = pointer();
    const [low, high] = row.band.map(x);
    const [middle, figures] = [top + height / 2, right + 26];
    const picture = { x: WORDS + 14, y: top + 20, width: SKETCH - 34, height: height - 42 };
    // It stands in for the row while a lesson holds that back.
    this.veil = text(12, middle, `${row.title}: still to come`, "veil start quiet");
    this.element = svg(
      "g",
      { class: "row", "data-part": row.key, style: tinted(row.colour) },
      paragraph(
        { x: 12, y: top, width: WORDS - 16, height },
        "adds",
        html("b", {}, row.title),
        `adds ${row.adds}`,
      ),
      scene.sketch && sketch(scene.sketch, row.roles, picture),
      svg("rect", { class: "band", x: low, width: high - low, y: top + 10, height: height - 30 }),
      this.bars,
      line(left - pitch / 2, floor, right + pitch / 2, floor, "axis"),
      text(left - pitch / 2 - 7, floor, "0", "quiet"),
      text(right + pitch / 2 + 7, floor, "1", "quiet"),
      this.average,
      this.drop,
      this.value,
      svg(
        "g",
        { "data-part": "worth" },
        text(figures, middle - 32, "spread (variance)", "start quiet"),
        text(figures, middle - 7, row.figure, "start figure"),
        text(figures, middle + 19, row.worth, "start worth"),
      ),
    );
  }

  show(position) {
    const { row, x, floor } = this;
    const landed = Math.floor(position);
    const counts = this.bars.map(() => 0);
    for (const bin of row.bins.slice(0, landed)) counts[bin] += 1;
    const brick = Math.min(BRICK, this.room / Math.max(...counts));
    for (const [k, bar] of this.bars.entries()) {
      const height = counts[k] && Math.max(1.5, counts[k] * brick);
      setAttributes(bar, { y: floor - height, height, "data-count": counts[k] });
    }
    setAttributes(this.average, {
      visibility: landed ? null : "hidden",
      transform: `translate(${x(row.averages[landed - 1] ?? 0)} ${floor + 7})`,
    });
    const latest = Math.ceil(position) - 1;
    const isShown = latest >= 0 && position < row.terms.length;
    for (const each of [this.drop, this.value]) each.style.display = isShown ? "" : "none";
    if (!isShown) return;
    const [term, fallen] = [row.terms[latest], position - latest];
    const rest = floor - counts[row.bins[latest]] * brick - 6;
    const y = this.sky + (rest - this.sky) * fallen ** 2;
    setAttributes(this.drop, { cx: x(term), cy: y });
    setAttributes(this.value, { x: x(term) + (term > 0.9 ? -26 : 26), y });
    this.value.textContent = Number.isInteger(term) ? term : term.toFixed(2);
  }
}

export class SpreadView {
  constructor() {
    this.canvas = new Canvas(() => this.draw(this.scene));
    this.legend = html("div", { class: "legend", "data-part": "legend" });
    this.element = html("div", { class: "pane" }, this.canvas.element, this.legend);
    this.position = 0;
  }

  /** The first few samples fall one by one, and the rest ever faster. */
  pace = (position) => (position < SLOW_SAMPLES ? 1.4 : 0.9 * (position - SLOW_SAMPLES + 2));

  draw(scene) {
    this.scene = scene;
    const { width, height } = this.canvas.measure();
    const [left, right] = [WORDS + (scene.sketch ? SKETCH : 0) + 20, width - RIGHT];
    const each = (height - TOP - BOTTOM) / scene.rows.length;
    this.rows = scene.rows.map(
      (row, k) => new Row(scene, row, { top: TOP + k * each, height: each, left, right }),
    );
    const [{ x }] = this.rows;
    const floor = height - BOTTOM;
    this.canvas.svg.ariaLabel = `${scene.axis}. ${scene.rows.map((row) => `${row.title}: spread ${row.figure}.`).join(" ")}`;
    replace(
      this.canvas.svg,
      this.rows.flatMap((row) => [row.element, row.veil]),
      svg(
        "g",
        { "data-part": "truth" },
        line(x(scene.truth), TOP, x(scene.truth), floor - 20, "truth"),
        text(x(scene.truth), TOP - 12, scene.truthLabel, "strong"),
      ),
      [0.25, 0.5, 0.75].map((tick) => text(x(tick), floor + 17, `${tick}`, "quiet")),
      text(x(0.5), floor + 39, scene.axis, "strong"),
    );
    const roles = [
      [dot("cutset", 0, 0, 6), "drawn at random"],
      [dot("summed", 0, 0, 6), "averaged exactly"],
      [dot("evidence", 0, 0, 6), "observed"],
      [svg("circle", { class: "asked", r: 8 }), "asked about"],
    ];
    const band = svg("rect", { class: "band", x: -11, y: -8, width: 22, height: 16 });
    replace(
      this.legend,
      key([...(scene.sketch ? roles : []), [pointer(), "average so far"], [band, "typical miss"]]),
    );
    this.show(this.position);
  }

  show(position) {
    this.position = position;
    for (const row of this.rows) row.show(position);
  }
}
