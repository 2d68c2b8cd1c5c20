// The browser's painter: one mark on a canvas.
/** @import { Look, Mark, Numbers, Piece, Style } from "./types.js" */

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
 * @property {number[][]} taken The middle and half the width of each label so far.
 */

const FAR = 1e6; // Pixels. A canvas draws nothing of a shape that reaches much farther.
const DOTS_IN_A_PATH = 60; // A canvas fills many short paths faster than one long one.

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
  if (style.kind === "points" && (style.fill || style.stroke))
    paintPoints(brush, mark, points, first, stop);
  else if (style.kind === "text") paintLabels(brush, mark, points, first, stop);
  else if (style.kind === "line" || style.kind === "area") {
    trace(brush, points, first, stop);
    if (style.kind === "line") context.stroke();
    else context.fill();
  }
}

/** @type {(brush: Brush, points: Numbers, first: number, stop: number) => void} */
function trace({ context, camera }, points, first, stop) {
  context.beginPath();
  let drawing = false;
  for (let k = first; k < stop; k++) {
    let [x, y] = [camera.x(points[2 * k]), camera.y(points[2 * k + 1])];
    const reach = Math.max(Math.abs(x), Math.abs(y), FAR) / FAR;
    [x, y] = [x / reach, y / reach];
    if (drawing && x + y === x + y) context.lineTo(x, y);
    else if ((drawing = Number.isFinite(x + y))) context.moveTo(x, y);
  }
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

/** @type {(brush: Brush, mark: Mark, points: Numbers, first: number, stop: number) => void} */
function paintPoints(brush, mark, points, first, stop) {
  const { context, camera, look, scale, hidden } = brush;
  const { style, track, ids, sizes } = mark;
  const states = track?.at(brush.step);
  const [left, top, width, height] = camera.area;
  let [colour, count] = ["", 0];
  const finish = () => {
    if (count && style.fill) context.fill();
    if (count && style.stroke) context.stroke();
    context.beginPath();
    count = 0;
  };
  finish();
  for (let k = first; k < stop; k++) {
    const size = (sizes?.[k] ?? style.size) * scale;
    const [x, y] = [camera.x(points[2 * k]), camera.y(heightOf(mark, points, k, states, hidden))];
    if (!(x > left - size && x < left + width + size && y > top - size && y < top + height + size))
      continue;
    const own = track && ids && states ? track.sent.colours[states[ids[k]]] : "";
    if (own !== colour || count > (style.stroke ? 0 : DOTS_IN_A_PATH)) finish();
    if (own !== colour) context.fillStyle = colour = own;
    if (stop - first > 1500 && size < 5 * scale) {
      context.fillRect(x - 0.44 * size, y - 0.44 * size, 0.88 * size, 0.88 * size); // Far quicker.
      continue;
    }
    const corners = look.markers[style.marker];
    context.moveTo(x + size * (corners?.[0][0] ?? 0.5), y - size * (corners?.[0][1] ?? 0));
    if (corners) for (const [dx, dy] of corners) context.lineTo(x + size * dx, y - size * dy);
    else context.arc(x, y, size / 2, 0, 2 * Math.PI);
    context.closePath();
    count++;
  }
  finish();
}

/** @type {(brush: Brush, mark: Mark, points: Numbers, first: number, stop: number) => void} */
function paintLabels({ context, camera, scale, font, taken }, mark, points, first, stop) {
  const { style, labels = [], sizes } = mark;
  const [left, , width] = camera.area;
  const size = style.size * scale;
  context.font = `${size}px ${font}`;
  context.textAlign = style.align === "left" ? "left" : "center";
  context.textBaseline = style.align === "above" ? "bottom" : "middle";
  context.lineWidth = 2.5 * scale;
  /** The dots named so far, each as the room of a label. @type {number[][]} */
  const dots = [];
  for (let k = first; k < stop; k++) {
    let [x, y] = [camera.x(points[2 * k]), camera.y(points[2 * k + 1])];
    if (style.align === "above") {
      if (!(x >= left && x <= left + width)) continue;
      const half = context.measureText(labels[k]).width / 2 + 2;
      const radius = ((sizes?.[k] ?? 4) / 2) * scale;
      const dot = [x, y + size / 2, radius];
      /** @param {number[][]} rooms @param {number} reach */
      const meets = (rooms, reach) =>
        rooms.some(([a, b, h]) => Math.abs(x - a) < half + h && Math.abs(y - b) < reach * size);
      x = Math.max(Math.min(x, left + width - half), left + half);
      y -= radius + scale;
      if (meets(dots, 0.95)) y += 2 * (radius + scale) + size; // Beneath its own dot instead.
      if (meets(taken, 1.2)) continue;
      taken.push([x, y, half]);
      dots.push(dot);
    }
    if (style.stroke) context.strokeText(labels[k], x, y);
    context.fillText(labels[k], x, y);
  }
}

/** A mark that always shows. @type {(style: Style, points: number[]) => Mark} */
export function plainMark(style, points) {
  return { layer: "", points, style, born: 0, dies: 1e9, past: "", rises: false, along: "xy" };
}
