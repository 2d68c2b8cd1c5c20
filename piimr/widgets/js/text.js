// The blocks of text beside the panels. Each builder returns its element and its update for a step.
/** @import { Chips, Listing, Scene, Words } from "./types.js" */
import { element, setText } from "./dom.js";
import { countUpTo } from "./timing.js";
import { valuesBlock } from "./values.js";

const CHIP_LETTERS = 95; // About two lines.

/** @typedef {[HTMLElement, (step: number) => void]} Block */

/** @param {Scene["text"][number]} block @param {number} last The last step. @returns {Block} */
export function textBlock(block, last) {
  if (block.kind === "words") return wordsBlock(block);
  if (block.kind === "values") return valuesBlock(block);
  return block.kind === "listing" ? listingBlock(block, last) : chipsBlock(block);
}

/** @param {Words} block @returns {Block} */
function wordsBlock({ template, fields }) {
  const root = element("div", "words");
  root.innerHTML = template.replace(/\{(\w+)\}/g, '<span data-field="$1"></span>');
  const gaps = [...root.querySelectorAll("span")].filter((gap) => gap.dataset.field);
  /** @param {number} step */
  function update(step) {
    for (const gap of gaps) {
      const [starts, texts] = fields[gap.dataset.field ?? ""];
      const k = countUpTo(starts, step) - 1;
      setText(gap, texts[k] ?? "");
      if (gap.closest("[data-changes]"))
        gap.classList.toggle("piimr-changed", k > 0 && starts[k] === step);
    }
    root.hidden = gaps.length > 0 && gaps.every((gap) => !gap.textContent);
  }
  return [root, update];
}

/** @param {Listing} block @param {number} last @returns {Block} */
function listingBlock({ lines, lit, broken, is_source, numbers }, last) {
  const rows = lines.map((line, k) => {
    const words = element("span", "", line.trim());
    words.style.paddingLeft = `${(line.length - line.trimStart().length) / 4}em`;
    return element("li", "", element("i", "", numbers?.[k] ?? String(k + 1)), words);
  });
  const root = element("ol", "code", ...rows);
  root.classList.toggle("piimr-source", is_source);
  root.classList.toggle("piimr-snippet", is_source && lines.length < 5);
  /** @type {HTMLElement[]} */
  let marked = [];
  function reveal() {
    const row = marked[1] ?? marked[0];
    if (!row) return;
    const below = row.offsetTop + row.offsetHeight - root.scrollTop - root.clientHeight;
    if (below > 0 || row.offsetTop < root.scrollTop)
      root.scrollTop = row.offsetTop - (root.clientHeight - row.offsetHeight) / 2;
  }
  new ResizeObserver(reveal).observe(root);
  /** @param {number} step */
  function update(step) {
    const [current, failed] = [
      rows[lit[step] - 1],
      rows[step === last && broken ? broken - 1 : -1],
    ];
    if (current === marked[0] && failed === marked[1] && marked.length === 2) return;
    for (const row of marked) row?.removeAttribute("class");
    marked = [current, failed];
    if (current) current.className = "piimr-lit";
    if (failed) failed.className = "piimr-broken";
    reveal();
  }
  return [root, update];
}

/** @param {Chips} block @returns {Block} */
function chipsBlock({ track, symbol, most }) {
  const root = element("p", "chips");
  const { labels, colours, steps } = track.sent;
  let shown = "";
  /** @param {number} step */
  function update(step) {
    const key = String([countUpTo(steps, step), countUpTo(steps, step - 1)]);
    if (key === shown) return;
    shown = key;
    const [before, states] = [track.left(step), track.at(step)];
    const first = Array.from({ length: Math.min(most, states.length) }, (_, item) => item);
    /** @param {number} item */
    const labelOf = (item) => {
      const [old, now] = [labels[before.get(item) ?? states[item]], labels[states[item]]];
      return old === now ? now : `${old} → ${now}`;
    };
    let letters = 0;
    const items = [...new Set([0, ...before.keys(), ...first])]
      .slice(0, most)
      .filter((item) => (letters += labelOf(item).length + 5) <= CHIP_LETTERS)
      .sort((a, b) => a - b);
    const chips = items.map((item) => {
      const label = labelOf(item);
      const chip = element("span", "chip", symbol, element("sub", "", String(item)), ` ${label}`);
      chip.classList.toggle("piimr-changed", label !== labels[states[item]]);
      chip.style.borderColor = colours[states[item]];
      return chip;
    });
    const [rest, unseen] = [
      states.length - items.length,
      before.size - items.filter((item) => before.has(item)).length,
    ];
    root.replaceChildren(
      ...chips,
      rest ? `and ${rest} more${unseen ? `, ${unseen} changed` : ""}` : "",
    );
  }
  return [root, update];
}
