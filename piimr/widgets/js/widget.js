// The player as a Jupyter widget.
/** @import { Host } from "./types.js" */
import { decode } from "./decode.js";
import { Player } from "./player.js";
import { listenForTyping } from "./typing.js";

/**
 * @typedef {object} Model The part of anywidget's model that is used.
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, callback: (...args: any[]) => void) => void} on
 * @property {(message: object) => void} send
 * @property {{get_model: (id: string) => Promise<Model>}} widget_manager
 */

const REPORT_MS = 150; // Python hears of the step once it has rested for this long.

/** Once for each widget, however many views it has. @param {{model: Model}} context */
function initialize({ model }) {
  model.on("msg:custom", (message, buffers) => {
    if (!message.download) return;
    const href = URL.createObjectURL(new Blob(buffers));
    Object.assign(document.createElement("a"), { href, download: message.download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

/**
 * One request is under way at a time. A newer drag or zoom replaces one that waits, so no queue builds.
 * @param {Model} model
 * @param {() => Promise<unknown>} loaded
 * @returns {Host["ask"]}
 */
function requests(model, loaded) {
  /** @type {{request: Record<string, unknown>, id: number, resolve: (patch?: any) => void}[]} */
  const line = [];
  const sendFirst = () => line[0] && model.send({ ...line[0].request, id: line[0].id });
  model.on("msg:custom", async (message, buffers) => {
    if (!line[0] || message.answers !== line[0].id) return;
    const [{ resolve }] = line.splice(0, 1);
    sendFirst();
    await new Promise((resume) => setTimeout(resume)); // A new scene is handed over a little later.
    await loaded();
    resolve(buffers?.length ? await decode(buffers[0]) : undefined);
  });
  return (request) =>
    new Promise((resolve) => {
      const replaces = ["drag", "zoom"].includes(request.kind);
      const k = line.findIndex(
        ({ request: old }, place) =>
          place &&
          old.kind === request.kind &&
          old.item === request.item &&
          old.name === request.name,
      );
      if (replaces && k > 0) line.splice(k, 1)[0].resolve();
      if (line.push({ request, id: Math.random(), resolve }) === 1) sendFirst();
    });
}

/** @param {{model: Model, el: HTMLElement}} context */
function render({ model, el }) {
  /** @type {Promise<unknown>} */
  let loading = Promise.resolve();
  let timer = 0;
  function reportStep() {
    if (!timer) return;
    clearTimeout(timer);
    timer = 0;
    model.set("step", player.step);
    model.save_changes();
  }
  const ask = requests(model, () => loading);
  const player = new Player(el, {
    ask: (request) => (reportStep(), ask(request)),
    report(name, value) {
      if (name === "step") {
        clearTimeout(timer);
        timer = setTimeout(reportStep, REPORT_MS);
      } else {
        model.set(name, value);
        model.save_changes();
      }
    },
  });
  // A button such as Save must find Python at the step on show.
  for (const type of ["pointerdown", "focusout"]) {
    document.addEventListener(type, reportStep, { capture: true, signal: player.closing.signal });
  }
  listenForTyping(
    el,
    async (id, typed) => (await model.widget_manager.get_model(id)).send({ typed }),
    player.closing.signal,
  );

  let pending = 0;
  function load() {
    const payload = model.get("payload");
    if (!payload?.byteLength) return;
    pending++;
    loading = decode(payload).then((scene) => {
      pending--;
      clearTimeout(timer);
      timer = 0;
      if (payload === model.get("payload"))
        player.load(scene, model.get("step"), model.get("hidden"));
    });
  }
  model.on("change:payload", load);
  model.on("change:step", () => pending || timer || !player.scene || player.go(model.get("step")));
  model.on("change:hidden", () => {
    player.hidden = new Set(model.get("hidden"));
    player.restyle();
  });
  load();
  return () => player.close();
}

export default { initialize, render };
