// A box for a number as people type it. A browser's own drops what it does not expect, and so reads 0,5 as 5.

import { html } from "./dom.js";

/** @typedef {{ name: string, min: number, max: number, step: number, isWhole?: boolean }} Range */

/** The zeros of the Arabic, Persian and Devanagari digits. */
const ZEROS = [0x660, 0x6f0, 0x966];

/** @type {Record<string, number>} */
const KEY_STEPS = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 };

/** @param {string} text */
const inAscii = (text) =>
  [...text.normalize("NFKC").trim()]
    .map((sign) => {
      const digit = ZEROS.map((zero) => sign.charCodeAt(0) - zero).find((value) => value >= 0 && value <= 9);
      return digit ?? sign.replace(/[,٫]/, ".").replace("−", "-");
    })
    .join("");

/** Throws, in words for whoever typed it, unless it is plainly one number in the range. @type {(text: string, range: Range) => number} */
export function readNumber(text, { name, min, max, isWhole }) {
  const plain = inAscii(text);
  const thousands = /^[1-9]\d?\.\d{3}$/.test(plain) ? Number(plain.replace(".", "")) : Infinity;
  if (thousands <= max)
    throw new Error(`${name}: ${text.trim()} can be read in two ways. Type it without a separator for thousands.`);
  const value = /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : Number.NaN;
  if (!(value >= min && value <= max) || (isWhole && !Number.isInteger(value)))
    throw new Error(`${name} takes a ${isWhole ? "whole " : ""}number from ${min} to ${max}.`);
  return value;
}

/** The arrow keys move it by a step, and count as a change. @param {Range} range @param {number} [first] */
export function numberBox(range, first) {
  const { min, max, step } = range;
  const element = html("input", {
    type: "text",
    class: "number",
    inputmode: "decimal",
    autocomplete: "off",
    role: "spinbutton",
    "aria-valuemin": min,
    "aria-valuemax": max,
  });
  const read = () => readNumber(element.value, range);

  /** NaN while it holds no such number. */
  function peek() {
    try {
      return read();
    } catch {
      return Number.NaN;
    }
  }

  /** @param {number} value */
  function show(value) {
    element.value = element.ariaValueNow = `${value}`;
  }

  element.addEventListener("keydown", (event) => {
    if (!(event.key in KEY_STEPS) || Number.isNaN(peek())) return;
    event.preventDefault();
    show(Math.min(max, Math.max(min, Number((peek() + KEY_STEPS[event.key] * step).toFixed(6)))));
    element.dispatchEvent(new CustomEvent("change", { bubbles: true, detail: "step" }));
  });
  if (first !== undefined) show(first);
  return { element, read, peek, show };
}
