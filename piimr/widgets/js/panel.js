// One slot of a scene on two stacked canvases. The lower is painted again only when it changes.
/** @import { Player } from "./player.js" */
/** @import { Brush } from "./shapes.js" */
/** @import { Box, Mark, Numbers, Panel, Patch } from "./types.js" */
import { margins, paintChartAxes, paintMapAxes } from "./axes.js";
import { Camera, covered } from "./camera.js";
import { button, clearedContext, element, setPressed, setText, withAttributes } from "./dom.js";
import { Inset } from "./inset.js";
import { Legend } from "./legend.js";
import { shownPoints } from "./picking.js";
import { refiner } from "./refining.js";
import { paintMark, sizeOf } from "./shapes.js";
import { alive, countUpTo, focusAt, pieces } from "./timing.js";

const SITES_Z = 3; // A map's ticks and scale bar lie under marks from this z up.
const UPPER_Z = 4; // Marks from this z up go on the upper canvas.
const COARSEST = 2.2; // A ground may be this many times as wide as the window, and still serve.
const ALL_OF_IT = 0.999; // The share of a window that counts as the whole.
const ENLARGED = 1.35; // How much the marks and ticks of a side chart grow when it is large.
const SHRUNK = 0.55; // How much the marks of the map shrink when it is small.

/** Lower z first. At the same z, labels come before the marks that they must not hide. @param {Mark} a @param {Mark} b */
function paintingOrder(a, b) {
  const rank = (/** @type {Mark} */ mark) => (mark.style.kind === "text" ? 0 : 1);
  return a.style.z - b.style.z || rank(a) - rank(b);
}

export class PanelView {
  /** @param {Player} player @param {number} slot */
  constructor(player, slot) {
    this.player = player;
    this.slot = slot;
    this.lowerCanvas = element("canvas");
    this.upperCanvas = element("canvas");
    this.surface = element("div", "surface", this.lowerCanvas, this.upperCanvas);
    withAttributes(this.surface, { tabindex: 0, role: "img" });
    this.title = element("span", "title");
    this.legend = new Legend(player);
    this.inset = new Inset(this);
    this.swapButton = button("⇄", "Swap with the large picture (S)", () => player.stage.swap(this));
    this.swapButton.className = "piimr-swap";
    this.title.addEventListener("click", () => player.stage.swap(this));
    // The first panel's legend is under the whole stage.
    const extras = this.isMain ? [this.inset.note, player.tools.root] : [this.legend.root];
    const heading = element("div", "heading", this.swapButton, this.title, ...extras);
    this.root = element("div", "panel", heading, this.surface);
    /** @type {Panel | undefined} */
    this.panel = undefined;
    /** @type {Camera | undefined} */
    this.camera = undefined;
    /** The window that the user chose. @type {Box | undefined} */
    this.zoom = undefined;
    /** The window round the whole search, while the layer "zoom" is on. @type {Box | undefined} */
    this.action = undefined;
    /** The zoom of each whole window that was on show. @type {Map<string, Box | undefined>} */
    this.zooms = new Map();
    /** The close-up ground in use. @type {Patch | undefined} */
    this.patch = undefined;
    /**
     * While a handle is held, this gives its mark's points, until Python has caught up.
     * @type {((mark: Mark) => Numbers | undefined) | undefined}
     */
    this.held = undefined;
    this.size = [0, 0];
    this.refine = refiner(this);
    /** What the lower canvas shows. @type {unknown[]} */
    this.painted = [];
  }

  /** Whether this is the scene's first panel, which is usually the map. */
  get isMain() {
    return this.slot === 0;
  }

  get isLarge() {
    return this.slot === this.player.stage.large;
  }

  /** Whether this is the map, and it has given its place to a chart. */
  get isSmallMap() {
    return this.isMain && !this.isLarge && Boolean(this.panel?.stretch);
  }

  /** How much marks and ticks grow. */
  get scale() {
    const { scale } = this.player;
    if (this.isMain) return this.isSmallMap ? SHRUNK * scale : scale;
    return this.isLarge ? ENLARGED * scale : scale;
  }

