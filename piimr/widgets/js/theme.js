// Whether the page is dark.

const SYSTEM_DARK = matchMedia("(prefers-color-scheme: dark)");

/** JupyterLab, Voila, VS Code and Colab each say so in their own way; else the system decides. */
export function isDark() {
  const { jpThemeLight, vscodeThemeKind } = document.body.dataset;
  const colab = document.documentElement.getAttribute("theme");
  if (vscodeThemeKind) return !vscodeThemeKind.includes("light");
  if (jpThemeLight) return jpThemeLight === "false";
  if (document.body.classList.contains("theme-light")) return false;
  if (document.body.classList.contains("theme-dark")) return true;
  return colab ? colab === "dark" : SYSTEM_DARK.matches;
}

/** Call back when the theme or the pixel density may have changed. @param {() => void} changed @param {AbortSignal} signal */
export function watchScreen(changed, signal) {
  const observer = new MutationObserver(changed);
  observer.observe(document.body, {
    attributeFilter: ["data-jp-theme-light", "data-vscode-theme-kind"],
  });
  observer.observe(document.documentElement, { attributeFilter: ["theme"] });
  signal.addEventListener("abort", () => observer.disconnect());
  SYSTEM_DARK.addEventListener("change", changed, { signal });
  (function watchDensity() {
    const density = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    density.addEventListener("change", () => (changed(), watchDensity()), { once: true, signal });
  })();
}
