// Asks Python for the ground of a map's window, once a zoom has settled.
/** @import { PanelView } from "./panel.js" */

const SETTLE_MS = 80;
const SPARE = 1.15; // The ground reaches a little past the window, so that a small pan needs none.
const PATCHES_KEPT = 8;

/** Returns a function to call after each painting. @param {PanelView} view */
export function refiner(view) {
  let timer = 0;
  /** The panel and the window that were last asked about. @type {unknown[]} */
  let asked = [];

  /** @param {boolean} isFine Whether the ground on show is good enough. */
  return (isFine) => {
    const { camera, panel, player, zoom } = view;
    if (!camera || !panel) return;
    const isHomeAgain = isFine && !zoom && asked.length;
    if (isFine ? !isHomeAgain : asked[0] === panel && asked[1] === String(camera.window)) return;
    asked = isFine ? [] : [panel, String(camera.window)];
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const window = isFine ? null : camera.moved(SPARE);
      const patch = await player.host?.ask({ kind: "zoom", window });
      if (!patch) return;
      if (panel.patches.push(patch) > PATCHES_KEPT) panel.patches.splice(1, 1);
      player.redraw();
    }, SETTLE_MS);
  };
}
