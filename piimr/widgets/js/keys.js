// Everything by keyboard.
/** @import { Hit } from "./picking.js" */
/** @import { Player } from "./player.js" */
/** @import { Point } from "./types.js" */
import { Drag } from "./dragging.js";
import { shownPoints, tipOf } from "./picking.js";
import { click } from "./pointer.js";

export const KEY_HELP = `← →, Page Up, Page Down, Home, End: step.  Space: play.
+ − 0: zoom in, out, reset.  Ctrl with the wheel zooms too.  F: follow.
] [: choose the next or the previous mark.  Esc: choose none.
Shift with an arrow: move the chosen mark, or else the map.
Enter: click the chosen mark, or else the middle.  Delete: remove it.  Ctrl-Z: undo.`;

/** @type {Record<string, number>} */
const STEP_KEYS = { ArrowRight: 1, ArrowLeft: -1, PageDown: 10, PageUp: -10, End: 1e9, Home: -1e9 };
/** @type {Record<string, Point>} */
const DIRECTIONS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const [NUDGE, PAN] = [8, 40];
const TYPING =
  "input:not([type=checkbox], [type=range]), select, textarea, [role=slider], [contenteditable=true]";

/** A listener for keys pressed anywhere in a view. @param {Player} player */
export function keyListener(player) {
  let chosen = -1;
  const focused = () =>
    player.views.find((view) => view.surface === document.activeElement) ?? player.views[0];

  /** What can be chosen: the handles, then the other points that have something to say. */
  function choices() {
    const view = focused();
    const marks = (view.panel?.marks ?? []).filter(
      (mark) => mark.drag || (mark.tip && mark.style.kind === "points"),
    );
    return marks
      .sort((a, b) => +!a.drag - +!b.drag)
      .flatMap((mark) =>
        [...shownPoints(view, mark)].slice(0, mark.style.kind === "points" ? Infinity : 1),
      )
      .filter((hit) => view.camera?.holds(hit.pixel));
  }

  /** @param {number} by */
  function choose(by) {
    const all = choices();
    chosen = chosen < 0 && by < 0 ? all.length - 1 : (chosen + by + all.length) % (all.length || 1);
    const hit = all[chosen];
    if (hit) player.point(focused(), hit.pixel, tipOf(hit, player.step), hit.mark.ids?.[hit.index]);
  }

  /** The handle that is being moved, until Python has answered the last key. @type {Drag | undefined} */
  let drag;
  /** @param {Point} direction @param {Hit | undefined} hit */
  async function nudge([dx, dy], hit) {
    const view = focused();
    if (!hit?.mark.drag) return player.zoomBy(view, 1, [PAN * dx, PAN * dy], [0, 0]);
    if (!player.host) return player.needsPython();
    drag ??= new Drag(view, hit);
    await drag.move([drag.pixel[0] + NUDGE * dx, drag.pixel[1] + NUDGE * dy], true);
    if (view.held) return;
    drag = undefined;
    choose(0);
  }

  /** @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
  function actionFor({ key, shiftKey, ctrlKey, metaKey, altKey, target }) {
    const view = focused();
    const hit = () => (chosen < 0 ? undefined : choices()[chosen]);
    if ((ctrlKey || metaKey) && key === "z")
      return () => player.host?.ask({ kind: "press", name: "undo" });
    if ((ctrlKey || metaKey) && !altKey) return undefined; // With Alt, it may be AltGr for a bracket.
    if (shiftKey && key in DIRECTIONS) return () => nudge(DIRECTIONS[key], hit());
    if (key in STEP_KEYS && !altKey) return () => player.go(player.step + STEP_KEYS[key]);
    /** @type {Record<string, () => unknown>} */
    const anywhere = {
      "+": () => player.zoomBy(view, 0.5),
      "=": () => player.zoomBy(view, 0.5),
      "-": () => player.zoomBy(view, 2),
      0: () => player.follow(false),
      f: () => player.follow(!player.following),
      "]": () => choose(1),
      "[": () => choose(-1),
    };
    if (target !== view.surface || shiftKey) return anywhere[key];
    /** @type {Record<string, () => unknown>} */
    const onPanel = {
      " ": () => player.transport.toggle(),
      Escape: () => ((chosen = -1), player.point()),
      Enter: () => click(view, hit()?.pixel ?? [view.size[0] / 2, view.size[1] / 2], hit()),
      Delete: () =>
        player.host?.ask({
          kind: "press",
          name: "delete",
          item: hit()?.mark.ids?.[hit()?.index ?? 0],
        }),
    };
    return anywhere[key] ?? onPanel[key];
  }

  return (/** @type {KeyboardEvent} */ event) => {
    const action =
      /** @type {Element} */ (event.target).closest(TYPING) || !player.views.length
        ? undefined
        : actionFor(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
}
