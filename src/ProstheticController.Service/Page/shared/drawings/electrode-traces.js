// Each electrode's last five seconds on one common scale, and its health in words.

import { html, quiet, say } from "../dom.js";
import { sentence } from "../words.js";

/** @import { ElectrodeView } from "../api-types.js" */
/** @import { Frame, Profile } from "../view.js" */

const COLUMNS = 500;
const HEIGHT = 60;

/** The traces span this many times the usual RMS, each way. */
const SPAN = 6;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The next of 1, 2, 5, 10 and so on. @param {number} value */
function roundedUp(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((step) => step * decade >= value) ?? 10);
}

/** @type {(span: number, voltsPerUnit: number | null) => string} */
function withUnit(span, voltsPerUnit) {
  if (voltsPerUnit === null) return `${Number(span.toPrecision(1))} of the sensor's units`;
  const volts = span * voltsPerUnit;
  const [factor, unit] = volts >= 0.999 ? [1, "V"] : volts >= 0.999e-3 ? [1e3, "mV"] : [1e6, "µV"];
  return `${Number((volts * factor).toPrecision(1))} ${unit}`;
}

/** @param {number} number */
function electrodeTrace(number) {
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

  /** Returns its largest value. @param {number[]} fresh */
  const take = (fresh) => {
    extremes = [...extremes, ...fresh].slice(-2 * COLUMNS);
    return Math.max(...extremes);
  };

  /** @type {(electrode: ElectrodeView, span: number) => void} */
  const show = (electrode, span) => {
    say(health, sentence(electrode.health));
    health.className = electrode.failed ? "flag" : "quiet";
    const scale = HEIGHT / 2 / span;
    pen.clearRect(0, 0, COLUMNS, HEIGHT);
    pen.fillStyle = getComputedStyle(electrode.failed ? health : canvas).color;
    pen.beginPath();
    for (let column = 0; column < COLUMNS; column++) {
      const [least, most] = [extremes[2 * column], extremes[2 * column + 1]];
      pen.rect(column, HEIGHT / 2 - most * scale, 1, Math.max(1, (most - least) * scale));
    }
    pen.fill();
  };
  return { element, take, show };
}

/** @param {Profile} profile @param {number} channels */
export function electrodeTraces({ deviations }, channels) {
  const traces = Array.from({ length: channels }, (_, at) => electrodeTrace(at + 1));
  const caption = quiet("");
  let largest = 0;

  /** @param {Frame} frame */
  const show = ({ status, traces: fresh }) => {
    // Before a calibration the scale follows the signal, but not one bad electrode.
    largest = Math.max(0.998 * largest, median(traces.map((trace, channel) => trace.take(fresh[channel]))));
    const volts = status.sensor.volts_per_unit;
    const span =
      roundedUp((volts ?? 1) * ((deviations.length ? SPAN * median(deviations) : 1.5 * largest) || 1)) / (volts ?? 1);
    say(caption, `The last five seconds, filtered. Each trace spans ±${withUnit(span, volts)}.`);
    traces.forEach((trace, channel) => {
      trace.show(status.electrodes[channel], span);
    });
  };
  return {
    element: html("div", {}, caption, html("ul", { class: "list" }, ...traces.map((trace) => trace.element))),
    show,
  };
}
