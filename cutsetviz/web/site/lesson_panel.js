// A lesson's words beside its picture, the list of lessons, and how far the student has come.

import { button, html } from "../core/dom.js";
import { exerciseAddress } from "./recorded_exercises.js";
import { recall, remember } from "../core/mailbox.js";

// One host may serve several courses.
const KEY = `cutsetviz.course ${location.pathname.replace(/index\.html$/, "")}`;

export const stepAddress = (lesson, number) =>
  `#lessons/${encodeURIComponent(lesson.name)}/${number}`;

const link = (text, href, style = "") => html("a", { href, class: `go ${style}` }, text);
const words = (text, style) => text && html("p", { class: `cutsetviz-${style}` }, text);

/** By each lesson's name, the number of the step last seen, or "done". */
function progress() {
  try {
    return new Map(JSON.parse(localStorage.getItem(KEY)));
  } catch {
    return new Map(); // Storage is switched off, or holds something else.
  }
}

function noteProgress(lesson, number) {
  const kept = progress();
  const isDone = number === lesson.steps.length || kept.get(lesson.name) === "done";
  kept.set(lesson.name, isDone ? "done" : number);
  try {
    localStorage.setItem(KEY, JSON.stringify([...kept]));
  } catch {
    // The lesson goes on without it.
  }
}

/** By a step's address, the place of the choice made. The copy outlasts a refresh. */
const predictions = { ...recall(KEY) };

export function lessonList(lessons) {
  const kept = progress();
  const items = lessons.map((lesson) => {
    const [reached, { length }] = [kept.get(lesson.name), lesson.steps];
    const isBegun = reached > 1 && reached < length;
    const unread = `${length} step${length === 1 ? "" : "s"}`;
    const state = reached === "done" ? "✓ done" : isBegun ? `at ${reached} of ${length}` : unread;
    const href = stepAddress(lesson, isBegun ? reached : 1);
    return html("li", {}, html("a", { href }, lesson.title), html("span", {}, state));
  });
  return [html("h1", { tabindex: -1 }, "Lessons"), html("ol", { class: "contents" }, items)];
}

/** `number` counts from 1. */
export function lessonPanel(lessons, lesson, number) {
  const [step, place] = [lesson.steps[number - 1], lessons.indexOf(lesson)];
  const [here, isLast] = [stepAddress(lesson, number), number === lesson.steps.length];
  const outcome = step.outcomes[predictions[stepAddress(lesson, number - 1)]];
  noteProgress(lesson, number);
  const goTo = (other) => () => {
    location.hash = stepAddress(lesson, other);
  };
  const back = button("Back", goTo(number - 1), { disabled: number === 1 });
  const next = button(step.question ? "Reveal" : "Next", goTo(number + 1), {
    class: "primary",
    disabled: Boolean(step.question) && !(here in predictions),
  });
  const choices = step.choices.map((text, k) => {
    const onchange = () => {
      predictions[here] = k;
      remember(KEY, predictions);
      next.disabled = false;
    };
    const checked = predictions[here] === k;
    return html(
      "label",
      {},
      html("input", { type: "radio", name: "choice", checked, onchange }),
      text,
    );
  });
  const following = lessons[place + 1];
  return [
    html("h1", { tabindex: -1 }, `${place + 1}. ${lesson.title}`),
    outcome && words(...outcome),
    ...step.paragraphs.map((text) => words(text, "lesson")),
    words(step.belied, "notice"),
    step.question &&
      html("fieldset", {}, html("legend", { class: "cutsetviz-question" }, step.question), choices),
    html("div", { class: "turns" }, back, !isLast && next, `${number} of ${lesson.steps.length}`),
    isLast && following && link(`Next: ${following.title}`, stepAddress(following, 1), "primary"),
    isLast && lesson.exercise && link("Practise this", exerciseAddress(lesson.exercise, 1)),
    isLast && !following && link("All the lessons", "#lessons", "primary"),
  ].filter(Boolean);
}
