// One slot of a scene on two stacked canvases. The lower is painted again only when it changes.
/** @import { Player } from "./player.js" */
/** @import { Box, Mark, Numbers, Panel, Patch } from "./types.js" */
import { margins, paintAxes } from "./axes.js";
import { Camera, covered } from "./camera.js";
import { element, setText } from "./dom.js";
import { Legend } from "./legend.js";
import { shownPoints } from "./picking.js";
import { refiner } from "./refining.js";
import { paintMark } from "./shapes.js";
import { alive, countUpTo, pieces } from "./timing.js";

const UPPER_Z = 4;
const COARSEST = 2.2; // A ground may be this many times as wide as the window, and still serve.

export class PanelView {
  /** @param {Player} player @param {number} slot */
  constructor(player, slot) {
    this.player = player;
    this.slot = slot;
    this.sheets = [element("canvas"), element("canvas")];
    this.surface = element("div", "surface", ...this.sheets);
    Object.assign(this.surface, { tabIndex: 0, role: "img" });
    this.title = element("span", "title");
    this.legend = new Legend(player);
    this.root = element("div", "panel", element("div", "heading", this.title), this.surface);
    if (slot) this.root.firstElementChild?.append(this.legend.root);
    /** @type {Panel | undefined} */
    this.panel = undefined;
    /** @type {Camera | undefined} */
    this.camera = undefined;
    /** The window that the user chose. @type {Box | undefined} */
    this.zoom = undefined;
    /** The close-up ground in use. @type {Patch | undefined} */
    this.patch = undefined;
    /** Where a handle is held, until Python has caught up. @type {((mark: Mark) => Numbers | undefined) | undefined} */
    this.held = undefined;
    this.size = [0, 0];
    this.refine = refiner(this);
    /** What the lower canvas shows. @type {unknown[]} */
    this.painted = [];
  }

  /** A panel that is hidden for a moment, as while a theme loads, keeps the size that it had. */
  measure() {
    const { clientWidth, clientHeight } = this.surface;
    if (clientWidth && clientHeight) this.size = [clientWidth, clientHeight];
  }

  /** Put on the panel whose turn it is. @param {Panel[]} panels */
  choose(panels) {
    const { step, hidden } = this.player;
    const panel = panels.findLast(
      (each) =>
        ![each.layer].flat().some((layer) => hidden.has(layer)) &&
        each.steps.some(([a, b]) => a <= step && step < b),
    );
    if (String(panel?.window) !== String(this.panel?.window)) this.zoom = undefined;
    if (panel !== this.panel || this.player.restyled) {
      const known = new Set(
        this.slot ? this.player.scene.slots[0][0].legend.map(([layer]) => layer) : [],
      );
      this.legend.show(panel?.legend.filter(([layer]) => !known.has(layer)) ?? []);
      setText(this.title, panel?.title ?? "");
      this.surface.classList.toggle("piimr-map", Boolean(panel?.stretch));
      this.root.style.visibility = panel ? "" : "hidden";
    }
    this.panel = panel;
    if (panel?.focus && this.player.following && !this.held) {
      const k = 4 * (countUpTo(panel.focus[0], step) - 1);
      this.zoom = [...panel.focus[1].slice(k, k + 4)];
    }
  }

  /** Point the camera, and return whether the ground is good enough for what it shows. */
  aim() {
    const { panel, size } = this;
    if (!panel || !size[0] || !size[1]) return true;
    const [left, top, right, bottom] = margins(panel, this.player.scale);
    const area = [left, top, size[0] - left - right, size[1] - top - bottom];
    const { window } = (this.camera = new Camera(panel, this.zoom ?? panel.window, area));
    /** @param {Patch} patch */
    const coarseness = (patch) =>
      Math.max((patch.window[2] - patch.window[0]) / (window[2] - window[0]), 1);
    /** @param {Patch} patch */
    const merit = (patch) => covered(patch.window, window) ** 4 / coarseness(patch);
    const best = panel.patches.toSorted((a, b) => merit(b) - merit(a))[0];
    this.patch = best === panel.patches[0] ? undefined : best;
    return !best || (covered(best.window, window) > 0.999 && coarseness(best) < COARSEST);
  }

  paint() {
    const isFine = this.aim();
    if (!this.slot) this.refine(isFine);
    const { panel, camera, patch, player } = this;
    if (!panel || !camera) return;
    const { step, hidden } = player;
    const base = panel.patches[0]?.marks ?? [];
    const baseShows = !patch || covered(patch.window, camera.window) < 0.999;
    const marks = [...panel.marks, ...(baseShows ? base : []), ...(patch?.marks ?? [])]
      .filter((mark) => !hidden.has(mark.layer))
      .sort(
        (a, b) => a.style.z - b.style.z || +(b.style.kind !== "text") - +(a.style.kind !== "text"),
      );
    const lower = marks.filter((mark) => mark.style.z < UPPER_Z);
    const states = lower.map((mark) => [
      alive(mark, step),
      mark.track && countUpTo(mark.track.sent.steps, step),
    ]);
    const held = lower.some((mark) => this.held?.(mark)) && this.held;
    const key = [panel, patch, held, String([camera.window, this.size, states, devicePixelRatio])];
    if (player.restyled || key.some((part, k) => part !== this.painted[k]))
      this.paintSheet(0, lower, camera);
    this.painted = key;
    this.paintSheet(1, marks.slice(lower.length), camera);
    const when = player.scene.length > 1 ? ` at step ${step} of ${player.scene.length - 1}` : "";
    this.surface.ariaLabel = (panel.title || "Map") + when;
  }

  /** @param {number} number @param {Mark[]} marks @param {Camera} camera */
  paintSheet(number, marks, camera) {
    const { player, patch } = this;
    const canvas = this.sheets[number];
    const [width, height] = this.size.map((pixels) => Math.round(pixels * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.setTransform(width / this.size[0], 0, 0, height / this.size[1], 0, 0);
    context.clearRect(0, 0, this.size[0], this.size[1]);
    const brush = player.brush(context, camera);
    const [left, top, across, down] = camera.area;
    for (const mark of marks) {
      context.save();
      context.beginPath();
      if (!patch?.marks.includes(mark)) context.rect(left, top, across, down);
      if (patch && !camera.panel.marks.includes(mark)) {
        // The two grounds share the window.
        const [x0, y0, x1, y1] = patch.window.map((edge, k) =>
          k % 2 ? camera.y(edge) : camera.x(edge),
        );
        context.rect(x0, y0, x1 - x0, y1 - y0);
      }
      context.clip("evenodd");
      const points = this.held?.(mark) ?? player.glide.points(mark, player.step);
      for (const piece of pieces(mark, player.step, brush.look))
        paintMark(brush, mark, points, piece);
      context.restore();
    }
    if (!number) return paintAxes(brush, camera);
    Object.assign(context, {
      lineWidth: 2.5 * player.scale,
      strokeStyle: brush.look.colours.ink[player.dark],
    });
    for (const mark of player.lit === undefined || this.held
      ? []
      : camera.panel.marks.filter((each) => each.ids)) {
      const [first, stop] = alive(mark, player.step);
      if (!mark.ids?.slice(first, stop).includes(player.lit ?? NaN)) continue;
      for (const { index, pixel } of shownPoints(this, mark)) {
        if (mark.ids[index] !== player.lit) continue;
        const size = mark.style.kind === "points" ? (mark.sizes?.[index] ?? mark.style.size) : 0;
        context.beginPath();
        context.arc(...pixel, (size / 2 + 3) * player.scale, 0, 2 * Math.PI);
        context.stroke();
      }
    }
  }
}
