// Moving through a run: stepping, playing and scrubbing, and fetching its frames piece by piece.

import LOOK from "../../figures/look.json" with { type: "json" };
import { button, dropdown, html, iconButton } from "../core/dom.js";
import { Timeline } from "./timeline.js";

const FRAME_MILLISECONDS = LOOK.frameMilliseconds;
const SPEEDS = ["0.5", "1", "2", "4", "8", "32"];
const LEAP = 100;
const LOOKAHEAD = 150;
const MOST_FRAMES_KEPT = 20000;

const endsSample = (frame) => frame.kind === "estimate" || frame.kind === "arrival";
const STOPS = {
  message: (frame) => !frame.folded,
  variable: (frame) =>
    ["update", "pick", "finding", "belief"].includes(frame.kind) || endsSample(frame),
  sample: endsSample,
};
const KEYS = {
  ArrowRight: "forward",
  PageDown: "forward",
  ArrowLeft: "back",
  PageUp: "back",
  " ": "togglePlaying",
};

/** `page.showMoment(isStep)` is called after every move. */
export class Player {
  constructor(page) {
    Object.assign(this, { page, unit: "message", speed: 1, isPlaying: false, stepsOwed: 0 });
    this.playButton = button("Play", () => this.togglePlaying(), {
      class: "primary play",
      title: "Space",
    });
    this.backButton = iconButton("back", "Back", () => this.back());
    this.forwardButton = iconButton("forward", "Forward", () => this.forward());
    this.scrubber = html("input", {
      type: "range",
      class: "grow",
      min: 0,
      "aria-label": "Position in the run",
    });
    this.scrubber.addEventListener("input", () => this.scrub(this.scrubber.valueAsNumber));
    this.leapButton = button("", () => this.jump(this.samplesDone + LEAP));
    this.seedButton = button("New seed", () => page.send("new_seed"));
    const sizes = Object.keys(STOPS).map((unit) => [
      unit,
      `by ${unit === "message" ? "step" : unit}`,
    ]);
    this.stepSize = dropdown("Step size", sizes, this.unit, (unit) => {
      this.unit = unit;
    });
    this.element = html(
      "div",
      { class: "bar wrapping transport", "data-part": "transport" },
      this.backButton,
      this.playButton,
      this.forwardButton,
      this.stepSize,
      dropdown(
        "Speed",
        SPEEDS.map((speed) => [speed, `${speed}×`]),
        "1",
        (speed) => {
          this.speed = Number(speed);
        },
      ),
      this.scrubber,
      this.leapButton,
      button("Replay", () => this.jump(0), { title: "From the start, with the same seed" }),
      this.seedButton,
    );
    for (const control of this.element.querySelectorAll("select, .grow ~ *"))
      control.classList.add("minor");
    this.listenForKeys();
  }

  get milliseconds() {
    return FRAME_MILLISECONDS / this.speed;
  }

  get samplesDone() {
    const { frame } = this.timeline.moment;
    return frame ? frame.sample - (endsSample(frame) ? 0 : 1) : this.origin;
  }

  receive({ token, origin, piece, unit, cue }, cellOf) {
    if (token !== this.token) {
      // A lesson's words are about the frame that it cues.
      if (cue) this.pause();
      Object.assign(this, {
        token,
        origin,
        timeline: new Timeline(cellOf),
        asked: piece.offset,
        stepsOwed: 0,
        cued: cue?.frame ?? 0,
      });
      this.leapButton.textContent = unit === "round" ? "To the end" : `${LEAP} more ${unit}s`;
      this.stepSize.lastChild.textContent = `by ${unit}`;
      this.seedButton.hidden = unit !== "sample";
    }
    this.timeline.extend(piece);
    if (this.timeline.position < 0 && this.timeline.frames.length) this.moveTo(0, false);
    if (this.cued && this.timeline.frames.length) {
      this.moveTo(Math.min(this.cued, this.timeline.frames.length - 1), false);
      if (this.timeline.position === this.cued) this.cued = 0;
    }
    this.advance();
  }

  /** Where the player stands, as the whole samples before this frame and the frames since. */
  get place() {
    const { position, moment } = this.timeline;
    if (endsSample(moment.frame)) return { sample: moment.frame.sample, frame: 0 };
    return {
      sample: this.samplesDone,
      frame: position - Math.max(this.timeline.find(-1, endsSample), 0),
    };
  }

