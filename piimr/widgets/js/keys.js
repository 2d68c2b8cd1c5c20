// Everything by keyboard.
/** @import { PanelView } from "./panel.js" */
/** @import { Hit } from "./picking.js" */
/** @import { Player } from "./player.js" */
/** @import { Point } from "./types.js" */
import { Drag } from "./dragging.js";
import { NO_SHORTCUTS, isAlone, outermostBox } from "./focus.js";
import { itemOf, shownPoints, tipOf } from "./picking.js";
import { MODIFIER_KEY, REMOVE_KEY } from "./platform.js";
import { click } from "./pointer.js";

export const KEY_HELP = `← →, Page Up, Page Down, Home, End: step.  Space: play.
Shift with Page Up or Page Down: ten steps.
+ − 0: zoom in, out, reset.  ${MODIFIER_KEY} with the wheel zooms too.  F: follow.
S: swap a chart with the map, and back.
] [: choose the next or the previous mark.  Esc: choose none.
Shift with an arrow: move the chosen mark, or else the map.
Enter: click the chosen mark, or else the middle.
${REMOVE_KEY}: remove the chosen retailer.  ${MODIFIER_KEY}-Z: undo.`;

/** @type {Record<string, number>} */
const STEP_KEYS = {
  ArrowRight: 1,
  ArrowLeft: -1,
  End: Infinity,
  Home: -Infinity,
};
/** A presenter's remote sends these. @type {Record<string, number>} */
const PAGE_KEYS = { PageDown: 1, PageUp: -1 };
const LONG_STEP = 10;
/** @type {Record<string, Point>} */
const DIRECTIONS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE = 8; // Pixels that one key moves a handle.
const PAN = 40; // Pixels that one key moves the map.
/** The controls that need the keys for themselves. */
const TYPING =
  "input:not([type=checkbox]):not([type=range]), select, textarea, [role=slider], [contenteditable=true]";

/** With Ctrl or Cmd, these still edit the text in a control. */
const EDITING_KEY = /^([acvxyz]|Arrow.*|Backspace|Delete|Home|End)$/i;

/** @typedef {() => unknown} Action */

/** Whether the control that has the focus needs a key. @param {KeyboardEvent} event @param {Element} target */
function isForControl({ key, shiftKey, ctrlKey, metaKey, altKey }, target) {
  const isShortcut = (ctrlKey || metaKey) && !altKey;
  const runsTheCell = key === "Enter" && (shiftKey || altKey || isShortcut);
  if (runsTheCell || key in PAGE_KEYS) return false;
  if (target.closest(TYPING)) return !isShortcut || EDITING_KEY.test(key);
  return target.matches("button, input, a") && (key === "Enter" || key === " ");
}

