// The whole of a file that web/standalone.py wrote.

import { html } from "../core/dom.js";
import { glossaryButton } from "../core/glossary.js";
import { startPlotly, unpacked } from "./parcels.js";
import { Stage } from "./stage.js";

async function start() {
  const [recording, plotly] = ["recording", "plotly"].map((id) => document.getElementById(id));
  const stage = new Stage();
  document.querySelector("main").append(stage.element);
  const buttons = html("div", { class: "page header" }, glossaryButton());
  document.querySelector("header").append(stage.note, buttons);
  const [text] = await Promise.all([
    unpacked(recording.textContent),
    plotly && startPlotly(plotly.textContent),
    // Labels are measured as they are drawn.
    document.fonts
      .load('1em "Source Sans"')
      .catch(() => {}),
  ]);
  stage.play(JSON.parse(text));
}

start();
