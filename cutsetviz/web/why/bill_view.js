// The bill: three factors and their product, as bars that follow two sliders.

import { html } from "../core/dom.js";
import { tinted } from "./canvas.js";

const SIGNS = ["", "×", "×", "="];

/** Its elements last, so that a bar can glide to its new height. */
class Column {
  constructor(part) {
    [this.title, this.meaning, this.ratio] = [
      html("b"),
      html("span"),
      html("p", { class: "ratio" }),
    ];
    this.bars = [0, 1].map(() => {
      const [value, name] = [html("span", { class: "amount" }), html("span", { class: "who" })];
      const bar = html("div", { class: "stack" }, value);
      const element = html("div", { class: "payer" }, html("div", { class: "well" }, bar), name);
      return { value, name, bar, element };
    });
    this.element = html(
      "section",
      { class: `factor ${part}`, "data-part": `bill-${part}` },
      html("p", { class: "name" }, this.title, this.meaning),
      html(
        "div",
        { class: "pair" },
        this.bars.map(({ element }) => element),
      ),
      this.ratio,
    );
  }

  show({ title, meaning, bars, ratio }) {
    this.title.textContent = title;
    this.meaning.textContent = meaning;
    this.ratio.textContent = ratio;
    this.ratio.style = tinted(bars[1].colour);
    for (const [k, { name, colour, height, text }] of bars.entries()) {
      const shown = this.bars[k];
      shown.element.style = tinted(colour);
      shown.bar.style.height = `${100 * (height ?? 1)}%`;
      shown.bar.classList.toggle("endless", height === null);
      shown.value.textContent = text;
      shown.name.textContent = name;
    }
  }
}

/** `stops` names the scene's list of bills, and `place` its position in that list. */
class Slider {
  constructor(name, stops, place, { onDrag, onChoose }) {
    Object.assign(this, { stops, place, dragged: null });
    this.input = html("input", {
      type: "range",
      class: "grow",
      min: 0,
      "aria-label": name,
      oninput: () => {
        this.dragged = this.input.valueAsNumber;
        onDrag(this);
      },
      onchange: () => onChoose(this.input.valueAsNumber),
    });
    this.value = html("strong");
    const attributes = { class: `bar grow ${place}`, "data-part": `${place}-slider` };
    this.element = html("label", attributes, name, this.input, this.value);
  }

  /** The bill at the handle. */
  show(scene) {
    const stops = scene[this.stops];
    const position = Math.min(this.dragged ?? scene[this.place], stops.length - 1);
    this.input.max = stops.length - 1;
    this.input.value = position;
    this.value.textContent = this.input.ariaValueText = stops[position].label;
    return stops[position];
  }
}

export class BillView {
  constructor(page) {
    this.page = page;
    this.isRecorded = !page.can("why_sharpen");
    this.columns = ["spread", "memory", "time", "error"].map((part) => new Column(part));
    this.bill = html(
      "div",
      { class: "bill" },
      this.columns.flatMap(({ element }, k) => [
        k > 0 && html("span", { class: "sign", "data-part": "signs" }, SIGNS[k]),
        element,
      ]),
    );
    const legend = html(
      "div",
      { class: "legend", "data-part": "legend" },
      "Shorter is better. Under each pair: the cutset against Gibbs.",
    );
    this.element = html("div", { class: "pane" }, this.bill, legend);
    const onDrag = (slider) => {
      Object.assign(this, { moved: slider, isHeld: true });
      // A recording has each slider's bills only for the other's first place.
      if (this.isRecorded)
        for (const each of this.sliders) if (each !== slider) each.dragged = null;
      this.refresh();
    };
    const choosing = (name, details) => (position) => {
      if (this.isRecorded) return;
      this.isHeld = false;
      page.send(name, details(position));
      this.refresh();
    };
    const cutset = (position) => {
      const { key, w } = this.scene.byCutset[position];
      return { ...this.scene.choice, ...(w === null ? { kind: key } : { kind: "w", w }) };
    };
    const level = (position) => ({ level: this.scene.byDeterminism[position].level });
    this.sliders = [
      new Slider("Cutset", "byCutset", "cutset", { onDrag, onChoose: choosing("choose", cutset) }),
      new Slider("Determinism", "byDeterminism", "determinism", {
        onDrag,
        onChoose: choosing("why_sharpen", level),
      }),
    ];
    this.controls = this.sliders.map(({ element }) => element);
  }

  draw(scene) {
    this.latest = scene;
    if (this.isRecorded) this.scene = scene;
    this.refresh();
  }

  /** While a handle is ahead of the server, the stops under it must not change. */
  refresh() {
    const isAhead = this.isHeld || this.page.unanswered.length > 0;
    if (!isAhead || !this.scene || !this.moved) {
      Object.assign(this, { scene: this.latest, moved: null });
      for (const slider of this.sliders) slider.dragged = null;
    }
    const bills = this.sliders.map((slider) => slider.show(this.scene));
    const bill = bills[Math.max(0, this.sliders.indexOf(this.moved))];
    // Each slider's bills are for the other's old place, so both cannot be ahead.
    const isStale = this.sliders.every(({ dragged }) => dragged !== null);
    this.page.element.classList.toggle("stale", isStale);
    this.bill.style.visibility = bill.columns ? "" : "hidden";
    for (const [k, column] of (bill.columns ?? []).entries()) this.columns[k].show(column);
    this.page.say(bill);
  }
}
