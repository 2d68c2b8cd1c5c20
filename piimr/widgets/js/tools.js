// The map's buttons. They stand above the map, where they can hide nothing.
/** @import { Player } from "./player.js" */
/** @import { Panel } from "./types.js" */
import { button, element, setPressed } from "./dom.js";
import { KEY_HELP } from "./keys.js";

export class Tools {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    const map = () => player.views[0];
    this.follow = button("Follow", "Keep the search in view (F)", () =>
      player.follow(!player.following),
    );
    const fullScreen = button("⤢", "Full screen", () => this.toggleFullScreen());
    fullScreen.hidden = !document.fullscreenEnabled;
    const buttons = [
      this.follow,
      button("+", "Zoom in", () => player.zoomBy(map(), 0.5)),
      button("−", "Zoom out", () => player.zoomBy(map(), 2)),
      button("⌂", "Show the whole map", () => this.showWholeMap()),
      fullScreen,
      button("?", "Keys", () => player.point(player.stage.largeView, [0, 0], KEY_HELP)),
    ];
    this.root = element("div", "tools", ...buttons);
  }

  showWholeMap() {
    if (this.player.views[0].action) this.player.toggle("zoom");
    this.player.follow(false);
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.player.whole.requestFullscreen();
  }

  /** @param {Panel} main The scene's first panel. */
  load(main) {
    this.root.hidden = !main.stretch;
    this.follow.hidden = !main.focus;
  }

  show() {
    setPressed(this.follow, this.player.following);
  }
}
