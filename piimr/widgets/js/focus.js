// Where the focus is, and which of the input belongs to a view.

/** Jupyter's shortcuts pass over an element that has this attribute. */
export const NO_SHORTCUTS = "data-lm-suppress-shortcuts";
/** The controls in which the user types or chooses, after a click. */
const FIELDS = "input:not([type=range]), select, [contenteditable=true]";
/** A view in one of these has the screen to itself, as on a projector. */
const ALONE = ".piimr-large, .piimr-alone, .piimr:fullscreen, .piimr-scene:fullscreen";

/** The element that has the focus, in the page or shadow tree of `node`. @param {Node} node */
export function focusedElement(node) {
  return /** @type {Document | ShadowRoot} */ (node.getRootNode()).activeElement ?? null;
}

/** @param {HTMLElement} node */
export function focusInPlace(node) {
  // The outline that shows the focus is for those who move the focus themselves.
  const options = { preventScroll: true, focusVisible: false };
  node.focus(options);
}

/**
 * Change what is inside `root`. If that takes the focus away, give it back, or else to `spare`.
 * @param {HTMLElement} root
 * @param {() => HTMLElement} spare
 * @param {() => void} change
 */
export function keepingFocus(root, spare, change) {
  const before = focusedElement(root);
  const wasInside = before instanceof HTMLElement && root.contains(before);
  change();
  if (!wasInside || focusedElement(root) === before) return;
  focusInPlace(before);
  if (focusedElement(root) !== before) focusInPlace(spare());
}

/** The outermost box of ours round a player, such as the planner's. @param {HTMLElement} root */
export function outermostBox(root) {
  let box = root;
  for (let node = root.parentElement; node; node = node.parentElement) {
    if (node.classList.contains("piimr")) box = node;
  }
  return box;
}

/** Whether a player has the screen to itself. @param {HTMLElement} root */
export function isAlone(root) {
  return Boolean(root.closest(ALONE));
}

/** Hosts other than Jupyter listen for keys further up the page. @param {KeyboardEvent} event */
function stopControlsKey(event) {
  const target = /** @type {Element} */ (event.target);
  if (target.hasAttribute(NO_SHORTCUTS) && event.key !== "Tab") event.stopPropagation();
}

/** Left to itself, Safari selects text during a drag, and never focuses a button. @param {MouseEvent} event */
function takePress(event) {
  const target = /** @type {Element} */ (event.target).closest("button, .piimr-surface");
  if (event.button !== 0 || !(target instanceof HTMLElement)) return;
  event.preventDefault();
  focusInPlace(target);
}

/** Keep input inside a box. A second call for the same box adds nothing. @param {HTMLElement} box */
export function keepInputInside(box) {
  box.tabIndex = -1; // A click on its text then leaves the focus in the box.
  box.addEventListener("keydown", stopControlsKey);
  box.addEventListener("mousedown", takePress);
}

/**
 * While a player is alone, give the focus back to it once a control has been used. The next key
 * then steps, and does not change that control again.
 * @param {HTMLElement} root
 * @param {() => HTMLElement} picture
 * @param {AbortSignal} signal
 */
export function returnFocus(root, picture, signal) {
  /** @param {Event} event */
  function giveBack(event) {
    const focused = focusedElement(root);
    if (!isAlone(root) || !outermostBox(root).contains(focused)) return;
    const isInUse = event.type === "pointerup" && focused?.matches(FIELDS);
    if (!isInUse) setTimeout(() => focusInPlace(picture()));
  }
  for (const type of ["change", "pointerup"]) {
    window.addEventListener(type, giveBack, { capture: true, signal });
  }
}
