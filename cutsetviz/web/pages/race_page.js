// The Race page's results: charts, the verdict and the table.

import { ChartView } from "../charts/chart_view.js";
import { html, replace } from "../core/dom.js";
import { Page, component } from "../core/page.js";

const MEANINGS = {
  "90% interval":
    "The mean half-width of the estimates' 90% intervals, from the spread of the chains (section 4.5)",
  "effective samples":
    "How many independent draws from the posterior would, by counting, be as precise",
  "memo hits":
    "The share of the samples that came wholly from remembered numbers. The memo stands aside where computing afresh is as fast",
};

class RacePage extends Page {
  constructor() {
    super("race-page");
    this.charts = [new ChartView(), new ChartView()];
    for (const [index, chart] of this.charts.entries()) {
      this.offerExport(chart.element, "chart", () => ({ picture: "race", index }));
    }
    this.caption = html("p", { class: "hint grow" });
    this.stage = html("p", { class: "stage-note", role: "status" });
    this.invitation = html("p", { class: "invitation" });
    this.words = html("div", { class: "words scrolling", tabindex: 0 });
    this.table = html("table");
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
        html("div", { class: "scrolling", tabindex: 0 }, this.table),
      ),
    );
  }

  update() {
    const { charts, revision, caption, stage, state, table, verdicts, warnings, notes } = this.data;
    this.element.dataset.state = state;
    this.charts.forEach((view, k) => {
      view.element.hidden = !charts[k];
      if (charts[k]) view.show(charts[k], revision);
    });
    this.caption.textContent = caption;
    this.stage.textContent = state === "ready" ? "" : stage;
    this.invitation.textContent = state === "ready" ? stage : "";
    const paragraphs = (style, texts) => texts.map((text) => html("p", { class: style }, text));
    replace(
      this.words,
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
      table.header.map((name) => html("th", { title: MEANINGS[name] }, name)),
    );
    replace(this.table, html("thead", {}, head), html("tbody", {}, rows));
  }
}

export default component(RacePage);
