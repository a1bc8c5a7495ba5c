// Bars for a run of days, and for counts by name.

import { html, svg } from "../dom.js";

/** @import { UsageDay } from "../api-types.js" */

const [WIDTH, HEIGHT] = [300, 70];
const LEAST_SLOTS = 7;

/** @param {string} date */
export const dayName = (date) => new Date(`${date}T12:00`).toLocaleDateString([], { day: "numeric", month: "short" });

/**
 * One bar for each day, with the value over the tallest and the latest.
 * @param {string} title
 * @param {UsageDay[]} days
 * @param {(day: UsageDay) => number} measure
 * @param {(value: number) => string} written
 */
export function dayChart(title, days, measure, written = String) {
  const values = days.map(measure);
  const [most, slot] = [Math.max(...values), WIDTH / Math.max(LEAST_SLOTS, days.length)];
  const last = days.length - 1;
  /** @type {(at: number, y: number, text: string) => SVGElement} */
  const label = (at, y, text) => svg("text", { x: slot * (at + 0.5), y }, text);
  /** @param {number} at */
  const top = (at) => HEIGHT * (1 - values[at] / (most || 1));
  /** Leaves out one that would run into the latest. @param {number} at */
  const withLatest = (at) => (slot * (last - at) > 38 ? [at, last] : [last]);
  const description = `${title}: ${days.map((day, at) => `${dayName(day.date)} ${written(values[at])}`).join(", ")}`;
  return html(
    "figure",
    {},
    html("figcaption", {}, title),
    svg(
      "svg",
      { viewBox: `-12 -14 ${WIDTH + 24} ${HEIGHT + 30}`, class: "chart", role: "img", "aria-label": description },
      svg("path", { d: `M0 ${HEIGHT}H${WIDTH}`, class: "faint" }),
      ...values.map((_, at) =>
        svg("rect", { x: slot * (at + 0.15), y: top(at), width: 0.7 * slot, height: HEIGHT - top(at) }),
      ),
      ...withLatest(values.indexOf(most)).map((at) => label(at, top(at) - 4, written(values[at]))),
      ...withLatest(0).map((at) => label(at, HEIGHT + 13, dayName(days[at].date))),
    ),
  );
}

/** Totals by name, largest first. @type {(title: string, counts: Record<string, number>[], named: (name: string) => string) => HTMLElement} */
export function countChart(title, counts, named) {
  /** @type {Map<string, number>} */
  const totals = new Map();
  for (const [name, count] of counts.flatMap(Object.entries)) totals.set(name, (totals.get(name) ?? 0) + count);
  const rows = [...totals].toSorted((a, b) => b[1] - a[1]);
  return html(
    "figure",
    {},
    html("figcaption", {}, title),
    rows.length === 0 && html("p", { class: "quiet" }, "None"),
    ...rows.map(([name, count]) =>
      html(
        "div",
        { class: "count" },
        html("span", {}, named(name)),
        svg(
          "svg",
          { viewBox: "0 0 100 6", preserveAspectRatio: "none", "aria-hidden": "true" },
          svg("rect", { width: (100 * count) / rows[0][1], height: 6 }),
        ),
        html("span", {}, `${count}`),
      ),
    ),
  );
}
