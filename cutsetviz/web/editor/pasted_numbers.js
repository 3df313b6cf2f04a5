// Numbers as people type them, and grids as spreadsheets copy them.

const DECIMAL = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A number that is not negative, from "0.25", "0,25", "25 %" or "1/4"; otherwise null. */
export function parseNumber(text) {
  const plain = text.trim().replace(/^"(.*)"$/, "$1");
  if (plain.endsWith("%")) return quotient(decimal(plain.slice(0, -1)), 100);
  const parts = plain.split("/");
  return parts.length === 2 ? quotient(...parts.map(decimal)) : decimal(plain);
}

function decimal(text) {
  const pointed = text.trim().replace(",", ".");
  return DECIMAL.test(pointed) && Number.isFinite(Number(pointed)) ? Number(pointed) : null;
}

function quotient(top, bottom) {
  return top == null || !bottom ? null : Number((top / bottom).toPrecision(15));
}

function cellsOf(line) {
  if (/[\t;]/.test(line)) return line.replace(/[\s;]+$/, "").split(/[\t;]/);
  const tight = line.trim().replace(/\s+%/g, "%");
  if (tight.includes('"')) return tight.match(/"[^"]*"|[^,\s]+/g) ?? [tight];
  // A comma separates cells unless it can be read as a decimal comma.
  const commasSeparate = /\.|,\s|%,|,[^\s]*,/.test(tight);
  return tight.split(commasSeparate ? /\s*,\s*|\s+/ : /\s+/);
}

/** Rows of numbers, without a heading or columns of labels. Throws an Error that names a bad cell. */
export function parseGrid(text) {
  const isLabel = (cell) => parseNumber(cell ?? "") == null && !/^\s*[-+.,\d]/.test(cell ?? "");
  const rows = text
    .split(/\r\n?|\n/)
    .filter((line) => line.trim())
    .map(cellsOf);
  const headings = rows.length > 1 && rows[0].every(isLabel) ? 1 : 0;
  const body = rows.slice(headings);
  let labels = 0;
  while (body.length && body.every((row) => labels < row.length - 1 && isLabel(row[labels])))
    labels += 1;
  return body.map((row, r) =>
    row.slice(labels).map((cell, c) => {
      const number = parseNumber(cell);
      if (number != null) return number;
      const place = `row ${r + headings + 1}, column ${c + labels + 1}`;
      throw new Error(`Nothing was pasted: “${cell.trim()}” in ${place} is not a probability.`);
    }),
  );
}
