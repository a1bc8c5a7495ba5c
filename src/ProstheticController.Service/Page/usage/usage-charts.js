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

/** @param {UsageDay[]} days Oldest first. */
export function usageCards(days) {
  if (days.length === 0) return [card("Usage", quiet("Nothing has been logged yet."))];
  /** @type {(measure: (day: UsageDay) => number) => number} */
  const all = (measure) => sum(days.map(measure));
  const simulated = days.some((day) => day.simulated) ? " Some of it is the simulated wearer's." : "";
  return [
    card(
      "Usage",
      quiet(`Since ${dayName(days[0].date)}. Active means within a minute of a movement.${simulated}`),
      terms("figures", [
        ["Days of use", `${days.length}`],
        ["Active, a day", duration(all((day) => day.active_s) / days.length)],
        ["Held by faults", figure((100 * all((day) => day.held_s)) / (all((day) => day.powered_s) || 1), 1, "%")],
        ["Opened without muscles", `${all((day) => day.openings)}`],
        ["Calibrations", `${all((day) => day.calibrations)}`],
        ["Check-ins", `${all((day) => day.check_ins)}`],
      ]),
      html(
        "div",
        { class: "columns" },
        dayChart("Time active", days, (day) => day.active_s, duration),
        dayChart("Movements", days, (day) => total(day.movements)),
        dayChart("Holds", days, (day) => total(day.holds)),
        dayChart("Electrode faults", days, (day) => total(day.electrode_faults)),
        dayChart(
          "Signal lost on the link",
          days,
          (day) => Math.min(100, (100 * day.lost_samples) / (day.samples || 1)),
          (share) => figure(share, 1, "%"),
        ),
        dayChart("Calibrations and check-ins", days, (day) => day.calibrations + day.check_ins),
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
