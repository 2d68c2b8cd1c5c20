// The bar that steps, plays and jumps. None of it waits for Python.
/** @import { Player } from "./player.js" */
import { button, element, setText } from "./dom.js";
import { countUpTo } from "./timing.js";

const SPEEDS = [1, 3, 10, 30, 100, 1000]; // Steps a second.

export class Transport {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.play = button("Play", "Play or pause", () => this.toggle());
    this.play.className = "piimr-play";
    this.slider = Object.assign(element("input"), { type: "range", min: "0", ariaLabel: "Step" });
    this.slider.addEventListener("input", () => player.go(this.slider.valueAsNumber, false));
    const options = SPEEDS.map(
      (speed) => new Option(`${speed}/s`, String(speed), false, speed === 10),
    );
    this.speed = Object.assign(element("select", "", ...options), {
      title: "Steps a second",
      ariaLabel: "Speed",
    });
    this.count = element("span", "count");
    this.jumps = element("span", "jumps");
    const back = button("◀", "One step back", () => player.go(player.step - 1));
    const forward = button("▶", "One step forward", () => player.go(player.step + 1));
    this.root = element(
      "div",
      "transport",
      back,
      this.play,
      forward,
      this.speed,
      this.slider,
      this.count,
      this.jumps,
    );
    /** When the next step is due; undefined while paused. @type {number | undefined} */
    this.due = undefined;
  }

  load() {
    const { player } = this;
    const { length, jumps } = player.scene;
    this.pause();
    this.root.hidden = length < 2;
    this.slider.max = String(length - 1);
    this.count.style.minWidth = `${2 * String(length).length + 7}ch`;
    const buttons = Object.entries(jumps).map(([name, steps]) =>
      button(name, `Jump to the next ${name}`, () =>
        player.go(steps[countUpTo(steps, player.step)] ?? steps[0]),
      ),
    );
    this.jumps.replaceChildren(...(buttons.length ? ["Next", ...buttons] : []));
  }

  show() {
    const { step, scene } = this.player;
    this.slider.valueAsNumber = step;
    setText(this.count, `Step ${step} of ${scene.length - 1}`);
  }

  pause() {
    this.due = undefined;
    setText(this.play, "Play");
  }

  toggle() {
    const { player } = this;
    if (this.due !== undefined) return this.pause();
    if (player.step === player.scene.length - 1) player.go(0, false);
    this.due = performance.now() + 1000 / Number(this.speed.value);
    setText(this.play, "Pause");
    player.nextFrame();
  }

  /** Take the steps that are due. Up to 30 a second, a late frame skips none. */
  tick() {
    const { player } = this;
    const [now, beat] = [performance.now(), 1000 / Number(this.speed.value)];
    if (this.due === undefined || now < this.due) return;
    const steps = beat > 30 ? 1 : Math.min(1 + Math.floor((now - this.due) / beat), 100 / beat);
    this.due = Math.max(this.due + steps * beat, now);
    player.go(player.step + steps, beat > 30);
    if (player.step === player.scene.length - 1) this.pause();
  }
}
