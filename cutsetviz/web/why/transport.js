// Play, pause and scrub through samples that were drawn beforehand.

import { button, html, prefersStillness } from "../core/dom.js";

export class Transport {
  /** `position` counts samples, and has a fraction while one is under way. */
  constructor(onMove, { isCounted = true } = {}) {
    Object.assign(this, { onMove, position: 0, length: 0, goal: 0 });
    this.toggle = button("Play", () => this.playOrPause(), { class: "toggle" });
    this.slider = html("input", {
      type: "range",
      class: "grow",
      min: 0,
      "aria-label": isCounted ? "Samples" : "Position in the replay",
      oninput: () => this.stopAt(this.slider.valueAsNumber),
    });
    this.count = html("span", { class: "count" });
    this.element = html(
      "div",
      { class: "bar grow transport", "data-part": "playback" },
      this.toggle,
      isCounted && button("One sample", () => this.step(1), { class: "minor" }),
      this.slider,
      isCounted && this.count,
    );
  }

  get sample() {
    return Math.floor(this.position);
  }

  get isPlaying() {
    return this.goal === this.length && this.position < this.goal;
  }

  /** `pace` gives the samples a second at a position. Without a `sample`, it plays. */
  load(length, pace, sample) {
    Object.assign(this, { length, pace });
    this.slider.max = length;
    if (sample || prefersStillness()) return this.stopAt(sample || length);
    this.position = 0;
    this.runTo(length);
  }

  playOrPause() {
    if (this.isPlaying) return this.stopAt(Math.ceil(this.position));
    if (this.position === this.length) this.position = 0;
    this.runTo(this.length);
  }

  step(by) {
    const next = Math.min(Math.ceil(this.position) + by, this.length);
    if (by < 0 || prefersStillness()) return this.stopAt(next);
    this.position = Math.ceil(this.position);
    this.runTo(next, this.pace(0));
  }

  stopAt(sample) {
    cancelAnimationFrame(this.request);
    this.position = this.goal = Math.min(Math.max(sample, 0), this.length);
    this.show();
  }

  runTo(goal, fixedPace) {
    cancelAnimationFrame(this.request);
    this.goal = goal;
    let last = performance.now();
    const frame = () => {
      const seconds = Math.min(0.1, (performance.now() - last) / 1000);
      last = performance.now();
      const pace = fixedPace ?? this.pace(this.position);
      this.position = Math.min(goal, this.position + seconds * pace);
      if (!this.element.isConnected) this.position = goal;
      this.show();
      if (this.position < goal) this.request = requestAnimationFrame(frame);
    };
    this.show();
    this.request = requestAnimationFrame(frame);
  }

  show() {
    const isOver = this.position === this.length;
    this.toggle.textContent = this.isPlaying ? "Pause" : isOver ? "Replay" : "Play";
    this.slider.value = this.sample;
    this.count.textContent = `${this.sample.toLocaleString("en")} of ${this.length.toLocaleString("en")}`;
    this.onMove(this.position);
  }
}
