// The network's legend in each mode of the Step page, where one mark can mean different things.

import { html, replace } from "../core/dom.js";
import { Legend } from "../graph/legend.js";

// A key of legend.js, alone or with another name, its explanation and a style for its picture.
const ITEMS = {
  cutset: ["evidence", "cutset", "summed", "working"],
  gibbs: ["evidence", ["cutset", "guessed", "It has one value at a time"], "active", "blanket"],
  blocked: [
    "evidence",
    ["cutset", "guessed", "It has one value at a time"],
    ["active", "the block", "The variables that are being redrawn together"],
  ],
  weighting: [
    "evidence",
    ["cutset", "drawn", "It has its value in this sample. Pale ones are still to come"],
    ["active", "in hand", "The variable whose table is being read"],
    ["blanket", "its parents", "Their values choose the row of its table"],
  ],
  propagation: [
    "evidence",
    ["held", "message", "What one variable tells its neighbour", "arc-message new"],
    ["held", "news counted again", "It repeats what came by another way", "arc-message repeated"],
  ],
};

export function showModeLegend(element, mode) {
  const items = (ITEMS[mode] ?? ITEMS.cutset).map((item) => {
    const [key, name, title, style] = [item].flat();
    const usual = new Legend([key]).element.firstChild;
    if (!name) return usual;
    const picture = usual.querySelector("svg");
    if (style) picture.firstChild.setAttribute("class", style);
    return html("span", { title }, picture, name);
  });
  replace(element, items);
}
