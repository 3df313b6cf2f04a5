// What Safari before 17.4 lacks, and what every browser withholds from a page on plain http.

export function supplyFallbacks() {
  Map.groupBy ??= groupBy;
  Element.prototype.checkVisibility ??= checkVisibility;
  // Streamlit's copy button calls this.
  if (!navigator.clipboard) navigator.clipboard = { writeText };
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const [position, item] of [...items].entries()) {
    const key = keyOf(item, position);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function checkVisibility({ visibilityProperty = false } = {}) {
  const isHidden = visibilityProperty && getComputedStyle(this).visibility !== "visible";
  return this.getClientRects().length > 0 && !isHidden;
}

/** The older way to copy, which needs a click and a selection. The focus stays where it is. */
async function writeText(text) {
  const holder = document.createElement("span");
  holder.textContent = text;
  holder.style = "position: fixed; opacity: 0; white-space: pre";
  // Outside an open dialog, nothing can be selected.
  (document.querySelector('[role="dialog"]') ?? document.body).append(holder);
  holder.addEventListener("copy", (event) => {
    event.preventDefault();
    event.clipboardData.setData("text/plain", text);
  });
  getSelection().selectAllChildren(holder);
  const isCopied = document.execCommand("copy");
  holder.remove();
  if (!isCopied) throw new Error("The browser refused to copy.");
}
