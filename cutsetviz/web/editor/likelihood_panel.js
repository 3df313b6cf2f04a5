// An uncertain finding on the selected variable: a slider for each of its states.

import { button, html, iconButton, replace } from "../core/dom.js";

const [PROBABLE, IMPROBABLE] = [0.8, 0.2];
const STEP = 0.05;

/** What a Shift-click on state `s` leads to: "probably s", then "anything but s", then no finding. */
export function nextLikelihood(now, s) {
  const stages = [
    [PROBABLE, IMPROBABLE],
    [0, 1],
    [1, 1],
  ].map(([own, other]) => now.map((_, k) => (k === s ? own : other)));
  const reached = stages.findIndex((stage) => stage.join() === now.join());
  return stages[(reached + 1) % stages.length];
}

export class LikelihoodPanel {
  constructor(onChange, onClose) {
    Object.assign(this, { onChange, onClose, rows: [] });
    this.element = html("section", {
      class: "panel inspector likelihoods",
      "aria-label": "Uncertain finding",
      hidden: true,
      onkeydown: (event) => event.key === "Escape" && onClose(),
    });
  }

  show(node, likelihood) {
    // Rebuilding would take the slider from someone who is moving it.
    const shape = JSON.stringify([node.name, node.states]);
    if (shape !== this.shape) this.build(node);
    Object.assign(this, { shape, likelihood });
    this.rows.forEach((fields, s) => {
      fields[0].max = Math.max(1, ...likelihood);
      if (!fields.some((each) => each.isDirty))
        for (const each of fields) each.value = likelihood[s];
    });
    this.retract.disabled = likelihood.every((each) => each === 1);
  }

  focus() {
    this.rows[0]?.[0].focus({ preventScroll: true });
  }

  build({ name, states }) {
    this.rows = states.map((state, s) => this.fields(name, state, s));
    this.retract = button("Retract", () => {
      this.onChange(
        name,
        this.likelihood.map(() => 1),
      );
      this.focus();
    });
    const title = `Unsure about ${name}`;
    replace(
      this.element,
      html(
        "div",
        { class: "bar" },
        html("h2", { title }, title),
        iconButton("close", "Close the sliders", this.onClose),
      ),
      html(
        "p",
        {},
        "How well does each state fit what you saw? Lower those that fit less; 0 rules one out.",
      ),
      html(
        "div",
        { class: "scrolling" },
        states.flatMap((state, s) => [
          html("span", { title: state, "data-no-terms": true }, state),
          ...this.rows[s],
        ]),
      ),
      html("div", { class: "bar" }, this.retract),
    );
  }

  /** A slider, and the same number to read or type. */
  fields(name, state, s) {
    const fields = [
      html("input", { type: "range", min: 0, step: STEP, "aria-label": `Likelihood of ${state}` }),
      html("input", {
        type: "number",
        min: 0,
        step: "any",
        "aria-label": `Exact likelihood of ${state}`,
      }),
    ];
    for (const [k, field] of fields.entries()) {
      field.addEventListener("input", () => {
        field.isDirty = true;
        fields[1 - k].value = field.value;
      });
      field.addEventListener("blur", () => {
        field.isDirty = false;
      });
      field.addEventListener("change", () => {
        field.isDirty = false;
        const number = field.valueAsNumber;
        if (Number.isNaN(number)) field.value = this.likelihood[s];
        else
          this.onChange(
            name,
            this.likelihood.map((each, t) => (t === s ? number : each)),
          );
      });
    }
    return fields;
  }
}
