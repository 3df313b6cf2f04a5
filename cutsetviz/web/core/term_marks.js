// Where the terms are on the screen, and their underlines.
//
// The underlines are highlights, which the browser paints over the text. No element is added, so
// no layout moves, no tab stop appears, and neither Streamlit nor a page finds its nodes changed.

const HIGHLIGHT = "cutsetviz-term";
const RULE = `::highlight(${HIGHLIGHT}) {
  text-decoration: underline dotted #888;
  text-decoration-thickness: 1px;
  text-underline-offset: 3px;
}`;
// Users' own text, and what is no text at all.
const NEVER =
  'style, script, title, code, textarea, select, datalist, math, [data-name], [data-no-terms], [class*="st-key-evidence-"] [data-tag]';
// These answer when they are pointed at, but look better without a line.
const UNMARKED = `${NEVER}, svg, td, button, a, summary, [role="option"], .plot`;
const BLOCK = "p, ol, ul, thead, tr, h1, h2, h3, h4, div, section, label";

export class TermMarks {
  constructor(terms) {
    this.terms = terms;
    this.roots = new Set();
    this.marks = new Map();
    // An older browser goes without the underlines, and keeps the definitions.
    this.highlight = window.Highlight ? new Highlight() : new Set();
    CSS.highlights?.set(HIGHLIGHT, this.highlight);
    this.sheet = new CSSStyleSheet();
    this.sheet.replaceSync(RULE);
    // Called before the next paint, so a text that changes at every frame never flickers.
    this.observer = new MutationObserver((changes) => this.mend(changes));
  }

  /** `root` is the document, or a component's shadow root. */
  watch(root) {
    for (const each of this.roots) if (!each.isConnected) this.roots.delete(each);
    if (this.roots.has(root)) return;
    this.roots.add(root);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, this.sheet];
    this.observer.observe(root, { childList: true, characterData: true, subtree: true });
    this.mark(root);
  }

  markAll() {
    for (const root of this.roots) this.mark(root);
  }

  mend(changes) {
    const blocks = new Set();
    for (const { target } of changes) {
      const element = target instanceof Text ? target.parentElement : target;
      if (!element || element instanceof SVGElement || element.closest?.(UNMARKED)) continue;
      blocks.add(element.closest?.(BLOCK) ?? element);
    }
    if (!blocks.size) return;
    for (const text of this.marks.keys()) if (!text.isConnected) this.unmark(text);
    const outermost = (block) => ![...blocks].some((b) => b !== block && b.contains(block));
    for (const block of [...blocks].filter(outermost)) if (block.isConnected) this.mark(block);
  }

  /** Only the first mention in each block. */
  mark(root) {
    const met = new Map();
    for (const text of textsIn(root, UNMARKED)) {
      this.unmark(text);
      const block = text.parentElement?.closest(BLOCK);
      const ranges = [];
      for (const { start, end, entries } of this.terms.within(text.data)) {
        if (!met.has(block)) met.set(block, new Set());
        if (entries[0].common || met.get(block).has(entries[0])) continue;
        met.get(block).add(entries[0]);
        const ends = { startContainer: text, endContainer: text };
        ranges.push(new StaticRange({ ...ends, startOffset: start, endOffset: end }));
      }
      for (const range of ranges) this.highlight.add(range);
      if (ranges.length) this.marks.set(text, ranges);
    }
  }

  unmark(text) {
    for (const range of this.marks.get(text) ?? []) this.highlight.delete(range);
    this.marks.delete(text);
  }

  /** Every mention in `root`, marked or not, as {entries, range}. */
  mentionsIn(root) {
    if (root.closest?.(NEVER)) return [];
    return [...textsIn(root, NEVER)].flatMap((text) =>
      this.terms.within(text.data).map(({ start, end, entries }) => {
        const range = new Range();
        range.setStart(text, start);
        range.setEnd(text, end);
        return { entries, range };
      }),
    );
  }

  /** The first visible mention of each entry, from the top down. A dialog hides the rest. */
  onScreen() {
    const dialog = document.querySelector('[role="dialog"]');
    const first = new Map();
    const placed = (dialog ? [dialog] : [...this.roots])
      .flatMap((root) => this.mentionsIn(root))
      .map((mention) => ({ ...mention, box: mention.range.getBoundingClientRect() }))
      .filter(isInSight)
      .sort((a, b) => Math.round(a.box.top - b.box.top) || a.box.left - b.box.left);
    for (const each of placed) if (!first.has(each.entries[0])) first.set(each.entries[0], each);
    return [...first.values()];
  }
}

function isInSight({ box, range }) {
  const element = range.startContainer.parentElement;
  const top = element.getRootNode().elementFromPoint(box.left + 2, box.top + box.height / 2);
  // Text that ignores the pointer is found as whatever holds it.
  const isOnTop =
    top && (top.contains(element) || (element.closest("svg") ?? element).contains(top));
  return box.width > 0 && isOnTop && element.checkVisibility({ visibilityProperty: true });
}

function* textsIn(root, skipped) {
  const walker = document.createTreeWalker(
    root,
    NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT,
    (node) => {
      if (node instanceof Text) return NodeFilter.FILTER_ACCEPT;
      return node.matches(skipped) ? NodeFilter.FILTER_REJECT : NodeFilter.FILTER_SKIP;
    },
  );
  while (walker.nextNode()) yield walker.currentNode;
}