/** Hears each key before the host does, and keeps only the view's own keys from the host. */
export class Keyboard {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    /** The place of the chosen mark among `choices`, or -1. */
    this.chosen = -1;
    /** The handle that is being moved, until Python has answered the last key. @type {Drag | undefined} */
    this.drag = undefined;
  }

  /** @param {KeyboardEvent} event */
  handleEvent(event) {
    const { views, stage, root, whole } = this.player;
    const path = event.composedPath();
    const [target] = path;
    if (!(target instanceof Element) || !views.length) return;
    const hasEveryKey = isAlone(root);
    const isUnfocused = hasEveryKey && target === document.body;
    if (!isUnfocused && !path.includes(outermostBox(root))) return;
    const isTaken = target.toggleAttribute(NO_SHORTCUTS, isForControl(event, target));
    if (isTaken) return;
    const view = views.find((each) => each.root.contains(target)) ?? stage.largeView;
    const action = (hasEveryKey || path.includes(whole)) && this.actionFor(event, target, view);
    if (action) {
      event.preventDefault();
      event.stopPropagation();
      action();
    } else if (target.matches("input")) {
      event.stopPropagation = () => {}; // A text box of ipywidgets would stop even Ctrl-S.
    }
  }

  /** @param {KeyboardEvent} event @param {Element} target @param {PanelView} view @returns {Action | undefined} */
  actionFor({ key, shiftKey, ctrlKey, metaKey, altKey }, target, view) {
    const { player } = this;
    // Ctrl with Alt is not a shortcut: many keyboards need it (as AltGr) to type a bracket.
    const isShortcut = (ctrlKey || metaKey) && !altKey;
    if (isShortcut) {
      const isUndo = key.toLowerCase() === "z" && !shiftKey;
      return isUndo ? () => player.host?.ask({ kind: "press", name: "undo" }) : undefined;
    }
    if (shiftKey && key in DIRECTIONS) return () => this.nudge(view, DIRECTIONS[key]);
    if (key in STEP_KEYS && !altKey) return () => player.go(player.step + STEP_KEYS[key]);
    if (key in PAGE_KEYS) {
      return () => player.go(player.step + PAGE_KEYS[key] * (shiftKey ? LONG_STEP : 1));
    }
    const isOnPicture = (target === view.surface || isAlone(player.root)) && !shiftKey && !altKey;
    const onPicture = isOnPicture ? this.actionsOnPicture(view)[key] : undefined;
    return onPicture ?? this.actionsAnywhere(view)[key.toLowerCase()];
  }

  /** @param {PanelView} view @returns {Record<string, Action>} */
  actionsAnywhere(view) {
    const { player } = this;
    return {
      "+": () => player.zoomBy(view, 0.5),
      "=": () => player.zoomBy(view, 0.5),
      "-": () => player.zoomBy(view, 2),
      0: () => player.follow(false),
      f: () => player.follow(!player.following),
      s: () => (view.isMain ? player.stage.swapNext() : player.stage.swap(view)),
      "]": () => this.choose(view, 1),
      "[": () => this.choose(view, -1),
    };
  }

  /** @param {PanelView} view @returns {Record<string, Action>} */
  actionsOnPicture(view) {
    return {
      " ": () => this.player.transport.toggle(),
      Escape: () => this.chooseNone(),
      Enter: () => this.clickChosen(view),
      Delete: () => this.removeChosen(view),
      Backspace: () => this.removeChosen(view), // A Mac's delete key sends this.
    };
  }

  /** What can be chosen: the handles, then the other points that have a tip. @param {PanelView} view */
  choices(view) {
    const marks = view.panel?.marks ?? [];
    const handles = marks.filter((mark) => mark.drag);
    const others = marks.filter((mark) => !mark.drag && mark.tip && mark.style.kind === "points");
    const hits = [...handles, ...others].flatMap((mark) => {
      const points = [...shownPoints(view, mark)];
      return mark.style.kind === "points" ? points : points.slice(0, 1); // A ring counts once.
    });
    return hits.filter((hit) => view.camera?.holds(hit.pixel));
  }

  /** @param {PanelView} view @returns {Hit | undefined} */
  chosenHit(view) {
    return this.chosen < 0 ? undefined : this.choices(view)[this.chosen];
  }

  /** Choose the next mark (1), the previous (-1) or the same again (0). @param {PanelView} view @param {number} by */
  choose(view, by) {
    const all = this.choices(view);
    if (!all.length) return;
    if (this.chosen < 0 && by < 0) this.chosen = all.length - 1;
    else this.chosen = (this.chosen + by + all.length) % all.length;
    const hit = all[this.chosen];
    this.player.point(view, hit.pixel, tipOf(hit, this.player.step), itemOf(hit));
  }

  chooseNone() {
    this.chosen = -1;
    this.player.point();
  }

  /** @param {PanelView} view */
  clickChosen(view) {
    const hit = this.chosenHit(view);
    click(view, hit?.pixel ?? [view.size[0] / 2, view.size[1] / 2], hit);
  }

  /** With no mark chosen, Python removes the retailer that was clicked. @param {PanelView} view */
  removeChosen(view) {
    this.player.host?.ask({ kind: "press", name: "delete", item: itemOf(this.chosenHit(view)) });
  }

  /** Move the chosen handle, or else the map. @param {PanelView} view @param {Point} direction */
  async nudge(view, [dx, dy]) {
    const { player } = this;
    const hit = this.chosenHit(view);
    if (!hit?.mark.drag) return player.zoomBy(view, 1, [PAN * dx, PAN * dy], [0, 0]);
    if (!player.host) return player.needsPython();
    this.drag ??= new Drag(view, hit);
    const [x, y] = this.drag.pixel;
    await this.drag.move([x + NUDGE * dx, y + NUDGE * dy], true);
    if (view.held) return; // A later key is still on its way.
    this.drag = undefined;
    this.choose(view, 0);
  }
}