  /** @param {number} large The slot that is large. @param {number} count How many slots there are. */
  showPlace(large, count) {
    const isAtHome = this.isMain && large === 0;
    const canSwap = count > 1 && !isAtHome;
    this.swapButton.hidden = !canSwap;
    this.title.style.cursor = canSwap ? "pointer" : "";
    setPressed(this.swapButton, this.slot === large);
  }

  /** A panel that is hidden for a moment, as while a theme loads, keeps the size that it had. */
  measure() {
    const { clientWidth, clientHeight } = this.surface;
    if (clientWidth && clientHeight) this.size = [clientWidth, clientHeight];
  }

  /** Whether a panel's layers are on, and this is one of its steps. @param {Panel} panel */
  canShow(panel) {
    const { step, hidden } = this.player;
    const isOff = [panel.layer].flat().some((layer) => hidden.has(layer));
    return !isOff && panel.steps.some(([first, stop]) => first <= step && step < stop);
  }

  /** Take the panel whose turn it is: the last that can be shown. @param {Panel[]} panels */
  choose(panels) {
    const { player } = this;
    const panel = panels.filter((each) => this.canShow(each)).pop();
    this.zooms.set(String(this.panel?.window), this.zoom);
    this.zoom = this.zooms.get(String(panel?.window));
    if (panel !== this.panel || player.restyled) this.showHeading(panel);
    this.panel = panel;
    if (!this.held) this.action = (!player.hidden.has("zoom") && panel?.action) || undefined;
    if (panel?.focus && player.following && !this.held) {
      this.zoom = focusAt(panel.focus, player.step);
    }
  }

  /** @param {Panel | undefined} panel */
  showHeading(panel) {
    // A side chart's legend leaves out what the first panel's legend explains.
    const explained = this.isMain ? [] : this.player.scene.slots[0][0].legend;
    const known = new Set(explained.map(([layer]) => layer));
    const entries = panel?.legend.filter(([layer]) => !known.has(layer)) ?? [];
    this.legend.show(entries, this.isMain ? this.player.scene.switches : []);
    this.surface.classList.toggle("piimr-map", Boolean(panel?.stretch));
    this.root.hidden = !panel;
  }

  /** Point the camera, and return whether the ground is good enough for what it shows. */
  aim() {
    const { panel, size } = this;
    if (!panel || !size[0] || !size[1]) return true;
    const [left, top, right, bottom] = margins(panel, this.scale);
    const area = [left, top, size[0] - left - right, size[1] - top - bottom];
    this.camera = new Camera(panel, this.zoom ?? this.action ?? panel.window, area);
    const { window } = this.camera;
    /** @param {Patch} patch */
    const coarseness = (patch) =>
      Math.max((patch.window[2] - patch.window[0]) / (window[2] - window[0]), 1);
    /** Covering the window counts for much more than being fine. @param {Patch} patch */
    const merit = (patch) => covered(patch.window, window) ** 4 / coarseness(patch);
    const [best] = [...panel.patches].sort((a, b) => merit(b) - merit(a));
    this.patch = best === panel.patches[0] ? undefined : best;
    if (!best) return true;
    return covered(best.window, window) > ALL_OF_IT && coarseness(best) < COARSEST;
  }

  paint() {
    const isFine = this.aim();
    const { panel, camera, player } = this;
    setText(this.title, panel?.title || (this.isSmallMap ? "Map" : ""));
    if (this.isMain && this.isLarge) this.refine(isFine);
    if (!panel || !camera) return;
    const marks = this.marksOnShow(camera);
    const lower = marks.filter((mark) => mark.style.z < UPPER_Z);
    const key = this.keyOf(lower, camera);
    const hasChanged = key.some((part, k) => part !== this.painted[k]);
    if (hasChanged || player.restyled) this.paintLower(lower, camera);
    this.painted = key;
    this.paintUpper(marks.slice(lower.length), camera);
    if (this.isMain) this.inset.paint();
    const last = player.scene.length - 1;
    const when = last > 0 ? ` at step ${player.step} of ${last}` : "";
    this.surface.setAttribute("aria-label", (panel.title || "Map") + when);
  }

