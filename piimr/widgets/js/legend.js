// A legend whose entries switch their layers.
/** @import { Player } from "./player.js" */
/** @import { Style } from "./types.js" */
import { button, clamp, element } from "./dom.js";
import { paintMark, plainMark } from "./shapes.js";

const SWATCH = 16;
const SAMPLES = {
  points: [8, 8],
  text: [8, 8],
  line: [0, 8, 16, 8],
  area: [1, 3, 15, 3, 15, 13, 1, 13],
  field: [],
};

export class Legend {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.root = Object.assign(element("div", "legend"), { role: "group", ariaLabel: "Layers" });
    this.key = "";
  }

  /** An optional layer has an entry only while it is on. @param {[string, Style][]} all */
  show(all) {
    const { player } = this;
    const entries = all.filter(
      ([layer]) => !(player.hidden.has(layer) && player.scene.optional.includes(layer)),
    );
    const key = JSON.stringify([entries, player.dark, player.scale, devicePixelRatio]);
    if (key !== this.key)
      this.root.replaceChildren(...entries.map((entry) => this.entry(...entry)));
    this.key = key;
    entries.forEach(
      ([layer], k) => (this.root.children[k].ariaPressed = String(!player.hidden.has(layer))),
    );
  }

  /** @param {string} layer @param {Style} style */
  entry(layer, style) {
    const canvas = element("canvas");
    const density = devicePixelRatio * this.player.scale;
    canvas.width = canvas.height = Math.round(SWATCH * density);
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.scale(density, density);
    const small = { ...style, size: Math.min(style.size, 14), width: clamp(style.width, 1, 3) };
    const mark = {
      ...plainMark({ ...small, align: "centre" }, SAMPLES[style.kind]),
      labels: ["Aa"],
    };
    const camera = { x: Number, y: Number, area: [0, 0, SWATCH, SWATCH] };
    paintMark({ ...this.player.brush(context, camera), scale: 1 }, mark, mark.points, [
      0,
      mark.points.length / 2,
      1,
    ]);
    const made = button(style.label || layer, `Show or hide “${layer}”`, () =>
      this.player.toggle(layer),
    );
    made.ariaLabel = null;
    made.prepend(canvas);
    return made;
  }
}
