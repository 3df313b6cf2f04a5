// Measuring, clipping and formatting text.

const FACE = '"Source Sans", "Source Sans Pro", sans-serif';
const ruler = document.createElement("canvas").getContext("2d");
const ems = new Map();

/** Calls back once the face has loaded, when earlier measurements are void. */
export function whenFontLoads(callback) {
  document.fonts.load(`600 15px ${FACE}`).then(() => {
    ems.clear();
    callback();
  });
}

export function textWidth(text, size) {
  if (!ems.has(text)) {
    ruler.font = `600 100px ${FACE}`;
    ems.set(text, ruler.measureText(text).width / 100);
  }
  return ems.get(text) * size;
}

/** The text, with its middle left out if it is too wide: similar names differ at either end. */
export function clipped(text, size, room) {
  if (textWidth(text, size) <= room + 0.5) return text;
  const letters = [...text];
  const keeping = (count) =>
    `${letters.slice(0, count - (count >> 1)).join("")}…${letters.slice(letters.length - (count >> 1)).join("")}`;
  let count = Math.floor((letters.length * room) / textWidth(text, size));
  while (count > 1 && textWidth(keeping(count), size) > room) count -= 1;
  return keeping(count);
}

/** Only a certainty reads as 0% or 100%. */
export function percent(p) {
  if (p === 0 || p === 1) return `${p * 100}%`;
  if (p < 0.0005) return "<0.1%";
  if (p >= 0.9995) return ">99.9%";
  // A tie goes to the even digit, so that two states add up to 100%.
  const tenths = Math.round(p * 1e9) / 1e6;
  const rounded = tenths % 1 === 0.5 ? 2 * Math.round(tenths / 2) : Math.round(tenths);
  return `${(rounded / 10).toFixed(1)}%`;
}

export function plural(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function listing(names, most = 4) {
  if (names.length <= most) return names.join(", ");
  return `${names.slice(0, most - 1).join(", ")} and ${names.length - most + 1} more`;
}