  /** The panel's own marks and its ground, in the order of painting. @param {Camera} camera */
  marksOnShow({ panel, window }) {
    const { patch, player } = this;
    const marks = [...panel.marks];
    const isCovered = patch && covered(patch.window, window) >= ALL_OF_IT;
    if (panel.patches.length && !isCovered) marks.push(...panel.patches[0].marks);
    if (patch) marks.push(...patch.marks);
    return marks.filter((mark) => !player.hidden.has(mark.layer)).sort(paintingOrder);
  }

  /** All that decides how these marks look. @param {Mark[]} marks @param {Camera} camera */
  keyOf(marks, camera) {
    const { step } = this.player;
    const states = marks.map((mark) => {
      const changes = mark.track ? countUpTo(mark.track.sent.steps, step) : 0;
      return [alive(mark, step), changes];
    });
    const isHeld = marks.some((mark) => this.held?.(mark));
    const numbers = String([camera.window, this.size, states, devicePixelRatio]);
    return [this.panel, this.patch, isHeld ? this.held : undefined, numbers];
  }

  /** @param {Mark[]} marks @param {Camera} camera */
  paintLower(marks, camera) {
    const context = clearedContext(this.lowerCanvas, this.size);
    const brush = this.player.brush(context, camera, this.scale);
    const ground = marks.filter((mark) => mark.style.z < SITES_Z);
    this.paintMarks(brush, ground, camera);
    if (camera.panel.stretch && !this.isSmallMap) paintMapAxes(brush, camera);
    this.paintMarks(brush, marks.slice(ground.length), camera);
    if (!camera.panel.stretch) paintChartAxes(brush, camera);
  }

  /** @param {Mark[]} marks @param {Camera} camera */
  paintUpper(marks, camera) {
    const context = clearedContext(this.upperCanvas, this.size);
    const brush = this.player.brush(context, camera, this.scale);
    this.paintMarks(brush, marks, camera);
    const { lit } = this.player;
    if (lit !== undefined && !this.held) this.ringItem(brush, camera.panel.marks, lit);
  }

  /** @param {Brush} brush @param {Mark[]} marks @param {Camera} camera */
  paintMarks(brush, marks, camera) {
    const { glide, step } = this.player;
    for (const mark of marks) {
      brush.context.save();
      this.clip(brush.context, mark, camera);
      const points = this.held?.(mark) ?? glide.points(mark, step);
      for (const piece of pieces(mark, step, brush.look)) paintMark(brush, mark, points, piece);
      brush.context.restore();
    }
  }

  /**
   * A close-up ground is painted inside its own window, and the first ground outside that window.
   * @param {CanvasRenderingContext2D} context
   * @param {Mark} mark
   * @param {Camera} camera
   */
  clip(context, mark, camera) {
    const { patch } = this;
    const [left, top, width, height] = camera.area;
    context.beginPath();
    if (!patch?.marks.includes(mark)) context.rect(left, top, width, height);
    if (patch && !camera.panel.marks.includes(mark)) {
      const [west, south, east, north] = patch.window;
      const [x, y] = [camera.x(west), camera.y(north)];
      context.rect(x, y, camera.x(east) - x, camera.y(south) - y);
    }
    context.clip("evenodd");
  }

  /** Put a ring round each point of an item. @param {Brush} brush @param {Mark[]} marks @param {number} item */
  ringItem({ context, look, dark, scale, step }, marks, item) {
    context.lineWidth = 2.5 * scale;
    context.strokeStyle = look.colours.ink[dark];
    for (const mark of marks) {
      const [first, stop] = alive(mark, step);
      if (!mark.ids?.slice(first, stop).includes(item)) continue;
      for (const { index, pixel } of shownPoints(this, mark)) {
        if (mark.ids[index] !== item) continue;
        const size = mark.style.kind === "points" ? sizeOf(mark, index) : 0;
        context.beginPath();
        context.arc(...pixel, (size / 2 + 3) * scale, 0, 2 * Math.PI);
        context.stroke();
      }
    }
  }
}
