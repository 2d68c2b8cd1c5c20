// A legend whose entries switch their layers. Those that are off at first are behind "more".
/** @import { Player } from "./player.js" */
/** @import { Style } from "./types.js" */
import { button, clamp, element, setPressed, withAttributes } from "./dom.js";
import { paintMark, plainMark } from "./shapes.js";

const SWATCH = 16; // Pixels along each side.
/** The points that a swatch shows, for each kind of mark. */
const SAMPLES = {
  points: [8, 8],
  text: [8, 8],
  line: [0, 8, 16, 8],
  area: [1, 3, 15, 3, 15, 13, 1, 13],
  field: [],
};
/** A camera whose data are pixels. */
const SWATCH_CAMERA = { x: Number, y: Number, area: [0, 0, SWATCH, SWATCH] };

export class Legend {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.root = withAttributes(element("div", "legend"), { role: "group", "aria-label": "Layers" });
    /** What the entries were made from. They are made again only when it changes. */
    this.key = "";
    /** The layers that have been on show. They stay in the legend when they are switched off. */
    this.familiar = new Set();
    /** Each entry's layer. @type {Map<HTMLElement, string>} */
    this.layers = new Map();
    this.isOpen = false;
    this.more = button("more", "Show or hide the other layers' entries", () => {
      this.isOpen = !this.isOpen;
      this.arrange();
    });
    this.more.className = "piimr-more";
  }

  /** @param {[string, Style][]} all @param {string[]} switches The layers that have no marks. */
  show(all, switches) {
    const { hidden, scene, dark, scale } = this.player;
    // An optional layer has an entry only while it is on.
    const entries = all.filter(([layer]) => !(hidden.has(layer) && scene.optional.includes(layer)));
    const key = JSON.stringify([entries, switches, dark, scale, devicePixelRatio]);
    if (key !== this.key) {
      this.layers.clear();
      for (const [layer, style] of entries) this.layers.set(this.entry(layer, style), layer);
      for (const layer of switches) this.layers.set(this.entry(layer), layer);
      this.root.replaceChildren(...this.layers.keys(), this.more);
    }
    this.key = key;
    this.arrange();
  }

  /** The familiar entries come first, then "more", and then the others if it is open. */
  arrange() {
    const { hidden, scene } = this.player;
    const unusedColours = scene.slots[0][0].marks.flatMap(({ colours = "", track }) =>
      track && hidden.has(colours) ? Object.values(track.sent.keys) : [],
    );
    let folded = 0;
    for (const [entry, layer] of this.layers) {
      const isOn = !hidden.has(layer);
      if (isOn && !this.isOpen && !scene.switches.includes(layer)) this.familiar.add(layer);
      const isFolded = !this.familiar.has(layer);
      if (isFolded) folded++;
      entry.hidden = (isFolded && !this.isOpen) || unusedColours.includes(layer);
      entry.style.order = isFolded ? "1" : "";
      setPressed(entry, isOn);
    }
    this.more.hidden = !folded;
    this.more.setAttribute("aria-expanded", String(this.isOpen));
  }

  /** @param {string} layer @param {Style} [style] */
  entry(layer, style) {
    const toggle = () => this.player.toggle(layer);
    const made = button(style?.label || layer, `Show or hide “${layer}”`, toggle);
    made.removeAttribute("aria-label"); // Even a name of one letter is its own label.
    if (style) made.prepend(this.swatch(style));
    return made;
  }

  /** @param {Style} style */
  swatch(style) {
    const canvas = element("canvas");
    const density = devicePixelRatio * this.player.scale;
    canvas.width = Math.round(SWATCH * density);
    canvas.height = canvas.width;
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.scale(density, density);
    const size = Math.min(style.size, 14);
    const width = clamp(style.width, 1, 3);
    const points = SAMPLES[style.kind];
    const mark = plainMark({ ...style, size, width, align: "centre" }, points);
    mark.labels = ["Aa"];
    const brush = this.player.brush(context, SWATCH_CAMERA, 1);
    paintMark(brush, mark, points, [0, points.length / 2, 1]);
    return canvas;
  }
}
