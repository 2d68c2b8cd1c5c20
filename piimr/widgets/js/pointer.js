// Mouse, pen and fingers on a panel: hover, click, drag, pan, pinch and Ctrl-wheel.
/** @import { PanelView } from "./panel.js" */
/** @import { Hit } from "./picking.js" */
/** @import { Point } from "./types.js" */
import { clamp } from "./dom.js";
import { Drag } from "./dragging.js";
import { pick, tipAt, tipOf } from "./picking.js";
import { countUpTo } from "./timing.js";

const SLOP = 4; // Pixels that a click may wander.
const [MOUSE_REACH, FINGER_REACH] = [5, 14];

/** Tell Python of a click, or go to the step there. @type {(view: PanelView, pixel: Point, hit?: Hit) => void} */
export function click(view, pixel, hit) {
  const { camera, player } = view;
  if (!camera?.holds(pixel)) return;
  const point = camera.at(pixel).map((value) => Number(value.toFixed(camera.digits)));
  const { seek } = camera.panel;
  if (seek) {
    const after = clamp(countUpTo(seek, point[0]), 1, seek.length - 1);
    return player.go(after - +(point[0] - seek[after - 1] < seek[after] - point[0]));
  }
  if (!player.host && !view.slot && !hit) return player.needsPython();
  const item = hit?.mark.ids?.[hit.index] ?? null;
  player.host?.ask({ kind: "click", slot: view.slot, point, item, layer: hit?.mark.layer ?? null });
}

/** @param {PanelView} view */
export function listenToPointer(view) {
  const { surface, player } = view;
  /** Where each pointer that is down was last. @type {Map<number, Point>} */
  const down = new Map();
  /** @type {{pixel: Point, handle?: Hit, moved: boolean, drag?: Drag} | undefined} */
  let press;

  /** @type {(event: {clientX: number, clientY: number}) => Point} */
  const pixelOf = ({ clientX, clientY }) => {
    const box = surface.getBoundingClientRect();
    return [clientX - box.left, clientY - box.top];
  };
  /** @param {PointerEvent} event */
  const reachOf = (event) => (event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH);

  /** @param {PointerEvent} event */
  function hover(event) {
    const pixel = pixelOf(event);
    const hit = view.camera?.holds(pixel) ? pick(view, pixel, reachOf(event)) : undefined;
    const grips = player.host && pick(view, pixel, reachOf(event), true);
    surface.style.cursor = grips ? "grab" : view.panel?.seek ? "pointer" : "";
    player.point(
      view,
      pixel,
      hit ? tipOf(hit, player.step) : tipAt(view, pixel),
      hit?.mark.ids?.[hit.index],
    );
    return hit;
  }

  surface.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    const pixel = pixelOf(event);
    surface.setPointerCapture(event.pointerId);
    down.set(event.pointerId, pixel);
    if (down.size === 1)
      press = { pixel, handle: pick(view, pixel, reachOf(event), true), moved: false };
    else if (press && !press.drag) press = { pixel, moved: true };
  });

  surface.addEventListener("pointermove", (event) => {
    const [pixel, last] = [pixelOf(event), down.get(event.pointerId)];
    if (!press || !last) return void hover(event);
    if (!press.moved && Math.hypot(pixel[0] - press.pixel[0], pixel[1] - press.pixel[1]) < SLOP)
      return;
    if (!press.moved && press.handle) {
      if (player.host) press.drag = new Drag(view, press.handle);
      else player.needsPython();
    }
    press.moved = true;
    down.set(event.pointerId, pixel);
    player.point();
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    if (press.drag && press.handle) {
      const [handle, grip] = [press.handle.pixel, press.pixel];
      press.drag.move([pixel[0] + handle[0] - grip[0], pixel[1] + handle[1] - grip[1]], false);
    } else if (view.panel?.seek) click(view, pixel);
    else if (other) {
      const [before, after] = [last, pixel].map(
        ([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1,
      );
      const [from, to] = [last, pixel].map(
        ([x, y]) => /** @type {Point} */ ([(x + other[0]) / 2, (y + other[1]) / 2]),
      );
      player.zoomBy(view, before / after, from, to);
    } else player.zoomBy(view, 1, last, pixel);
  });

  /** @param {PointerEvent} event */
  function release(event) {
    if (!down.delete(event.pointerId) || down.size || !press) return;
    press.drag?.move(press.drag.pixel, true);
    if (!press.moved && event.type === "pointerup") {
      const hit = hover(event);
      click(view, press.pixel, event.shiftKey ? undefined : hit);
    }
    press = undefined;
  }
  surface.addEventListener("pointerup", release);
  surface.addEventListener("pointercancel", release);
  surface.addEventListener(
    "pointerleave",
    (event) => event.pointerType === "touch" || player.point(),
  );

  // One finger scrolls the page, unless it has hold of a handle or the map is zoomed.
  const keepTouch = (/** @type {TouchEvent} */ event) => {
    const mine = (press?.handle && player.host) || view.zoom || event.touches.length > 1;
    if (mine && view.panel && event.cancelable) event.preventDefault();
  };
  surface.addEventListener("touchstart", keepTouch, { passive: false });
  const wheel = (/** @type {WheelEvent} */ event) => {
    if (!(event.ctrlKey || event.metaKey) || !view.panel?.stretch) return;
    event.preventDefault();
    player.zoomBy(view, Math.exp(clamp(event.deltaY, -40, 40) / 100), pixelOf(event));
  };
  surface.addEventListener("wheel", wheel, { passive: false });
}
