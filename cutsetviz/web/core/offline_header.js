// What an exported page has in place of the app's header: the glossary.

import { html } from "./dom.js";
import { glossaryButton } from "./glossary.js";

document.querySelector("header").append(html("div", { class: "page header" }, glossaryButton()));
