// What lies under the pointer, and what to say about it.
/** @import { Mark, Numbers, Point } from "./types.js" */
/** @import { PanelView } from "./panel.js" */
import { coordinate } from "./axes.js";
import { heightOf } from "./shapes.js";
import { alive } from "./timing.js";

/** @typedef {{mark: Mark, index: number, pixel: Point}} Hit */

const SMALLEST_RING = 24; // Pixels across. A smaller one would take the drags meant for the map.

/** Each point of a mark that is on show. @type {(view: PanelView, mark: Mark) => Generator<Hit>} */
export function* shownPoints({ camera, player }, mark) {
  if (!camera || player.hidden.has(mark.layer)) return;
  const [first, stop] = alive(mark, player.step);
  const states = mark.track?.at(player.step);
  for (let index = first; index < stop; index++) {
    const y = camera.y(heightOf(mark, mark.points, index, states, player.hidden));
    yield { mark, index, pixel: [camera.x(mark.points[2 * index]), y] };
  }
}

/**
 * The nearest thing within `reach` pixels that has a tip, or with `handles` that can be dragged.
 * @param {PanelView} view
 * @param {Point} pixel
 * @param {number} reach
 */
export function pick(view, pixel, reach, handles = false) {
  /** @type {Hit | undefined} */
  let best;
  let least = Infinity;
  for (const mark of view.panel?.marks ?? []) {
    if (!(handles ? mark.drag : mark.tip) || mark.style.kind === "field") continue;
    const hits = [...shownPoints(view, mark)];
    const [hit, away] =
      mark.style.kind === "points"
        ? nearestPoint(hits, pixel, view.player.scale)
        : mark.drag
          ? nearestOnRing(hits, pixel)
          : enclosing(hits, pixel, reach);
    if (hit && away <= reach && away <= least) [best, least] = [hit, away];
  }
  return best;
}

/** @type {(hits: Hit[], pixel: Point, scale: number) => [Hit | undefined, number]} */
function nearestPoint(hits, [x, y], scale) {
  let [best, least] = [hits[0], Infinity];
  for (const hit of hits) {
    const radius = ((hit.mark.sizes?.[hit.index] ?? hit.mark.style.size) * scale) / 2;
    const distance = Math.sqrt((hit.pixel[0] - x) ** 2 + (hit.pixel[1] - y) ** 2);
    const away = distance > radius ? distance - radius : (distance - 100) / 100; // Inside is nearer.
    if (away < least) [best, least] = [hit, away];
  }
  return [best, least];
}

/** @type {(hits: Hit[], pixel: Point) => [Hit | undefined, number]} */
function nearestOnRing(hits, [x, y]) {
  const [west, , east] = extent(hits);
  let [best, least] = [hits[0], Infinity];
  for (let k = 1; k < hits.length && east - west >= SMALLEST_RING; k++) {
    const [[ax, ay], [bx, by]] = [hits[k - 1].pixel, hits[k].pixel];
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
    const share = Math.min(Math.max(along, 0), 1);
    /** @type {Point} */
    const pixel = [ax + share * (bx - ax), ay + share * (by - ay)];
    const away = Math.hypot(pixel[0] - x, pixel[1] - y);
    if (away < least) [best, least] = [{ ...hits[k], pixel }, away];
  }
  return [best, least];
}

/** The piece of a line whose box holds the pixel. @type {(hits: Hit[], pixel: Point, reach: number) => [Hit | undefined, number]} */
function enclosing(hits, [x, y], reach) {
  for (let [first, k] = [0, 0]; k < hits.length; k++) {
    if (Number.isFinite(hits[k].pixel[0])) continue;
    const [west, top, east, bottom] = extent(hits.slice(first, k));
    if (x >= west && x <= east && y >= top && y <= bottom)
      return [{ ...hits[first], pixel: [x, y] }, reach];
    first = k + 1;
  }
  return [undefined, Infinity];
}

/** The box round some pixels. @param {Hit[]} hits */
export function extent(hits) {
  const [xs, ys] = [0, 1].map((axis) => hits.map((hit) => hit.pixel[axis]).filter(Number.isFinite));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

const LARGE = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 4 });

/** @param {number | string} value */
function worded(value) {
  return typeof value === "string" ? value : (Math.abs(value) < 1 ? SMALL : LARGE).format(value);
}

/** @param {Hit} hit @param {number} step */
export function tipOf({ mark, index }, step) {
  const [template, ...columns] = mark.tip ?? [mark.style.label || mark.layer];
  const { track, ids } = mark;
  return template.replace(/\{(\d+|state)\}/g, (_, name) =>
    name === "state"
      ? track && ids
        ? track.sent.labels[track.at(step)[ids[index]]]
        : ""
      : worded(columns[name][index]),
  );
}

/** A map's coordinates at a pixel, and the value there of its finest field. @param {PanelView} view @param {Point} pixel */
export function tipAt({ camera, panel, patch }, pixel) {
  if (!camera || !panel?.stretch) return "";
  const point = camera.at(pixel);
  const [x, y] = point.map((value, axis) => coordinate(panel, axis, value, camera.digits));
  const place = panel.degrees ? `${y}, ${x}` : `(${x}, ${y})`;
  for (const { style, points, tip } of [patch, panel.patches[0], panel].flatMap(
    (each) => each?.marks ?? [],
  )) {
    if (style.kind !== "field" || !tip) continue;
    const value = interpolated(/** @type {Numbers} */ (tip[1]), points, point);
    if (Number.isFinite(value))
      return `${place}\n${tip[0].replace("{0}", worded(+value.toPrecision(5)))}`;
  }
  return place;
}

/** @param {Numbers} grid Square, row by row. @param {Numbers} corners @param {Point} point */
function interpolated(grid, corners, point) {
  const side = Math.sqrt(grid.length);
  const [x, y] = point.map(
    (value, k) => ((value - corners[k]) / (corners[k + 2] - corners[k])) * (side - 1),
  );
  if (!(Math.min(x, y) >= 0 && Math.max(x, y) < side - 1)) return NaN;
  const corner = Math.floor(y) * side + Math.floor(x);
  const [below, above] = [corner, corner + side].map(
    (k) => grid[k] + (grid[k + 1] - grid[k]) * (x % 1),
  );
  return below + (above - below) * (y % 1);
}
