// One electrode's last five seconds, and its health in words.

import { html, say } from "./dom.js";
import { sentence } from "./words.js";

/** @import { Electrode } from "./types.js" */

const COLUMNS = 500;
const HEIGHT = 60;

/** The trace spans this many times the usual RMS, each way. */
const SPAN = 7;

/** @param {number} number @param {number | undefined} deviation Unknown before the first calibration. */
export function electrodeTrace(number, deviation) {
  const canvas = html("canvas", { width: COLUMNS, height: HEIGHT, "aria-hidden": "true" });
  const health = html("div");
  const element = html(
    "li",
    { class: "electrode" },
    html("div", {}, html("strong", {}, `Electrode ${number}`), health),
    canvas,
  );
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  /** @type {number[]} */
  let extremes = new Array(2 * COLUMNS).fill(0);

  /** @type {(fresh: number[], electrode: Electrode) => void} */
  const show = (fresh, electrode) => {
    say(health, sentence(electrode.health));
    health.className = electrode.failed ? "flag" : "quiet";
    extremes = [...extremes, ...fresh].slice(-2 * COLUMNS);
    const scale = HEIGHT / 2 / (deviation ? SPAN * deviation : Math.max(Number.MIN_VALUE, ...extremes) || 1);
    pen.clearRect(0, 0, COLUMNS, HEIGHT);
    pen.fillStyle = getComputedStyle(electrode.failed ? health : canvas).color;
    pen.beginPath();
    for (let column = 0; column < COLUMNS; column++) {
      const [least, most] = [extremes[2 * column], extremes[2 * column + 1]];
      pen.rect(column, HEIGHT / 2 - most * scale, 1, Math.max(1, (most - least) * scale));
    }
    pen.fill();
  };
  return { element, show };
}
