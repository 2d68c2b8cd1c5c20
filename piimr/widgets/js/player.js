// Shows any scene. It knows panels, marks, layers, steps, handles and text, and nothing else.
/** @import { Brush } from "./shapes.js" */
/** @import { Host, Point, Scene } from "./types.js" */
import { clamp, element, setPressed, setText } from "./dom.js";
import {
  focusInPlace,
  isAlone,
  keepInputInside,
  keepingFocus,
  outermostBox,
  returnFocus,
} from "./focus.js";
import { Glide } from "./glide.js";
import { Keyboard } from "./keys.js";
import { PanelView } from "./panel.js";
import { IS_IN_FRAME, MODIFIER_KEY, requireFeature } from "./platform.js";
import { Gestures } from "./pointer.js";
import { Stage } from "./stage.js";
import { isDark, watchBackground, watchDensity } from "./theme.js";
import { Tools } from "./tools.js";
import { Tooltip } from "./tooltip.js";
import { Transport } from "./transport.js";

const USUAL_TEXT = 13; // Pixels. With larger text, the marks grow too.
const BROWSER_BARS = 100; // Pixels of the screen's height that a browser's own bars take.

export class Player {
  /** @param {HTMLElement} parent @param {Host} [host] */
  constructor(parent, host) {
    requireFeature("ResizeObserver");
    requireFeature("PointerEvent");
    this.host = host;
    /** Set by `load`, before anything is painted. */
    this.scene = /** @type {Scene} */ (/** @type {unknown} */ (undefined));
    this.step = 0;
    /** The layers that are switched off. @type {Set<string>} */
    this.hidden = new Set();
    this.following = false;
    /** The item under the pointer. @type {number | undefined} */
    this.lit = undefined;
    /** Which of each pair of colours to use. @type {0 | 1} */
    this.dark = 0;
    this.scale = 1;
    this.font = "sans-serif";
    /** Whether the theme, the size or the layers have changed since the last painting. */
    this.restyled = true;
    this.isOnThePage = false;
    /** Whether another painting is due. */
    this.stale = false;
    /** The animation frame that was asked for, or 0. */
    this.frame = 0;
    /** One for each slot of the scene. @type {PanelView[]} */
    this.views = [];

    this.glide = new Glide();
    this.transport = new Transport(this);
    this.tools = new Tools(this);
    this.stage = new Stage(this);
    this.tip = new Tooltip();
    this.hint = element("p", "hint");
    const parts = [this.transport.root, this.stage.root, this.hint, this.tip.root];
    this.root = element("div", "scene", ...parts);
    this.root.classList.add("tex2jax_ignore", "mathjax_ignore");
    if (IS_IN_FRAME) {
      // A notebook makes such a frame fit its content, so the frame's height tells us nothing.
      this.root.style.setProperty("--piimr-window", `${screen.availHeight - BROWSER_BARS}px`);
    }
    parent.append(this.root);

    this.closing = new AbortController();
    const { signal } = this.closing;
    this.keyboard = new Keyboard(this);
    window.addEventListener("keydown", this.keyboard, { capture: true, signal });
    returnFocus(this.root, () => this.stage.largeView.surface, signal);
    this.sizes = new ResizeObserver(() => this.restyle());
    watchBackground(() => this.checkBackground(), signal);
    watchDensity(() => this.restyle(), signal);
    this.stage.root.addEventListener("click", (event) => this.clickedInText(event));
  }

  /** The player with the controls round it. */
  get whole() {
    return /** @type {HTMLElement} */ (this.root.closest(".piimr-player") ?? this.root);
  }

  /** An element of the text may switch a layer, or call Python. @param {Event} event */
  clickedInText(event) {
    const control = /** @type {Element} */ (event.target).closest("[data-layer], [data-send]");
    if (!(control instanceof HTMLElement)) return;
    const { layer, send } = control.dataset;
    if (layer) this.toggle(layer);
    if (send && this.host) this.host.ask({ kind: "press", name: send });
    else if (send) this.needsPython();
  }

  /** @param {Scene} scene @param {number} step @param {string[]} hidden */
  load(scene, step, hidden) {
    this.scene = scene;
    this.step = clamp(step, 0, scene.length - 1);
    this.hidden = new Set(hidden);
    this.restyled = true;
    this.glide.stop();
    const rebuild = () => {
      while (this.views.length > scene.slots.length) this.views.pop()?.root.remove();
      while (this.views.length < scene.slots.length) this.addView();
      this.stage.load(scene);
      this.tools.load(scene.slots[0][0]);
      this.transport.load();
    };
    keepingFocus(this.root, () => this.stage.largeView.surface, rebuild);
    this.showHint();
    this.count("scenes");
    this.paint();
  }

  addView() {
    const view = new PanelView(this, this.views.length);
    new Gestures(view).listen();
    this.sizes.observe(view.surface);
    this.views.push(view);
  }

  showHint() {
    const { hint, slots } = this.scene;
    if (!this.host) return;
    const canZoom = hint && slots[0][0].stretch;
    setText(this.hint, canZoom ? `${hint} ${MODIFIER_KEY}-wheel zooms.` : hint);
  }

