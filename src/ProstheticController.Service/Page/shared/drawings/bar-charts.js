// Bars for a run of days, and for counts by name.

import { html, svg } from "../dom.js";

const [WIDTH, HEIGHT] = [300, 70];
const LEAST_SLOTS = 7;

/** @param {string} date */
export const dayName = (date) => new Date(`${date}T12:00`).toLocaleDateString([], { dateStyle: "medium" });

/**
 * One bar for each day, with the value over the tallest and the latest. A day that has no value is a gap.
 * @template {{ date: string }} Day
 * @param {string} title
 * @param {Day[]} days
 * @param {(day: Day) => number | null} measure
 * @param {(value: number) => string} written
 */
export function dayChart(title, days, measure, written = String) {
  const measured = days.map(measure);
  const values = measured.map((value) => value ?? 0);
  /** @param {number} at */
  const text = (at) => (measured[at] === null ? "–" : written(values[at]));
  const [most, slot] = [Math.max(...values), WIDTH / Math.max(LEAST_SLOTS, days.length)];
  const last = days.length - 1;
  /** @type {(at: number, y: number, words: string) => SVGElement} */
  const label = (at, y, words) => svg("text", { x: slot * (at + 0.5), y }, words);
  /** @param {number} at */
  const top = (at) => HEIGHT * (1 - values[at] / (most || 1));
  /** Leaves out one that would run into the latest. @param {number} at */
  const withLatest = (at) => (slot * (last - at) > 38 ? [at, last] : [last]);
  const description = `${title}: ${days.map((day, at) => `${dayName(day.date)} ${text(at)}`).join(", ")}`;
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
      ...withLatest(values.indexOf(most)).map((at) => label(at, top(at) - 4, text(at))),
      svg(
        "text",
        { x: 0, y: HEIGHT + 13, class: "from" },
        [...new Set([days[0], days[last]].map((day) => dayName(day.date)))].join(" to "),
      ),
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
        html("span", {}, count.toLocaleString()),
      ),
    ),
  );
}
