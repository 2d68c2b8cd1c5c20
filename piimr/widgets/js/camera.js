// The window of data that a panel shows, and its place on the canvas.
/** @import { Box, Panel, Point } from "./types.js" */
import { clamp } from "./dom.js";

const [DEEPEST_ZOOM, WIDEST_ZOOM] = [1e-8, 16];

export class Camera {
  /**
   * @param {Panel} panel
   * @param {Box} wanted A map shows at least this, at true scale.
   * @param {number[]} area Left, top, width and height in pixels.
   */
  constructor(panel, wanted, area) {
    const [left, top, width, height] = area;
    let [across, up] = [wanted[2] - wanted[0], wanted[3] - wanted[1]];
    const [x, y] = [wanted[0] + across / 2, wanted[1] + up / 2];
    if (panel.stretch) {
      const [east, north] = panel.stretch;
      const perPixel = Math.max((across * east) / width, (up * north) / height);
      [across, up] = [(perPixel * width) / east, (perPixel * height) / north];
    }
    this.panel = panel;
    this.area = area;
    this.window = [x - across / 2, y - up / 2, x + across / 2, y + up / 2];
    const [perX, perY] = [width / across, height / up];
    /** The pixel of an x. @param {number} value */
    this.x = (value) => left + (value - this.window[0]) * perX;
    /** @param {number} value */
    this.y = (value) => top + (this.window[3] - value) * perY;
    /** The data at a pixel. @type {(pixel: Point) => Point} */
    this.at = ([px, py]) => [
      this.window[0] + (px - left) / perX,
      this.window[3] - (py - top) / perY,
    ];
  }

  /** @param {Point} pixel */
  holds([x, y]) {
    const [left, top, width, height] = this.area;
    return x >= left && x <= left + width && y >= top && y <= top + height;
  }

  /**
   * The window after it grows by `factor` about the pixel `from`, which then moves to `to`.
   * @param {number} factor
   * @param {Point} [from]
   * @param {Point} [to]
   */
  moved(factor, from = [this.area[2] / 2, this.area[3] / 2], to = from) {
    const share = (this.window[2] - this.window[0]) / (this.panel.window[2] - this.panel.window[0]);
    const growth = clamp(share * factor, DEEPEST_ZOOM, WIDEST_ZOOM) / share;
    const [anchor, target] = [this.at(from), this.at(to)];
    const window = this.window.map((edge, k) => anchor[k % 2] + (edge - target[k % 2]) * growth);
    const middle = (window[1] + window[3]) / 2;
    const pastPole = this.panel.degrees ? middle - clamp(middle, -90, 90) : 0;
    return window.map((edge, k) => edge - (k % 2) * pastPole);
  }

  /** The digits after the point that a pixel can tell apart. */
  get digits() {
    return clamp(3 - Math.floor(Math.log10(this.window[2] - this.window[0])), 0, 15);
  }
}

/** How much of `window`, from 0 to 1, lies in `patch`. @param {Box} patch @param {Box} window */
export function covered(patch, window) {
  const [x, y] = [0, 1].map((k) => {
    const shared = Math.min(patch[k + 2], window[k + 2]) - Math.max(patch[k], window[k]);
    return Math.max(shared, 0) / (window[k + 2] - window[k]);
  });
  return x * y;
}
