import { sentence } from "./words.js";

const SHOWN_MS = 6000;
const element = /** @type {HTMLElement} */ (document.getElementById("toast"));
let timer = 0;

/** Tells the user something for a few seconds. @param {string} message */
export function toast(message) {
  element.textContent = sentence(message);
  clearTimeout(timer);
  timer = setTimeout(() => element.replaceChildren(), SHOWN_MS);
}
