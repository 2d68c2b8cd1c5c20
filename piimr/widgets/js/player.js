// Shows any scene. It knows panels, marks, layers, steps, handles and text, and nothing else.
/** @import { Brush } from "./shapes.js" */
/** @import { Host, Point, Scene } from "./types.js" */
import { button, clamp, element, setText } from "./dom.js";
import { Glide } from "./glide.js";
import { KEY_HELP, keyListener } from "./keys.js";
import { PanelView } from "./panel.js";
import { listenToPointer } from "./pointer.js";
import { textBlock } from "./text.js";
import { isDark, watchScreen } from "./theme.js";
import { Transport } from "./transport.js";

const USUAL_TEXT = 13; // Pixels. With larger text, the marks grow too.

export class Player {
  /** @param {HTMLElement} parent @param {Host} [host] */
  constructor(parent, host) {
    this.host = host;
    this.scene = /** @type {Scene} */ (/** @type {unknown} */ (undefined));
    this.step = 0;
    /** @type {Set<string>} */
    this.hidden = new Set();
    this.following = false;
    /** The item under the pointer. @type {number | undefined} */
    this.lit = undefined;
    /** @type {0 | 1} */
    this.dark = 0;
    this.scale = 1;
    this.font = "sans-serif";
    /** Whether the theme, the size or the layers have changed since the last painting. */
    this.restyled = true;
    /** @type {PanelView[]} */
    this.views = [];
    /** @type {import("./text.js").Block[]} */
    this.blocks = [];
    this.glide = new Glide();
    this.transport = new Transport(this);
    this.frame = this.paints = 0;

    this.followButton = button("Follow", "Keep the search in view (F)", () =>
      this.follow(!this.following),
    );
    this.tools = element("div", "tools", this.followButton, ...this.mapButtons());
    this.text = element("div", "side");
    this.under = element("div", "under");
    this.beside = element("div", "beside", this.text);
    this.stage = element("div", "stage", this.beside);
    this.tip = Object.assign(element("div", "tip"), { role: "status", hidden: true });
    this.hint = element("p", "hint");
    this.root = element("div", "scene", this.transport.root, this.stage, this.hint, this.tip);
    this.root.classList.add("tex2jax_ignore", "mathjax_ignore");
    parent.append(this.root);

    this.closing = new AbortController();
    this.onKey = keyListener(this);
    this.sizes = new ResizeObserver(() => this.restyle());
    watchScreen(() => this.restyle(), this.closing.signal);
    this.stage.addEventListener("click", ({ target }) => {
      const { layer, send } =
        /** @type {HTMLElement | null} */ (
          /** @type {Element} */ (target).closest("[data-layer], [data-send]")
        )?.dataset ?? {};
      if (layer) this.toggle(layer);
      if (send && !host?.ask({ kind: "press", name: send })) this.needsPython();
    });
  }

  mapButtons() {
    const fullScreen = () =>
      document.fullscreenElement ? document.exitFullscreen() : this.whole.requestFullscreen();
    return [
      button("+", "Zoom in", () => this.zoomBy(this.views[0], 0.5)),
      button("−", "Zoom out", () => this.zoomBy(this.views[0], 2)),
      button("⌂", "Show the whole map", () => this.follow(false)),
      ...(document.fullscreenEnabled ? [button("⤢", "Full screen", fullScreen)] : []),
      button("?", "Keys", () => this.point(this.views[0], [0, 30], KEY_HELP)),
    ];
  }

  /** The player with the controls round it. */
  get whole() {
    return /** @type {HTMLElement} */ (this.root.closest(".piimr-player") ?? this.root);
  }

  /** @param {Scene} scene @param {number} step @param {string[]} hidden */
  load(scene, step, hidden) {
    Object.assign(this, {
      scene,
      step: clamp(step, 0, scene.length - 1),
      hidden: new Set(hidden),
      restyled: true,
    });
    while (this.views.length > scene.slots.length) this.views.pop()?.root.remove();
    while (this.views.length < scene.slots.length) this.addView();
    this.blocks = scene.text.map((block) => textBlock(block, scene.length - 1));
    this.text.replaceChildren();
    this.under.replaceChildren();
    this.blocks.forEach(([root], k) =>
      (scene.text[k].kind === "values" ? this.under : this.text).append(root),
    );
    const [main] = scene.slots[0];
    this.tools.hidden = !main.stretch;
    this.followButton.hidden = !main.focus;
    this.stage.dataset.slots = String(scene.slots.length);
    this.stage.classList.toggle("piimr-chart", !main.stretch);
    setText(this.hint, this.host ? scene.hint : "");
    this.glide.stop();
    this.transport.load();
    this.root.dataset.scenes = String(Number(this.root.dataset.scenes ?? 0) + 1);
    this.paint();
  }

