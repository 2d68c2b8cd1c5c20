// Shows the frames that Python sends, and reports clicks, keys, the theme and the pixel density.
const BEAT = 100; // Milliseconds between frames while playing.
const KEYS = { ArrowRight: 1, ArrowLeft: -1, PageDown: 10, PageUp: -10, End: 1e9, Home: -1e9 };

const decode = (frame) => createImageBitmap(new Blob([frame], { type: "image/jpeg" }));
const bytes = (view) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
const same = (a, b) => a.length === b.length && a.every((byte, i) => byte === b[i]);

function render({ model, el }) {
  const canvas = document.createElement("canvas");
  Object.assign(canvas, { className: "piimr-canvas", tabIndex: 0, role: "img" });
  canvas.dataset.lmSuppressShortcuts = "true";
  el.append(canvas);

  let newest = 0;
  let painting;
  let upcoming; // The likely next frame, decoded early so that it appears together with its text.
  async function paint() {
    const frame = model.get("frame");
    if (!frame?.byteLength) return;
    const turn = ++newest;
    const label = model.get("label");
    const foreseen = upcoming && same(upcoming.frame, bytes(frame));
    const bitmap = await (foreseen ? upcoming.bitmap : decode(frame));
    if (turn === newest) {
      if (canvas.width !== bitmap.width) canvas.width = bitmap.width;
      if (canvas.height !== bitmap.height) canvas.height = bitmap.height;
      canvas.getContext("2d").drawImage(bitmap, 0, 0);
      canvas.ariaLabel = label;
      canvas.dataset.paints = Number(canvas.dataset.paints ?? 0) + 1;
    }
    if (!foreseen) bitmap.close();
  }

  // At most one request is under way. Keys pressed meanwhile add up, so no queue can build.
  let waiting = false;
  let owed = 0;
  let direction = 1;
  function step(by) {
    owed += by;
    if (waiting || !owed) return;
    waiting = true;
    direction = Math.sign(owed);
    model.send({ step: owed });
    owed = 0;
  }

  // A late frame delays the next one; none is skipped.
  let timer;
  let due = 0;
  function beat() {
    clearTimeout(timer);
    if (!model.get("playing") || waiting) return;
    const now = performance.now();
    if (now < due) return void (timer = setTimeout(beat, due - now));
    due = now - due < BEAT ? due + BEAT : now + BEAT;
    step(1);
  }

  async function receive(message, buffers) {
    if (message.done) {
      await Promise.allSettled([painting]); // Or the next frame could overtake this one.
      waiting = false;
      step(0);
      beat();
      if (!waiting) model.send({ expect: direction });
    } else if (message.upcoming) {
      upcoming?.bitmap.then((bitmap) => bitmap.close());
      upcoming = { frame: bytes(buffers[0]), bitmap: decode(buffers[0]) };
    } else if (message.download) {
      const link = document.createElement("a");
      Object.assign(link, { href: URL.createObjectURL(new Blob(buffers)), download: message.download });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    }
  }

  function onKey(event) {
    const typing = event.target.closest("input:not([type=checkbox]), select, textarea, [role=slider], [contenteditable=true]");
    if (typing || !(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    step(KEYS[event.key]);
  }

  canvas.addEventListener("click", (event) => {
    const box = canvas.getBoundingClientRect();
    const click = [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
    canvas.focus({ preventScroll: true });
    model.send({ click, shift: event.shiftKey });
  });

  let player;
  function adapt() {
    if (!player && (player = el.closest(".piimr-player"))) {
      player.dataset.lmSuppressShortcuts = "true";
      player.addEventListener("keydown", onKey);
    }
    const exact = (canvas.clientWidth * devicePixelRatio) / model.get("width");
    const density = Math.min(Math.max(Math.ceil(exact * 10 - 0.2) / 10, 1), 2);
    model.set("screen", {
      dark: document.body.dataset.jpThemeLight === "false",
      density: exact ? density : model.get("screen").density, // A hidden canvas has no width.
    });
    model.save_changes();
  }
  const resized = new ResizeObserver(adapt);
  const rethemed = new MutationObserver(adapt);
  resized.observe(canvas);
  rethemed.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });

  model.on("change:frame", () => (painting = paint()));
  model.on("change:playing", beat);
  model.on("msg:custom", receive);
  paint();
  return () => {
    clearTimeout(timer);
    resized.disconnect();
    rethemed.disconnect();
    player?.removeEventListener("keydown", onKey);
  };
}

export default { render };
