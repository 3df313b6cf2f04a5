// The Glossary, Share and Present buttons, which sit in the header of every page.

import { button, html } from "./dom.js";
import { glossaryButton } from "./glossary.js";
import { mailbox } from "./mailbox.js";
import { isPresenting, setPresenting, shownPage } from "./page.js";

export default function ({ data: [data], parentElement }) {
  parentElement.cutsetvizPath = data.path;
  if (!parentElement.querySelector(".page")) {
    const share = button("Share", () => {
      // A lesson is shared as the live view that it is showing.
      const address =
        location.origin + location.pathname.replace(/lessons$/, parentElement.cutsetvizPath);
      mailbox().post("share", { address, view: shownPage()?.view ?? {} });
    });
    const present = button("Present", (event) => {
      // After a click, Space should play, and not switch presenting off again.
      if (event.detail) present.blur();
      setPresenting(!isPresenting());
      present.setAttribute("aria-pressed", isPresenting());
    });
    present.title = "Only the picture, its main control and the narration, in large type";
    present.setAttribute("aria-pressed", isPresenting());
    parentElement.append(html("div", { class: "page header" }, glossaryButton(), share, present));
  }
}
