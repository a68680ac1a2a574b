// @ts-check
// Builds and changes elements. Strings only ever become text nodes or attribute values, never markup.

/** @typedef {Record<string, string | number | boolean>} Attributes */
/** @typedef {Node | string} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @template {Element} T @param {T} node @param {Attributes} attributes @param {Child[]} children */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) node.setAttribute(name, value === true ? "" : String(value));
  }
  node.append(...children);
  return node;
}

/** An element of index.html. @param {string} selector */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** Leaves an unchanged text alone, so that it stays selected and is not read aloud again.
 * @param {Element} node @param {string} text @param {string} [className] */
export function show(node, text, className) {
  if (node.textContent !== text) node.textContent = text;
  if (className !== undefined && node.className !== className) node.className = className;
}

/** @param {string} title @param {Child[]} children */
export const panel = (title, ...children) => el("section", { class: "panel" }, el("h2", {}, title), ...children);

/** @param {string} label @param {HTMLElement} control */
export const field = (label, control) => el("label", { class: "field" }, el("span", {}, label), control);

/** @param {[value: string | number, label: string][]} options @param {string | number} [chosen] */
export const select = (options, chosen) =>
  el("select", {}, ...options.map(([value, label]) => el("option", { value, selected: value === chosen }, label)));

/** @param {string} label @param {() => void} onPress */
export function button(label, onPress) {
  const node = el("button", { type: "button" }, label);
  node.addEventListener("click", onPress);
  return node;
}

/** @param {string} id */
export const tankAddress = (id) => `#/tanks/${encodeURIComponent(id)}`;

/** Shows labelled values in a description list. @param {HTMLElement} list @param {[string, string][]} facts */
export function showFacts(list, facts) {
  while (list.children.length > facts.length) list.lastElementChild?.remove();
  facts.forEach(([label, value], index) => {
    const pair = list.children[index] ?? list.appendChild(el("div", {}, el("dt"), el("dd")));
    show(pair.children[0], label);
    show(pair.children[1], value);
  });
}
