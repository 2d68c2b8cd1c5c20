// The player as a Jupyter widget.
/** @import { Model, Request } from "./types.js" */
import { decode } from "./decode.js";
import { element } from "./dom.js";
import { download } from "./downloads.js";
import { whyStill } from "./platform.js";
import { Player } from "./player.js";
import { Requests } from "./requests.js";
import { listenForTyping } from "./typing.js";

const REPORT_MS = 150; // Python hears of the step once it has rested for this long.

/** One view of the widget. It is the player's host: it passes scenes down, and requests up. */
class WidgetView {
  /** @param {Model} model @param {HTMLElement} el */
  constructor(model, el) {
    this.model = model;
    this.requests = new Requests(model);
    /** Holds the player, or the still picture that stands in for it. */
    this.holder = element("div");
    this.footer = element("div");
    el.append(this.holder, this.footer);
    /** @type {Player | undefined} */
    this.player = undefined;
    /** Settles when the newest scene is on show. @type {Promise<void>} */
    this.loading = Promise.resolve();
    this.scenesOnTheWay = 0;
    /** Python's number for the scene on show. */
    this.sceneNumber = 0;
    /** Runs while the step on show waits to be reported; otherwise 0. */
    this.stepTimer = 0;
    /** The id of the last report of a step, until Python has answered it. @type {number | undefined} */
    this.unansweredReport = undefined;
    this.closing = new AbortController();
  }

  start() {
    const { model } = this;
    const { signal } = this.closing;
    model.on("change:payload", () => this.load());
    model.on("change:step", () => this.takeStep());
    model.on("change:hidden", () => this.takeLayers());
    model.on("change:footer", () => this.showFooter());
    model.on("msg:custom", (message) => {
      if (message.answers === this.unansweredReport) this.unansweredReport = undefined;
    });
    // A button such as Save must find Python at the step on show.
    for (const type of ["pointerdown", "focusout"]) {
      document.addEventListener(type, () => this.reportStep(), { capture: true, signal });
    }
    listenForTyping(this.holder, (name, text) => this.ask({ kind: "typed", name, text }), signal);
    this.showFooter();
    this.load();
  }

  /** Python has escaped all that a user wrote in it. */
  showFooter() {
    this.footer.innerHTML = this.model.get("footer");
  }

  load() {
    const payload = this.model.get("payload");
    if (!payload?.byteLength) return;
    this.loading = this.show(payload).catch((error) => {
      this.showStill(payload, error);
    });
  }

  /** @param {DataView} payload */
  async show(payload) {
    const { model } = this;
    this.scenesOnTheWay++;
    const scene = await decode(payload).finally(() => this.scenesOnTheWay--);
    this.forgetStep();
    if (payload !== model.get("payload") || this.closing.signal.aborted) return;
    if (!this.player) {
      this.holder.textContent = "";
      this.player = new Player(this.holder, this);
    }
    this.sceneNumber = model.get("scene_number");
    this.unansweredReport = undefined;
    this.player.load(scene, model.get("step"), model.get("hidden"));
  }

  /** Say why there is no player, and show Python's picture. @param {DataView} payload @param {unknown} error */
  async showStill(payload, error) {
    this.player?.close();
    this.player = undefined;
    const box = element("div", "side", element("p", "alert", whyStill(error)));
    this.holder.textContent = "";
    this.holder.append(box);
    const png = await this.requests.ask({ kind: "still" });
    if (!png || payload !== this.model.get("payload")) return;
    const image = element("img", "still");
    image.alt = "A still picture of the view";
    image.onload = () => URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(new Blob([/** @type {BlobPart} */ (png)]));
    box.append(image);
  }

  /** Python's step is older than ours while a scene or a report is on its way. */
  takeStep() {
    if (this.scenesOnTheWay || this.stepTimer || this.unansweredReport !== undefined) return;
    this.player?.go(this.model.get("step"));
    this.forgetStep(); // It came from Python, so there is nothing to report.
  }

  takeLayers() {
    if (!this.player) return;
    this.player.hidden = new Set(this.model.get("hidden"));
    this.player.restyle();
  }

  /** Settles once any scene that the request led to is on show. @param {Request} request */
  async ask(request) {
    this.reportStep();
    const answer = await this.requests.ask(request);
    await new Promise((resume) => setTimeout(resume)); // A new scene is handed over a little later.
    await this.loading;
    // An answer is only a finer ground. If it cannot be read, the coarse one serves.
    return answer ? decode(answer).catch(() => undefined) : undefined;
  }

  /** @param {"step" | "hidden"} name @param {unknown} value */
  report(name, value) {
    if (name === "step") {
      this.forgetStep();
      this.stepTimer = setTimeout(() => this.reportStep(), REPORT_MS);
    } else {
      this.model.set(name, value);
      this.model.save_changes();
      // The change may be held back, as `reportStep` explains. This message is not.
      this.model.send({ kind: "layers", hidden: value });
    }
  }

  /**
   * The step goes as a message, because messages keep their order. Jupyter holds back a change of
   * the model while the kernel is busy, so a later click on a button could arrive before it.
   */
  reportStep() {
    if (!this.stepTimer || !this.player) return;
    this.forgetStep();
    const id = Math.random();
    this.unansweredReport = id;
    this.model.send({ kind: "step", step: this.player.step, scene: this.sceneNumber, id });
  }

  forgetStep() {
    clearTimeout(this.stepTimer);
    this.stepTimer = 0;
  }

  close() {
    this.closing.abort();
    this.player?.close();
  }
}

/** Once for each widget, however many views it has. @param {{model: Model}} context */
function initialize({ model }) {
  model.on("msg:custom", (message, buffers) => {
    if (message.download) download(message.download, buffers);
  });
}

/** @param {{model: Model, el: HTMLElement}} context */
function render({ model, el }) {
  const view = new WidgetView(model, el);
  view.start();
  return () => view.close();
}

export default { initialize, render };
