// The Race page's results: charts, the verdict and the table.

import { ChartView } from "../charts/chart_view.js";
import { remedyButton } from "../charts/remedy.js";
import { html, replace } from "../core/dom.js";
import { Page, component } from "../core/page.js";

const EFFECTIVE_SAMPLES =
  "Effective samples: how many independent draws, simply counted, would be as precise. Exact averages beat counting, so they can outnumber the samples.";

class RacePage extends Page {
  constructor() {
    super("race-page");
    this.charts = [new ChartView(), new ChartView()];
    for (const [index, chart] of this.charts.entries()) {
      chart.element.dataset.part = ["left", "right"][index];
      this.offerExport(chart.element, "chart", () => ({ picture: "race", index }));
    }
    this.caption = html("p", { class: "hint grow", "data-part": "caption" });
    this.stage = html("p", { class: "stage-note", role: "status" });
    this.invitation = html("p", { class: "invitation" });
    this.words = html("div", { class: "words scrolling", tabindex: 0, "data-part": "verdict" });
    this.table = html("table");
    this.footnote = html("p", { class: "hint footnote" }, EFFECTIVE_SAMPLES);
    this.element.append(
      html(
        "div",
        { class: "panes" },
        this.charts.map((chart) => chart.element),
        this.invitation,
      ),
      html("div", { class: "bar" }, this.caption, this.stage),
      html(
        "div",
        { class: "outcome" },
        this.words,
        html(
          "div",
          { class: "scrolling", tabindex: 0, "data-part": "table" },
          this.table,
          this.footnote,
        ),
      ),
    );
  }

  update() {
    const { charts, revision, caption, stage, state, table, verdicts, warnings, notes } = this.data;
    this.element.dataset.state = state;
    this.element.classList.toggle("bare", this.data.isBare);
    this.charts.forEach((view, k) => {
      view.element.hidden = !charts[k];
      if (charts[k]) view.show(charts[k], revision);
    });
    this.caption.textContent = caption;
    this.footnote.hidden = state === "ready";
    this.stage.textContent = state === "ready" ? "" : stage;
    this.invitation.textContent = state === "ready" ? stage : "";
    const { alarm, offersAuto } = this.data;
    const paragraphs = (style, texts) => texts.map((text) => html("p", { class: style }, text));
    replace(
      this.words,
      alarm && html("p", { class: "alarm" }, alarm, offersAuto && remedyButton(this)),
      paragraphs("verdict", verdicts),
      paragraphs("warning", warnings),
      paragraphs("hint", notes),
    );
    const rows = table.rows.map(({ colour, cells: [label, ...cells] }) => {
      const swatch = html("span", {
        class: "swatch",
        style: `background: ${colour === "ink" ? "currentcolor" : colour}`,
      });
      return html(
        "tr",
        {},
        html("th", {}, swatch, label),
        cells.map((cell) => html("td", {}, cell)),
      );
    });
    const head = html(
      "tr",
      {},
      table.header.map((name) => html("th", {}, name)),
    );
    replace(this.table, html("thead", {}, head), html("tbody", {}, rows));
  }
}

export default component(RacePage);
