// Reads the numbers that a student types, as teaching/exercises/answers.py does.

const DECIMAL = String.raw`(?:\d{1,20}\.?\d{0,30}|\.\d{1,30})(?:e[-+]?\d{1,2})?`;
const PROBABILITY = new RegExp(String.raw`^(${DECIMAL})(?:\s*[/\u2044]\s*(${DECIMAL})|\s*(%))?$`);

const plain = (text) => text.normalize("NFKC").trim().toLowerCase().replaceAll(",", ".");

/** Both give the number, or the words that say why there is none. */
export function readProbability(text) {
  const found = plain(text).match(PROBABILITY);
  if (!found) return "Type a probability, such as 0.25, 25% or 1/4.";
  const divisor = found[3] ? 100 : Number(found[2] ?? 1);
  if (!divisor || Number(found[1]) > divisor)
    return "A probability is from 0 to 1. For a percentage, add the % sign.";
  return Number(found[1]) / divisor;
}

export function readWholeNumber(text) {
  const found = plain(text).match(/^(\d{1,6})(?:\.0*)?$/);
  return found ? Number(found[1]) : "Type a whole number, such as 0, 1 or 2.";
}
