// The usage log as charts.

import { card, html, quiet, terms } from "../shared/dom.js";
import { countChart, dayChart, dayName } from "../shared/drawings/bar-charts.js";
import { duration, figure, spoken } from "../shared/words.js";

/** @import { UsageDay } from "../shared/api-types.js" */

/** @type {Record<string, string>} */
const CAUSES = {
  stale_data: "Signal stopped or late",
  lost_samples: "Samples lost",
  flat_stream: "No signal at all",
  railed_stream: "All electrodes saturated",
  output_failed: "Limb did not answer",
  output_late: "Controller paused",
  implausible_contraction: "Endless contraction",
  misplaced_band: "Band turned",
};

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** @param {Record<string, number>} counts */
const total = (counts) => sum(Object.values(counts));

const DAY_MS = 86_400_000;

/** A board that has lost the time logs days of 1970, which must not stretch the charts. */
const LONGEST_SPAN = 731;

/** Every day of the calendar from the first that was logged to the last. @param {UsageDay[]} logged */
function calendarOf(logged) {
  const byDate = new Map(logged.map((day) => [day.date, day]));
  const last = Date.parse(logged[logged.length - 1].date);
  const first = Math.min(
    ...logged.map((day) => Date.parse(day.date)).filter((at) => last - at < LONGEST_SPAN * DAY_MS),
  );
  return Array.from({ length: (last - first) / DAY_MS + 1 }, (_, at) => {
    const date = new Date(first + at * DAY_MS).toISOString().slice(0, 10);
    return { date, day: byDate.get(date) };
  });
}

/** @param {UsageDay[]} logged Oldest first. @param {number} span How many days of the calendar, up to the last that was logged. */
export function usageCards(logged, span) {
  if (logged.length === 0) return [card("Usage", quiet("Nothing has been logged yet."))];
  const calendar = calendarOf(logged).slice(-span);
  const days = span >= LONGEST_SPAN ? logged : calendar.flatMap(({ day }) => day ?? []);
  /** A day without use has 0, unless that would pass for a measurement. @type {(title: string, measure: (day: UsageDay) => number, written?: (value: number) => string, unused?: 0 | null) => HTMLElement} */
  const chart = (title, measure, written, unused = 0) =>
    dayChart(title, calendar, ({ day }) => (day ? measure(day) : unused), written);
  /** @type {(measure: (day: UsageDay) => number) => number} */
  const all = (measure) => sum(days.map(measure));
  const simulated = days.some((day) => day.simulated) ? " Some of it is the simulated wearer's." : "";
  return [
    card(
      "Usage",
      quiet(
        `From ${dayName(calendar[0].date)} to ${dayName(calendar[calendar.length - 1].date)}. Active means within a minute of a movement.${simulated}`,
      ),
      terms("figures", [
        ["Days of use", `${days.length} of ${Math.max(days.length, calendar.length)}`],
        ["Active, a day of use", duration(all((day) => day.active_s) / days.length)],
        ["Held by faults", figure((100 * all((day) => day.held_s)) / (all((day) => day.powered_s) || 1), 1, "%")],
        ["Opened without muscles", `${all((day) => day.openings)}`],
        ["Calibrations", `${all((day) => day.calibrations)}`],
        ["Check-ins", `${all((day) => day.check_ins)}`],
      ]),
      html(
        "div",
        { class: "columns" },
        chart("Time active", (day) => day.active_s, duration),
        chart("Movements", (day) => total(day.movements)),
        chart("Holds", (day) => total(day.holds)),
        chart("Electrode faults", (day) => total(day.electrode_faults)),
        chart(
          "Signal lost on the link",
          (day) => Math.min(100, (100 * day.lost_samples) / (day.samples || 1)),
          (share) => figure(share, 1, "%"),
          null,
        ),
        chart("Calibrations and check-ins", (day) => day.calibrations + day.check_ins),
      ),
    ),
    card(
      "Totals",
      html(
        "div",
        { class: "columns" },
        countChart(
          "Movements by joint",
          days.map((day) => day.movements),
          spoken,
        ),
        countChart(
          "Closings by grip",
          days.map((day) => day.grips),
          spoken,
        ),
        countChart(
          "Holds by cause",
          days.map((day) => day.holds),
          (cause) => CAUSES[cause] ?? spoken(cause),
        ),
        countChart(
          "Faults by electrode",
          days.map((day) => day.electrode_faults),
          (number) => `Electrode ${number}`,
        ),
      ),
    ),
  ];
}