  forward() {
    this.stepsOwed += 1;
    this.advance();
  }

  /** Take the steps that were asked for, as far as the frames at hand allow. */
  advance() {
    const { timeline } = this;
    while (this.stepsOwed > 0) {
      const next = timeline.find(1, STOPS[this.unit]);
      if (next < 0) break;
      this.stepsOwed -= 1;
      this.moveTo(next, true);
    }
    if (timeline.isComplete && timeline.position === timeline.frames.length - 1) this.pause();
    this.fetchIfNeeded();
    this.showControls();
  }

  back() {
    this.pause();
    const previous = this.timeline.find(-1, STOPS[this.unit]);
    if (this.timeline.position > 0) this.moveTo(Math.max(previous, 0), false);
    else if (this.origin > 0) this.jump(this.origin - 1);
  }

  scrub(position) {
    this.pause();
    this.moveTo(position, false);
    this.fetchIfNeeded();
  }

  jump(origin) {
    const pending = this.page.unanswered.findLast(({ name }) => name === "jump")?.details.origin;
    // Two quick presses of "100 more" make 200.
    this.page.send("jump", {
      origin: origin > this.samplesDone && pending > this.samplesDone ? pending + LEAP : origin,
    });
  }

  moveTo(position, isStep) {
    this.timeline.goTo(position);
    this.page.showMoment(isStep);
    this.showControls();
  }

  fetchIfNeeded() {
    const { frames, position, isComplete, moment } = this.timeline;
    if (isComplete || this.page.unanswered.some(({ name }) => name === "jump")) return;
    const isRunningOut =
      this.stepsOwed > 0 || frames.length - position < LOOKAHEAD || !frames.length;
    if (
      position > MOST_FRAMES_KEPT &&
      endsSample(moment.frame) &&
      this.samplesDone <= this.page.data.farthest
    ) {
      this.jump(this.samplesDone);
    } else if (isRunningOut && this.asked !== frames.length) {
      this.asked = frames.length;
      this.page.send("fetch", { token: this.token, offset: frames.length });
    }
  }

  togglePlaying() {
    if (this.isPlaying) return this.pause();
    this.isPlaying = true;
    return this.tick();
  }

  tick() {
    if (!this.element.isConnected) return;
    this.timer = setTimeout(() => this.tick(), this.milliseconds);
    if (this.stepsOwed === 0) this.forward();
  }

  pause() {
    clearTimeout(this.timer);
    Object.assign(this, { isPlaying: false, stepsOwed: 0 });
    if (this.timeline) this.showControls();
  }

  showControls() {
    const { frames, position, isComplete } = this.timeline;
    const isOver = isComplete && position === frames.length - 1;
    this.playButton.textContent = this.isPlaying ? "Pause" : "Play";
    this.playButton.disabled = this.forwardButton.disabled = isOver;
    this.leapButton.disabled = this.samplesDone >= this.page.data.farthest;
    this.backButton.disabled = position <= 0 && this.origin === 0;
    this.scrubber.max = Math.max(frames.length - 1, 0);
    this.scrubber.value = position;
  }

  /** A clicker's keys must work wherever the focus is, unless a control there needs them. */
  listenForKeys() {
    const listener = (event) => {
      if (!this.element.isConnected)
        return document.removeEventListener(event.type, listener, true);
      const path = event.composedPath();
      const rivals = path.includes(this.page.element)
        ? `input[type=search]${event.key === " " ? ", input[type=checkbox]" : ""}`
        : `input, textarea, [role=slider], [role=dialog] *${event.key === " " ? ", button" : ""}`;
      const isClicker = event.key.startsWith("Page") && !path[0].matches?.("[role=dialog] *");
      const isTaken = !isClicker && path[0].matches?.(rivals);
      if (
        !KEYS[event.key] ||
        isTaken ||
        this.element.hidden ||
        ["Control", "Meta", "Alt", "Shift"].some((key) => event.getModifierState(key))
      )
        return undefined;
      event.preventDefault();
      if (event.type === "keyup") return undefined;
      if (event.key !== " " && this.isPlaying) this.pause();
      return this[KEYS[event.key]]();
    };
    for (const type of ["keydown", "keyup"]) document.addEventListener(type, listener, true);
  }
}
