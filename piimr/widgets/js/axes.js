// Ticks and labels round a chart; coordinates and a scale bar inside a map.
/** @import { Brush } from "./shapes.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Panel } from "./types.js" */

const TICK_TEXT = 11;

/** The margins that a panel needs: left, top, right, bottom. @param {Panel} panel @param {number} scale */
export function margins(panel, scale) {
  if (panel.stretch) return [0, 0, 0, 0];
  const longest = Math.max(6, ...panel.ticks[1].map(([, label]) => label.length));
  const left = 8 + 7 * longest + (panel.y_label ? 14 : 0);
  return [left, 5, 12, panel.x_label ? 29 : 17].map((pixels) => pixels * scale);
}

/** The least of 1, 2 or 5 times a power of ten that reaches `least`. @param {number} least */
function roundUp(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((digit) => digit * decade >= least) ?? 10);
}

/** @param {number} value @param {number} digits */
export function decimal(value, digits) {
  return (Number(value.toFixed(digits)) + 0).toLocaleString("en-GB", {
    maximumFractionDigits: digits,
  });
}

/** A map's x (axis 0) or y (axis 1). @type {(panel: Panel, axis: number, value: number, digits: number) => string} */
export function coordinate(panel, axis, value, digits) {
  if (!panel.degrees) return decimal(value, digits);
  const angle = axis ? value : value - 360 * Math.round(value / 360);
  return `${decimal(Math.abs(angle), digits)}°${["WE", "SN"][axis][+(angle >= 0)]}`;
}

/** Whether a site is in this box of pixels. @param {Camera} camera @param {number[]} box */
function hasSite(camera, [left, top, right, bottom]) {
  for (const { points, ids } of camera.panel.marks) {
    for (let k = 0; ids && k < points.length; k += 2) {
      const [x, y] = [camera.x(points[k]), camera.y(points[k + 1])];
      if (left < x && x < right && top < y && y < bottom) return true;
    }
  }
  return false;
}

/** @param {Brush} brush @param {Camera} camera */
export function paintAxes({ context, look, dark, scale, font }, camera) {
  const { panel, window } = camera;
  const [left, top, width, height] = camera.area;
  const [bottom, gap] = [top + height, 3 * scale];
  Object.assign(context, { globalAlpha: 1, lineWidth: 1, font: `${TICK_TEXT * scale}px ${font}` });
  context.fillStyle = context.strokeStyle = look.colours.faint[dark];
  context.setLineDash([]);
  context.beginPath();
  /** @type {(text: string, x: number, y: number, align: CanvasTextAlign, baseline: CanvasTextBaseline) => void} */
  const write = (text, x, y, textAlign, textBaseline) =>
    Object.assign(context, { textAlign, textBaseline }).fillText(text, x, y);
  /** @type {(x: number, y: number, dx: number, dy: number) => void} */
  const rule = (x, y, dx, dy) => (context.moveTo(x, y), context.lineTo(x + dx, y + dy));

  if (panel.stretch) {
    for (const axis of [0, 1]) {
      const [low, high] = [window[axis], window[axis + 2]];
      const spacing = roundUp(((high - low) * 80 * scale) / [width, height][axis]);
      for (let k = Math.ceil(low / spacing); k * spacing < high && k + 1 > k; k++) {
        const text = coordinate(panel, axis, k * spacing, camera.digits);
        const [x, y] = [camera.x(k * spacing), camera.y(k * spacing)];
        if (
          axis &&
          y > 10 * scale &&
          y < bottom - 24 * scale &&
          !(panel.degrees && Math.abs(k * spacing) > 90)
        ) {
          rule(0, y, gap, 0);
          write(text, 2 * gap, y, "left", "middle");
        } else if (!axis && x > 24 * scale && x < width - 24 * scale) {
          rule(x, bottom, 0, -gap);
          write(text, x, bottom - gap, "center", "bottom");
        }
      }
    }
    const perPixel = ((window[2] - window[0]) * panel.stretch[0]) / width;
    const length = roundUp(45 * scale * perPixel);
    const words = `${decimal(length, 12)} ${length === 1 ? panel.unit.replace(/s$/, "") : panel.unit}`;
    const room = Math.max(length / perPixel, context.measureText(words).width) + 3 * gap;
    const ends = [0, 1, 2].map((k) => width - 3 * gap - k * room);
    const isClear = (/** @type {number} */ end) =>
      !hasSite(camera, [end - room, bottom - 15 * gap, end + 3 * gap, bottom - 2 * gap]);
    const end = ends.find((each) => each > room && isClear(each)) ?? ends[0];
    rule(end, bottom - 8 * gap, -length / perPixel, 0);
    write(words, end, bottom - 8.5 * gap, "right", "bottom");
    return context.stroke();
  }

  rule(left, top, 0, height);
  rule(left, bottom, width, 0);
  let free = -Infinity;
  for (const [value, label] of panel.ticks[0]) {
    const [x, half] = [camera.x(value), context.measureText(label).width / 2];
    rule(x, bottom, 0, gap);
    if (x - half < free) continue;
    write(
      label,
      Math.min(x, left + width + 11 * scale - half),
      bottom + 1.5 * gap,
      "center",
      "top",
    );
    free = x + half + gap;
  }
  for (const [value, label] of panel.ticks[1]) {
    rule(left, camera.y(value), -gap, 0);
    write(label, left - 1.5 * gap, camera.y(value), "right", "middle");
  }
  context.stroke();
  write(panel.x_label, left + width / 2, bottom + 29 * scale, "center", "bottom");
  context.save();
  context.rotate(-Math.PI / 2);
  write(panel.y_label, -top - height / 2, 1, "center", "top");
  context.restore();
}
