// Making elements. Text always goes in as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} [name] Its class, after "piimr-".
 * @param {(Node | string)[]} children
 */
export function element(tag, name, ...children) {
  const made = document.createElement(tag);
  if (name) made.className = `piimr-${name}`;
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {string} title The tooltip. It also names a button whose text is only a symbol.
 * @param {() => void} action
 */
export function button(text, title, action) {
  const made = Object.assign(element("button", "", text), { type: "button", title });
  if (text.length < 2) made.ariaLabel = title;
  made.addEventListener("click", action);
  return made;
}

/** Setting the same text again would cost a layout. @param {Node} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
