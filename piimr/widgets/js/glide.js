// Slides points from one step's places to the next, unless the user prefers reduced motion.
/** @import { Mark } from "./types.js" */
import { alive } from "./timing.js";

const GLIDE_MS = 160;

export class Glide {
  constructor() {
    this.from = 0;
    this.began = -Infinity;
    /** Whether the last painting had a point on its way. */
    this.moving = false;
  }

  /** @param {number} from The step that was on show. */
  begin(from) {
    this.from = from;
    this.began = matchMedia("(prefers-reduced-motion: reduce)").matches
      ? -Infinity
      : performance.now();
  }

  stop() {
    this.began = -Infinity;
  }

  /** A mark's points at this moment. @param {Mark} mark @param {number} step */
  points(mark, step) {
    const left = 1 - (performance.now() - this.began) / GLIDE_MS;
    if (!mark.style.glides || left <= 0) return mark.points;
    const [[first, stop], [old, oldStop]] = [alive(mark, step), alive(mark, this.from)];
    if (first === old || stop - first !== oldStop - old) return mark.points;
    const points = Float64Array.from(mark.points);
    for (let k = 2 * first; k < 2 * stop; k++) {
      points[k] += (mark.points[k + 2 * (old - first)] - points[k]) * left * left || 0;
    }
    this.moving = true;
    return points;
  }
}
