// The unseen part of a lesson: it tells the page what to show, and keeps the student's progress.

import { refocus } from "../core/focus.js";

const KEY = "cutsetviz.progress";

function kept() {
  try {
    return JSON.parse(localStorage.getItem(KEY)) ?? {};
  } catch {
    return {}; // Storage is switched off, so every visit starts at the first lesson.
  }
}

export default function ({ data: [{ show, point, progress }], setStateValue }) {
  window.cutsetvizFocus = { show, point };
  refocus();
  if (!progress) {
    setStateValue("kept", kept());
    return;
  }
  try {
    localStorage.setItem(KEY, JSON.stringify(progress));
  } catch {
    // The lesson goes on without it.
  }
}
