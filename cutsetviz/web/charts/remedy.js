// The button under a warning that the method auto was found to cure.

import { button } from "../core/dom.js";

export function remedyButton(page) {
  // It turns to the Race page, which shows the user's own project and not a lesson's.
  const isOffered = page.can("race_auto") && !page.path.endsWith("/lessons");
  return isOffered && button("Race Auto", () => page.send("race_auto"), { class: "remedy" });
}
