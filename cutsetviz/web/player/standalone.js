// Stands in for the server in an exported player, answering from what web/standalone.py recorded.

const { graph, opening, seed, runs, details } = JSON.parse(
  document.getElementById("recording").textContent,
);

const LEFT_OUT = {
  title: "Not in this file",
  note: "To keep the file small, it holds only the tables from the start of the run. The app shows them all.",
  formula: [],
  header: [],
  rows: [],
  firstRow: 0,
  rowCount: 0,
  pageRows: 1,
};

class StandIn {
  constructor() {
    Object.assign(this, { ...opening, count: 0, token: 0, details: null });
  }

  get run() {
    return runs[`${this.mode} ${this.schedule}`] ?? runs[`${this.mode} theorem`];
  }

  post(name, request) {
    if (name === "inspect") {
      this.details =
        details[`${this.run.cutset.map((v) => request.values[v])}/${request.subject}`] ?? LEFT_OUT;
    } else if (name === "set_mode" || name === "jump") {
      Object.assign(this, name === "set_mode" && request, { token: this.token + 1 });
    }
    // The page must note the operation's number before the answer comes.
    queueMicrotask(() => this.show());
    this.count += 1;
    return this.count;
  }

  show() {
    const { frames, extent, ...scene } = this.run;
    const { mode, schedule, token, count } = this;
    const piece = { offset: 0, frames, last: true };
    const data = {
      ...scene,
      graph,
      mode,
      schedule,
      token,
      piece,
      details: this.details,
      acknowledged: count,
      layout: 0,
      origin: 0,
    };
    window.cutsetvizStepPage({ data: [data], parentElement: document.querySelector("main") });
    document.getElementById("extent").textContent = extent
      ? `This file holds ${extent}, with seed ${seed}.`
      : "";
  }
}

window.cutsetvizMailbox = new StandIn();
window.cutsetvizMailbox.show();

// These would need Python.
const { element, player } = document.querySelector("main").cutsetvizPage;
for (const control of [
  player.leapButton,
  player.seedButton,
  ...element.querySelectorAll("button.export"),
])
  control.remove();
