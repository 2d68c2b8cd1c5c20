// The player on a page with no kernel. It fills each element that has a scene in `data-piimr`.
import { decode } from "./decode.js";
import { Player } from "./player.js";

for (const parent of document.querySelectorAll("div")) {
  const { piimr, step, hidden, note } = parent.dataset;
  if (!piimr) continue;
  delete parent.dataset.piimr;
  decode(Uint8Array.from(atob(piimr), (letter) => letter.charCodeAt(0))).then((scene) => {
    parent.replaceChildren();
    const player = new Player(parent);
    player.load(scene, Number(step ?? 0), JSON.parse(hidden ?? "[]"));
    player.hint.textContent = note ?? "";
  });
}
