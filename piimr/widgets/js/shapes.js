// The browser's painter: one mark on a canvas.
/** @import { Look, Mark, Numbers, Piece, Style } from "./types.js" */
import { paintLabels } from "./labels.js";

/**
 * @typedef {object} Brush
 * @property {CanvasRenderingContext2D} context
 * @property {{x: (x: number) => number, y: (y: number) => number, area: number[]}} camera
 * @property {Look} look
 * @property {0 | 1} dark
 * @property {number} scale Everything grows with the text, as on a projector.
 * @property {string} font
 * @property {number} step
 * @property {Set<string>} hidden
 * @property {import("./labels.js").Room[]} taken The room of each label so far.
 */

const FAR = 1e6; // Pixels. A canvas draws nothing of a shape that reaches much farther.
const DOTS_IN_A_PATH = 60; // A canvas fills many short paths faster than one long one.
const CROWD = 1500; // Of more points than this, the tiny ones are painted as squares: far quicker.
const TINY = 5; // Pixels.

/** @type {(brush: Brush, mark: Mark, points: Numbers, piece: Piece) => void} */
export function paintMark(brush, mark, points, [first, stop, opacity]) {
  const { context, scale, dark } = brush;
  const { style } = mark;
  context.globalAlpha = style.opacity * opacity;
  context.lineWidth = style.width * scale;
  context.lineJoin = "round";
  context.setLineDash(style.dash.map((length) => length * scale));
  if (style.stroke) context.strokeStyle = style.stroke[dark];
  if (style.fill) context.fillStyle = style.fill[dark];
  if (style.kind === "points") {
    if (style.fill || style.stroke) paintPoints(brush, mark, points, first, stop);
  } else if (style.kind === "text") {
    paintLabels(brush, mark, points, first, stop);
  } else if (style.kind === "line") {
    trace(brush, points, first, stop);
    context.stroke();
  } else if (style.kind === "area") {
    trace(brush, points, first, stop);
    context.fill();
  }
}

/**
 * Make a path through the points. It breaks at each point that is not a number.
 * @type {(brush: Brush, points: Numbers, first: number, stop: number) => void}
 */
function trace({ context, camera }, points, first, stop) {
  context.beginPath();
  let isDrawing = false;
  for (let k = first; k < stop; k++) {
    const x = camera.x(points[2 * k]);
    const y = camera.y(points[2 * k + 1]);
    if (!Number.isFinite(x + y)) {
      isDrawing = false;
      continue;
    }
    const shrink = Math.max(Math.abs(x), Math.abs(y), FAR) / FAR;
    if (isDrawing) context.lineTo(x / shrink, y / shrink);
    else context.moveTo(x / shrink, y / shrink);
    isDrawing = true;
  }
}

/** The size of a mark's kth point, in pixels at a scale of 1. @param {Mark} mark @param {number} k */
export function sizeOf(mark, k) {
  return mark.sizes?.[k] ?? mark.style.size;
}

/**
 * The y of a point, or NaN while its colour is switched off.
 * @type {(mark: Mark, points: Numbers, k: number, states: Int32Array | undefined, hidden: Set<string>) => number}
 */
export function heightOf({ track, ids, rises }, points, k, states, hidden) {
  if (!track || !ids || !states) return points[2 * k + 1];
  const { keys, colours, heights } = track.sent;
  if (hidden.size && hidden.has(keys[colours[states[ids[k]]]])) return NaN;
  return rises ? heights[states[ids[k]]] : points[2 * k + 1];
}

/** Whether a marker reaches into an area. @type {(area: number[], x: number, y: number, size: number) => boolean} */
function reachesInto(area, x, y, size) {
  const across = x - area[0];
  const down = y - area[1];
  return across > -size && across < area[2] + size && down > -size && down < area[3] + size;
}

/**
 * Add one marker to the path. With no corners, it is a circle.
 * @type {(context: CanvasRenderingContext2D, corners: number[][] | undefined, x: number, y: number, size: number) => void}
 */
function traceMarker(context, corners, x, y, size) {
  if (corners) {
    context.moveTo(x + size * corners[0][0], y - size * corners[0][1]);
    for (const [dx, dy] of corners) context.lineTo(x + size * dx, y - size * dy);
  } else {
    context.moveTo(x + size / 2, y);
    context.arc(x, y, size / 2, 0, 2 * Math.PI);
  }
  context.closePath();
}

/** @type {(brush: Brush, mark: Mark, points: Numbers, first: number, stop: number) => void} */
function paintPoints(brush, mark, points, first, stop) {
  const { context, camera, look, scale, hidden } = brush;
  const { style, track, ids } = mark;
  const states = hidden.has(mark.colours ?? "") ? undefined : track?.at(brush.step);
  const isCrowd = stop - first > CROWD;
  // A marker with an edge must be finished before the next is laid over it.
  const mostInPath = style.stroke ? 1 : DOTS_IN_A_PATH;
  let colour = "";
  let inPath = 0;
  function finishPath() {
    if (inPath && style.fill) context.fill();
    if (inPath && style.stroke) context.stroke();
    context.beginPath();
    inPath = 0;
  }

  context.beginPath();
  for (let k = first; k < stop; k++) {
    const size = sizeOf(mark, k) * scale;
    const x = camera.x(points[2 * k]);
    const y = camera.y(heightOf(mark, points, k, states, hidden));
    if (!reachesInto(camera.area, x, y, size)) continue;
    const ownColour = track && ids && states ? track.sent.colours[states[ids[k]]] : "";
    if (ownColour !== colour) {
      finishPath();
      colour = ownColour;
      context.fillStyle = colour;
    }
    if (isCrowd && size < TINY * scale) {
      const side = 0.88 * size; // The square has the circle's area.
      context.fillRect(x - side / 2, y - side / 2, side, side);
      continue;
    }
    traceMarker(context, look.markers[style.marker], x, y, size);
    inPath++;
    if (inPath >= mostInPath) finishPath();
  }
  finishPath();
}

/** A mark that always shows. @type {(style: Style, points: number[]) => Mark} */
export function plainMark(style, points) {
  return { layer: "", points, style, born: 0, dies: 1e9, past: "", rises: false, along: "xy" };
}
