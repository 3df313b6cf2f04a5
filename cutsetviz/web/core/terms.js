// Finding the glossary's terms in a text. bundle.py supplies GLOSSARY, from web/glossary.py.

const MOST_REMEMBERED = 4000;
// Streamlit's labels have word joiners in them: see ui/text.py.
const GAP = "\\u2060?[-\\s]";
const LETTER = "[\\p{L}\\p{N}_]";

const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
const whole = (choices, flags) =>
  new RegExp(`(?<!${LETTER})(?:${choices.join("|")})(?!${LETTER})`, flags);
const keyOf = (text) =>
  text
    .replace(/\u2060/g, "")
    .replace(/[-\s]/g, " ")
    .replace(/^\d+ /, "# ")
    .toLowerCase();
const longestFirst = (texts) => texts.toSorted((a, b) => b.length - a.length);

export class Terms {
  constructor() {
    this.wordings = new Map();
    for (const entry of GLOSSARY.terms)
      for (const wording of [entry.name, ...entry.also])
        this.wordings.set(keyOf(wording), { wording, entry });
    for (const wording of GLOSSARY.everyday) this.wordings.set(keyOf(wording), { wording });
    const patterns = longestFirst([...this.wordings.values()].map((each) => each.wording)).map(
      (wording) =>
        `${literal(wording).replace(/[- ]/g, GAP).replace(`#${GAP}`, "\\d+\\u2060?-")}s?`,
    );
    this.pattern = whole([`(${GLOSSARY.citation})`, ...patterns], "giu");
    this.remembered = new Map();
  }

  /** The user's own names are never terms. Says whether that changes anything. */
  spare(names) {
    const clashing = [...new Set(names)].filter((name) => name.search(this.pattern) >= 0);
    const pattern = clashing.length ? whole(longestFirst(clashing).map(literal), "gu") : null;
    if (pattern?.source === this.names?.source) return false;
    this.names = pattern;
    this.remembered.clear();
    return true;
  }

  /** Each mention, as {start, end, entries}. "Equations 28, 29" is one with two entries. */
  within(text) {
    if (!this.remembered.has(text)) {
      if (this.remembered.size > MOST_REMEMBERED) this.remembered.clear();
      const span = (match) => ({ start: match.index, end: match.index + match[0].length });
      const names = this.names ? [...text.matchAll(this.names)].map(span) : [];
      const isName = ({ start, end }) => names.some((at) => at.start <= start && end <= at.end);
      const mentions = [...text.matchAll(this.pattern)]
        .map((match) => ({ ...span(match), entries: this.entriesOf(match) }))
        .filter((mention) => mention.entries.length && !isName(mention));
      this.remembered.set(text, mentions);
    }
    return this.remembered.get(text);
  }

  entriesOf([text, citation]) {
    if (citation) {
      const kind = citation.split(" ")[0].toLowerCase().replace(/s$/, "");
      const numbers = citation.match(/[\d.]+/g);
      return numbers.flatMap((number) => GLOSSARY.citations[`${kind} ${number}`] ?? []);
    }
    const key = keyOf(text);
    const { wording, entry } = this.wordings.get(key) ?? this.wordings.get(key.slice(0, -1)) ?? {};
    // "DOT" is a format and "dot" is not; "w" is a term and "W" is not.
    const isSymbol = wording?.length <= 2 || /^[A-Z]+$/.test(wording);
    return entry && (!isSymbol || text.startsWith(wording)) ? [entry] : [];
  }
}
