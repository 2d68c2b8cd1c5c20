// A number that is typed beside a slider. ipywidgets misreads a comma in it, and ignores it beside
// a selection slider. That one is a `Stops` in Python, and its class names its model.
import { focusInPlace, outermostBox } from "./focus.js";

const PREFIX = "piimr-stops-";
const THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+$/; // As the sliders themselves show them.

/** A comma that does not mark thousands is a decimal point. @param {string} text */
function withoutCommas(text) {
  return text.replaceAll(",", THOUSANDS.test(text.trim()) ? "" : ".");
}

/**
 * @param {HTMLElement} player The sliders are those of the view round it.
 * @param {(model: string, text: string) => void} send
 * @param {AbortSignal} signal
 */
export function listenForTyping(player, send, signal) {
  let before = "";

  /**
   * Listen for an event on the number beside one of this view's sliders.
   * @param {string} type
   * @param {(readout: HTMLElement, event: Event) => void} action
   */
  function on(type, action) {
    /** @param {Event} event */
    function listener(event) {
      const readout = event.target;
      if (!(readout instanceof HTMLElement) || !readout.matches(".widget-readout")) return;
      if (outermostBox(player).contains(readout)) action(readout, event);
    }
    document.addEventListener(type, listener, { capture: true, signal });
  }

  on("focusin", (readout) => {
    before = readout.textContent ?? "";
  });
  on("keydown", (readout, event) => {
    if (!(event instanceof KeyboardEvent && event.key === "Enter")) return;
    event.preventDefault();
    focusInPlace(readout.closest(".piimr") ?? player);
  });
  on("focusout", (readout) => {
    const text = readout.textContent ?? "";
    if (text === before) return;
    const classes = [...(readout.parentElement?.classList ?? [])];
    const model = classes.find((each) => each.startsWith(PREFIX))?.slice(PREFIX.length);
    // A `Stops` keeps its old number until Python takes the new one, if it does.
    readout.textContent = model ? before : withoutCommas(text);
    if (model) send(model, withoutCommas(text));
  });
}
