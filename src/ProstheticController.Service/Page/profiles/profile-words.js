// A kept profile, in words.

import { figure, spoken, wayOfControl } from "../shared/words.js";

/** @import { ShelvedProfile } from "../shared/api-types.js" */

/** Each with its own score, where it has one. @param {ShelvedProfile} profile */
export const motionsOf = ({ motions, scores }) =>
  (motions ?? [])
    .map((label) => spoken(label) + (scores && label in scores ? ` ${figure(scores[label], 0, "%")}` : ""))
    .join(", ");

/** Its summary begins with its decoder, and ends with its sensor. @param {ShelvedProfile} profile */
export function natureOf({ summary, score }) {
  const sensor = summary.match(/\d+ channels? at .*$/)?.[0];
  const nature = sensor ? `${wayOfControl(summary)}, ${sensor.replace("channel", "electrode")}` : summary;
  return score === null ? nature : `Scored ${figure(score, 0, "%")}. ${nature}`;
}