  /** Count on the root element, where tests and benchmarks can wait for it. @param {string} name */
  count(name) {
    const { dataset } = this.root;
    dataset[name] = String(Number(dataset[name] ?? 0) + 1);
  }

  checkBackground() {
    if (this.root.isConnected && isDark(this.root) !== Boolean(this.dark)) this.restyle();
  }

  /** Fit in with the page: its background, its font, and the room that it gives. */
  restyle() {
    if (!this.scene || !this.root.isConnected) return;
    const { fontSize, fontFamily } = getComputedStyle(this.root);
    this.dark = isDark(this.root) ? 1 : 0;
    this.scale = parseFloat(fontSize) / USUAL_TEXT;
    this.font = fontFamily;
    this.restyled = true;
    for (const [name, colour] of Object.entries(this.scene.look.colours)) {
      this.root.style.setProperty(`--piimr-${name}`, colour[this.dark]);
    }
    this.root.style.colorScheme = this.dark ? "dark" : "light";

    // The boxes round a player can be found only once it is on the page.
    keepInputInside(outermostBox(this.root));
    this.whole.tabIndex = -1;
    if (!this.isOnThePage && isAlone(this.root)) focusInPlace(this.stage.largeView.surface);
    this.isOnThePage = true;

    for (const view of this.views) view.measure();
    this.paint();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Brush["camera"]} camera
   * @returns {Brush}
   */
  brush(context, camera, scale = this.scale) {
    const { dark, font, step, hidden } = this;
    return { context, camera, look: this.scene.look, dark, scale, font, step, hidden, taken: [] };
  }

  /** Paint as soon as the current event is handled, but at most once more before each frame. */
  redraw() {
    this.stale = true;
    if (!this.frame) queueMicrotask(() => this.paintIfStale());
    this.nextFrame();
  }

  paintIfStale() {
    if (this.stale) this.paint();
  }

  nextFrame() {
    if (this.frame) return;
    this.frame = requestAnimationFrame(() => {
      this.transport.tick();
      this.frame = 0;
      this.paintIfStale();
      if (this.transport.isPlaying) this.nextFrame();
    });
  }

  paint() {
    this.glide.moving = false;
    for (const view of this.views) view.choose(this.scene.slots[view.slot]);
    this.stage.arrange();
    for (const view of this.views) view.paint();
    if (this.restyled) this.showLayersInText();
    this.stage.showText(this.step);
    this.transport.show();
    this.tools.show();
    this.restyled = false;
    if (this.views[0].camera) this.count("paints");
    this.stale = this.glide.moving;
    if (this.stale) this.nextFrame();
  }

  showLayersInText() {
    for (const node of this.stage.root.querySelectorAll("[data-needs], [data-layer]")) {
      const { needs, layer } = /** @type {HTMLElement} */ (node).dataset;
      if (needs) node.toggleAttribute("hidden", this.hidden.has(needs));
      if (layer) setPressed(node, !this.hidden.has(layer));
    }
  }

  /** @param {number} step */
  go(step, glides = true) {
    const next = clamp(step, 0, this.scene.length - 1);
    if (next === this.step) return;
    if (glides) this.glide.begin(this.step);
    else this.glide.stop();
    this.step = next;
    this.tip.hide();
    this.host?.report("step", next);
    this.redraw();
  }

  /** Switch a layer, and with it those that would give it away. @param {string} layer */
  toggle(layer) {
    const { rivals, hides } = this.scene;
    const wasOn = !this.hidden.has(layer);
    if (rivals.includes(layer)) {
      for (const rival of rivals) this.hidden.add(rival);
    }
    for (const each of [layer, ...(hides[layer] ?? [])]) {
      if (wasOn) this.hidden.add(each);
      else this.hidden.delete(each);
    }
    this.host?.report("hidden", [...this.hidden]);
    this.restyled = true;
    this.redraw();
  }

  /**
   * Zoom or pan a map, as `Camera.moved` describes it.
   * @type {(view: PanelView, factor: number, from?: Point, to?: Point) => void}
   */
  zoomBy(view, factor, from, to) {
    if (!view.panel?.stretch) return;
    this.following = false;
    view.zoom = view.camera?.moved(factor, from, to);
    view.aim();
    this.tip.hide();
    this.redraw();
  }

  /** Follow the search, or else show the whole map. @param {boolean} following */
  follow(following) {
    this.following = following;
    this.views[0].zoom = undefined;
    this.redraw();
  }

  /**
   * Show a tip by a pixel, and light an item. With no arguments, show neither.
   * @param {PanelView} [view]
   * @param {Point} [pixel]
   * @param {string} [text]
   * @param {number} [item]
   */
  point(view, pixel = [0, 0], text = "", item = undefined) {
    if (view) this.tip.show(text, view.surface, pixel);
    else this.tip.hide();
    if (item !== this.lit) this.redraw();
    this.lit = item;
  }

  needsPython() {
    setText(this.hint, "That needs Python: open the notebook to click, drag and change settings.");
  }

  close() {
    this.closing.abort();
    this.sizes.disconnect();
    this.transport.pause();
    this.root.remove();
  }
}
