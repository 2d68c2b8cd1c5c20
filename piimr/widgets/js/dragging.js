// A handle in the user's hand. It follows at once, and Python's answers catch up with it.
/** @import { Hit } from "./picking.js" */
/** @import { PanelView } from "./panel.js" */
/** @import { Mark, Point } from "./types.js" */
import { extent, shownPoints } from "./picking.js";
import { alive } from "./timing.js";

export class Drag {
  /** @param {PanelView} view @param {Hit} hit */
  constructor(view, hit) {
    const { mark, index, pixel } = hit;
    this.view = view;
    this.hit = hit;
    /** @type {Point} */
    this.pixel = pixel;
    /** Which of the handles of this name it is: its id, or else its place among those on show. */
    this.item = mark.ids?.[index] ?? index - alive(mark, view.player.step)[0];
    const [west, top, east, bottom] = extent([...shownPoints(view, mark)].slice(0, 1000));
    /** A ring's middle. @type {Point} */
    this.centre = [(west + east) / 2, (top + bottom) / 2];
    this.step = view.player.step;
  }

  /** @param {Point} pixel @param {boolean} done Whether it is let go. */
  async move(pixel, done) {
    const { view, hit, item } = this;
    const { camera, player } = view;
    if (!camera) return;
    const { along, drag } = hit.mark;
    this.pixel = [
      along.includes("x") ? pixel[0] : hit.pixel[0],
      along.includes("y") ? pixel[1] : hit.pixel[1],
    ];
    const point = camera.at(this.pixel).map((value) => Number(value.toFixed(camera.digits)));
    /** @param {Mark} mark */
    const held = (mark) => (mark.drag === drag ? this.placed(mark, point) : undefined);
    view.held = held;
    player.redraw();
    await player.host?.ask({
      kind: "drag",
      slot: view.slot,
      name: drag,
      item,
      point,
      done,
      step: this.step,
    });
    if (done && view.held === held) {
      view.held = undefined;
      player.redraw();
    }
  }

  /** The points of a mark, which may be of a newer scene, with the handle at `point`. @param {Mark} mark @param {number[]} point */
  placed(mark, point) {
    const { camera, player } = this.view;
    const [first, stop] = alive(mark, player.step);
    const points = Float64Array.from(mark.points);
    if (mark.style.kind === "points") {
      const index = mark.ids ? mark.ids.indexOf(this.item) : first + this.item;
      if (index < first || index >= stop) return undefined;
      points.set(point, 2 * index);
      return points;
    }
    if (!camera) return undefined;
    // Scale the ring until its point that lies most nearly towards the pointer reaches it.
    const polar = (/** @type {Point} */ [x, y]) => [
      Math.hypot(x - this.centre[0], y - this.centre[1]),
      Math.atan2(y - this.centre[1], x - this.centre[0]),
    ];
    const [reach, bearing] = polar(this.pixel);
    const ring = [...shownPoints(this.view, mark)]
      .map((hit) => polar(hit.pixel))
      .filter(([radius]) => radius > 0);
    const [nearest] = ring.sort((a, b) => Math.cos(b[1] - bearing) - Math.cos(a[1] - bearing));
    const middle = camera.at(this.centre);
    for (let k = 2 * first; nearest && k < 2 * stop; k++) {
      points[k] = middle[k % 2] + ((points[k] - middle[k % 2]) * reach) / nearest[0];
    }
    return points;
  }
}
