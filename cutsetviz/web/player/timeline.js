// The frames received so far, and what the picture holds after any one of them.

import LOOK from "../../figures/look.json" with { type: "json" };

const LONGEST_TRAIL = LOOK.longestTrail;

/** The picture after some frames. See figures/narration.py for what a frame may change. */
class Moment {
  constructor(cellOf) {
    Object.assign(this, {
      cellOf,
      values: {},
      variable: null,
      blanket: [],
      board: null,
      estimates: {},
      counts: null,
      tags: {},
    });
    // By "source target": its status, and the cutset values under which it was computed.
    this.messages = new Map();
    // Belief propagation's, by the same key: whether each brought news a second time.
    this.arcs = new Map();
    this.visits = new Map();
    this.trail = [];
  }

  apply(frame) {
    this.frame = frame;
    if (frame.clear) this.values = {};
    if (frame.values) this.values = { ...this.values, ...frame.values };
    for (const key of ["variable", "board", "estimates", "counts", "sum", "ledger"]) {
      if (key in frame) this[key] = frame[key];
    }
    if ("variable" in frame) this.blanket = frame.blanket ?? [];
    if (frame.beliefs) this.estimates = { ...this.estimates, ...frame.beliefs };
    if (frame.send) this.lastSent = frame.send;
    else if (frame.variable != null) this.lastSent = null;
    Object.assign(this.tags, frame.tags);
    for (const [from, to, isRepeated] of frame.arcs ?? [])
      this.arcs.set(`${from} ${to}`, { from, to, isRepeated });
    this.applyMessages(frame);
    this.applyWalk(frame);
  }

  applyMessages({ kind, held = [], stale = [], send }) {
    if (kind === "turn" || kind === "candidate") {
      for (const message of this.messages.values()) {
        if (message.status === "fresh") message.status = "held";
      }
    }
    for (const edge of held)
      this.messages.set(edge.join(" "), { status: "held", values: this.values });
    for (const edge of stale) this.messages.get(edge.join(" ")).status = "stale";
    if (send) this.messages.set(send.join(" "), { status: "fresh", values: this.values });
  }

  applyWalk(frame) {
    if (!this.cellOf) return;
    if (frame.visits) {
      this.visits = new Map(
        Object.entries(frame.visits).map(([cell, count]) => [Number(cell), count]),
      );
      this.trail = [...frame.trail];
    }
    // A candidate is only tried, and a block may be half drawn: the chain is not there.
    if (frame.values && frame.kind !== "candidate" && !frame.pending?.length) {
      const cell = this.cellOf(this.values);
      if (cell !== this.trail.at(-1)) this.trail = [...this.trail.slice(-LONGEST_TRAIL), cell];
    }
    if (frame.kind === "estimate")
      this.visits.set(this.trail.at(-1), (this.visits.get(this.trail.at(-1)) ?? 0) + 1);
  }
}

export class Timeline {
  /** `cellOf` gives a tuple's place on the map, if there is a map. */
  constructor(cellOf) {
    Object.assign(this, {
      cellOf,
      frames: [],
      isComplete: false,
      position: -1,
      moment: new Moment(cellOf),
    });
  }

  /** Take a piece, unless it is not the next. */
  extend({ offset, frames, last }) {
    if (offset !== this.frames.length) return;
    this.frames.push(...frames);
    this.isComplete = last;
  }

  goTo(position) {
    if (position < this.position)
      Object.assign(this, { position: -1, moment: new Moment(this.cellOf) });
    while (this.position < position) this.moment.apply(this.frames[++this.position]);
  }

  /** The nearest position in this direction whose frame passes the test, or -1. */
  find(direction, isStop) {
    for (let at = this.position + direction; this.frames[at]; at += direction) {
      if (isStop(this.frames[at])) return at;
    }
    return -1;
  }
}