  addView() {
    const view = new PanelView(this, this.views.length);
    if (view.slot) this.beside.append(view.root);
    else {
      view.root.append(this.tools, this.under);
      this.stage.prepend(view.root);
      this.stage.append(view.legend.root);
    }
    listenToPointer(view);
    this.sizes.observe(view.surface);
    this.views.push(view);
  }

  restyle() {
    if (!this.scene || !this.root.isConnected) return;
    const { fontSize, fontFamily } = getComputedStyle(this.root);
    Object.assign(this, {
      dark: +isDark(),
      scale: parseFloat(fontSize) / USUAL_TEXT,
      font: fontFamily,
      restyled: true,
    });
    for (const [name, colour] of Object.entries(this.scene.look.colours)) {
      this.root.style.setProperty(`--piimr-${name}`, colour[this.dark]);
    }
    this.root.style.colorScheme = this.dark ? "dark" : "light";
    this.whole.dataset.lmSuppressShortcuts = "true";
    this.whole.addEventListener("keydown", this.onKey, { signal: this.closing.signal });
    for (const view of this.views) view.measure();
    this.paint();
  }

  /** @type {(context: CanvasRenderingContext2D, camera: Brush["camera"]) => Brush} */
  brush(context, camera) {
    const { dark, scale, font, step, hidden } = this;
    return { context, camera, look: this.scene.look, dark, scale, font, step, hidden, taken: [] };
  }

  /** Paint as soon as the current event is handled, but at most once more before each frame. */
  redraw() {
    this.stale = true;
    if (!this.frame) queueMicrotask(() => this.stale && this.paint());
    this.nextFrame();
  }

  nextFrame() {
    this.frame ||= requestAnimationFrame(() => {
      this.transport.tick();
      this.frame = 0;
      if (this.stale) this.paint();
      if (this.transport.due !== undefined) this.nextFrame();
    });
  }

  paint() {
    this.stale = this.glide.moving = false;
    for (const view of this.views) {
      view.choose(this.scene.slots[view.slot]);
      view.paint();
    }
    for (const node of this.restyled
      ? this.stage.querySelectorAll("[data-needs], [data-layer]")
      : []) {
      const { needs, layer } = /** @type {HTMLElement} */ (node).dataset;
      if (needs) node.toggleAttribute("hidden", this.hidden.has(needs));
      if (layer) node.ariaPressed = String(!this.hidden.has(layer));
    }
    for (const [, update] of this.blocks) update(this.step);
    this.transport.show();
    this.followButton.ariaPressed = String(this.following);
    this.restyled = false;
    if (this.views[0].camera) this.root.dataset.paints = String(++this.paints);
    this.stale = this.glide.moving;
    if (this.stale) this.nextFrame();
  }

  /** @param {number} step */
  go(step, glides = true) {
    const next = clamp(step, 0, this.scene.length - 1);
    if (next === this.step) return;
    if (glides) this.glide.begin(this.step);
    else this.glide.stop();
    this.step = next;
    this.tip.hidden = true;
    this.host?.report("step", next);
    this.redraw();
  }

  /** Switch a layer, and with it those that would give it away. @param {string} layer */
  toggle(layer) {
    const hide = !this.hidden.has(layer);
    if (this.scene.rivals.includes(layer))
      for (const rival of this.scene.rivals) this.hidden.add(rival);
    for (const each of [layer, ...(this.scene.hides[layer] ?? [])])
      this.hidden[hide ? "add" : "delete"](each);
    this.host?.report("hidden", [...this.hidden]);
    this.restyled = true;
    this.redraw();
  }

  /** @type {(view: PanelView, factor: number, from?: Point, to?: Point) => void} */
  zoomBy(view, factor, from, to) {
    if (!view.panel?.stretch) return;
    Object.assign(this, { following: false });
    view.zoom = view.camera?.moved(factor, from, to);
    view.aim();
    this.tip.hidden = true;
    this.redraw();
  }

  /** Follow the search, or else show the whole map. @param {boolean} following */
  follow(following) {
    this.following = following;
    this.views[0].zoom = undefined;
    this.redraw();
  }

  /** Show a tip by a pixel and light an item; with no arguments, neither. @type {(view?: PanelView, pixel?: Point, text?: string, item?: number) => void} */
  point(view, [x, y] = [0, 0], text = "", item = undefined) {
    this.tip.hidden = !text;
    setText(this.tip, text);
    if (view && text) {
      const [box, outer] = [view.surface, this.root].map((each) => each.getBoundingClientRect());
      const [left, top] = [box.left - outer.left + x, box.top - outer.top + y];
      const fits = left + 14 + this.tip.offsetWidth < outer.width;
      const down = Math.min(top + 14, outer.height - this.tip.offsetHeight);
      this.tip.style.translate = `${fits ? left + 14 : Math.max(left - 14 - this.tip.offsetWidth, 0)}px ${down}px`;
    }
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
  }
}
