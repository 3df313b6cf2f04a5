// The whole of the site that teaching/site/course.py wrote. The address says what is shown.

import { html, replace } from "../core/dom.js";
import { glossaryButton } from "../core/glossary.js";
import { lessonList, lessonPanel } from "./lesson_panel.js";
import { RecordedExercises } from "./recorded_exercises.js";
import { RecordedOverview } from "../offline/recorded_overview.js";
import { Stage } from "../offline/stage.js";
import { startPlotly, unpacked } from "../offline/parcels.js";

const COURSE = JSON.parse(document.getElementById("course").textContent);
const SECTIONS = { overview: "Overview", lessons: "Lessons", exercises: "Exercises" };

/** By a script element, since a page that is opened from disk may fetch nothing. */
function parcelAt(src) {
  return new Promise((resolve, reject) => {
    const script = html("script", { src });
    script.onload = script.onerror = () => {
      script.remove();
      if (script.parcel) resolve(script.parcel);
      else reject(new Error(`The picture did not load, because the file ${src} is out of reach.`));
    };
    document.head.append(script);
  });
}

class OverviewOfCourse extends RecordedOverview {
  operations = {
    overview_go_on: () => {
      location.hash = "#lessons";
    },
  };

  offers(name, { way } = {}) {
    return super.offers(name) && way === "lessons";
  }
}

class Site {
  constructor() {
    this.stage = new Stage();
    this.panel = html("section", { class: "words" });
    this.status = html("p", { class: "status", role: "status" });
    this.links = Object.entries(SECTIONS).map(([key, text]) =>
      html("a", { href: `#${key}` }, text),
    );
    this.picture = html(
      "div",
      { class: "picture" },
      this.status,
      this.stage.element,
      this.stage.note,
    );
    document.body.append(
      html(
        "header",
        {},
        html("strong", {}, "cutsetviz"),
        html("nav", {}, this.links),
        html("div", { class: "page header" }, glossaryButton()),
      ),
      html("main", {}, this.panel, this.picture),
    );
  }

  route() {
    const [section, name, text] = location.hash.slice(1).split("/");
    const [{ lessons }, number] = [COURSE, Number(text)];
    const lesson = section === "lessons" && lessons.find((each) => isNamed(each, name));
    if (lesson) {
      const shown = lesson.steps[number - 1] ? number : 1;
      const step = lesson.steps[shown - 1];
      this.frame("lessons", `${lesson.title}, step ${shown}`, lessonPanel(lessons, lesson, shown));
      this.play(step, step.focus);
    } else if (section === "lessons") {
      this.frame(section, SECTIONS[section], lessonList(lessons));
      this.picture.hidden = true;
    } else if (section === "exercises") {
      this.frame(section, SECTIONS[section]);
      this.play(COURSE.exercises, null, RecordedExercises, { kind: name, number });
    } else {
      this.frame("overview", SECTIONS.overview);
      this.play(COURSE.overview, null, OverviewOfCourse);
    }
  }

  frame(section, title, words = []) {
    const isFirst = !this.visit;
    this.visit = {};
    document.title = `${title} · Cutset sampling`;
    for (const each of this.links)
      each.setAttribute("aria-current", each.hash === `#${section}` ? "page" : "false");
    replace(this.panel, words).hidden = !words.length;
    this.picture.hidden = false;
    this.stage.clear();
    this.panel.scrollTop = 0;
    scrollTo(0, 0);
    // The button that was pressed is gone, and a screen reader should start from the top.
    if (!isFirst) this.panel.querySelector("h1")?.focus({ preventScroll: true });
  }

  async play({ recording, plotly }, focus, StandIn, cue) {
    const { visit } = this;
    this.status.textContent = "Loading the picture…";
    try {
      const [text] = await Promise.all([
        parcelAt(recording).then(unpacked),
        plotly && this.loadPlotly(plotly),
        // Labels are measured as they are drawn. Without the face they take another.
        document.fonts
          .load('1em "Source Sans"')
          .catch(() => {}),
      ]);
      if (visit !== this.visit) return;
      this.status.textContent = "";
      window.cutsetvizFocus = focus;
      this.stage.play({ cue, ...JSON.parse(text) }, StandIn);
    } catch (error) {
      if (visit === this.visit) this.status.textContent = `${error.message} Refresh to try again.`;
      throw error;
    }
  }

  loadPlotly(address) {
    this.plotly ??= parcelAt(address)
      .then(startPlotly)
      .catch((error) => {
        this.plotly = null;
        throw error;
      });
    return this.plotly;
  }
}

function isNamed(lesson, spelt) {
  try {
    return lesson.name === decodeURIComponent(spelt);
  } catch {
    return false; // The address was cut short.
  }
}

const site = new Site();
addEventListener("hashchange", () => site.route());
site.route();
