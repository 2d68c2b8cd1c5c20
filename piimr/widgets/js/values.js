// The list of named values under the large panel. Each has a button for each way of showing it.
/** @import { Block } from "./text.js" */
/** @import { Value, Values } from "./types.js" */
import { element, setText } from "./dom.js";
import { countUpTo } from "./timing.js";

const [WIDEST, MEASURED] = [30, 100]; // Letters of a value; and how many values decide its width.

/** @type {(digits: number, notation?: "scientific") => Intl.NumberFormat} */
const digitsFormat = (maximumSignificantDigits, notation) =>
  new Intl.NumberFormat("en-GB", { maximumSignificantDigits, notation });
const [ALONE, PAIRED, EXTREME] = [digitsFormat(7), digitsFormat(4), digitsFormat(4, "scientific")];

/** @param {number | string} value @param {boolean} paired */
function valueText(value, paired) {
  if (typeof value === "string") return value;
  const size = Math.abs(value);
  if (size && (size < 1e-3 || size >= 1e15)) return EXTREME.format(value).toLowerCase();
  if (size >= (paired ? 1e3 : 1e6)) return value.toFixed(0);
  return (paired || size < 0.1 ? PAIRED : ALONE).format(value);
}

/** @param {Value} row @returns {Block} */
function valueRow({ name, starts, is_set, wording, layers, is_sampled }) {
  const [template, ...columns] = wording;
  /** @type {(k: number, word?: (value: number | string, paired: boolean) => string) => string} */
  const textOf = (k, word = valueText) =>
    is_set[k]
      ? template.replace(/\{(\d)\}/g, (_, c) => word(columns[c][k], columns.length > 1))
      : "–";
  const value = element("span", "reading");
  let letters = 1; // Room for the longest, so that the list holds still.
  for (let k = starts.length - 1; k >= 0; k -= Math.ceil(starts.length / MEASURED))
    letters = Math.max(letters, textOf(k).length, textOf(0).length);
  value.style.width = `${Math.min(letters, WIDEST)}ch`;

  const ways = Object.entries(layers);
  const first = element(ways.length ? "button" : "span", "", element("b", "", name), value);
  const root = element("span", "value", first);
  ways.forEach(([way, layer], k) => {
    const made = k ? root.appendChild(element("button", "", way)) : first;
    made.dataset.layer = layer;
  });
  let shown = -1;
  root.addEventListener("pointerenter", () => {
    const when = is_sampled && shown >= 0 ? ` at step ${starts[shown]}` : "";
    const offer = ways.length ? `. Click for the ${ways[0][1]}` : "";
    first.title = `${name} = ${textOf(shown, String)}${when}${offer}`;
  });
  /** @param {number} step */
  function update(step) {
    shown = countUpTo(starts, step) - 1;
    const isFresh = starts[shown] === step;
    setText(value, textOf(shown));
    value.classList.toggle("piimr-changed", isFresh && step > 0 && Boolean(is_set[shown]));
    value.classList.toggle("piimr-stale", is_sampled && !isFresh);
  }
  return [root, update];
}

/** @param {Values} block @returns {Block} */
export function valuesBlock({ rows }) {
  const made = rows.map(valueRow);
  const root = element("div", "values", ...made.map(([row]) => row));
  Object.assign(root, { role: "group", ariaLabel: "Values" });
  return [root, (step) => made.forEach(([, update]) => update(step))];
}
