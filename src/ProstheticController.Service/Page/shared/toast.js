import { say } from "./dom.js";
import { sentence } from "./words.js";

const SHOWN_MS = 6000;
const element = /** @type {HTMLElement} */ (document.getElementById("toast"));

/** @type {{ text: string }[]} */
let warnings = [];
let news = "";
let timer = 0;

const show = () => say(element, warnings[0]?.text ?? news);

/** Tells the user something that has happened, for a few seconds. @param {string} message */
export function toast(message) {
  news = sentence(message);
  show();
  clearTimeout(timer);
  if (message) timer = setTimeout(() => toast(""), SHOWN_MS);
}

/** Tells the user something that is so, above all news, until what it returns is called. @param {string} text */
export function warn(text) {
  const warning = { text };
  warnings.push(warning);
  show();
  return () => {
    warnings = warnings.filter((each) => each !== warning);
    show();
  };
}
