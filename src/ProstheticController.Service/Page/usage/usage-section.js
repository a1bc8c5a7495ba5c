// The fitting report: who wears what, how it has been used, the test results and the settings. It prints as it stands.

import { motionsOf, natureOf } from "../profiles/profile-words.js";
import { get } from "../shared/api.js";
import { comparisonCards } from "../shared/cards/assessment-results.js";
import { button, card, field, fill, html, row, select, terms } from "../shared/dom.js";
import { following } from "../shared/following.js";
import { figure, sentence, spoken, when } from "../shared/words.js";
import { settingsCard } from "./report-settings.js";
import { usageCards } from "./usage-charts.js";

/** @import { AssessmentSummary, ShelfIndex, ShelvedProfile, UsageDays } from "../shared/api-types.js" */
/** @import { Schema } from "../shared/settings/setting-labels.js" */
/** @import { Status, View } from "../shared/view.js" */
/** @import { Settings } from "../shared/settings/tuning-client.js" */

/** @type {(status: Status, profile: ShelvedProfile | undefined) => string[][]} */
const factsOf = ({ wearer, sensor, output, limb_joints }, profile) => [
  ["Wearer", wearer.name ? `${wearer.name}, ${wearer.side} side` : "Not named"],
  ["Date", when(new Date().toISOString())],
  ["Sensor", `${sentence(sensor.description)}, ${sensor.channels} electrodes at ${figure(sensor.rate_hz, 0, "Hz")}`],
  ["Limb", `${sentence(output)}: ${spoken(limb_joints.join(", ")).toLowerCase()}`],
  ["Profile", profile ? `${profile.name}. ${natureOf(profile)}` : "None yet"],
  ...(profile?.motions ? [["Motions", motionsOf(profile)]] : []),
];

/** @typedef {[UsageDays, AssessmentSummary[], Settings, Schema, ShelfIndex]} Records */

/** @returns {View} */
export function usageView() {
  const [facts, body] = [html("div"), html("div", { class: "stack" })];
  const span = select([
    ["30", "The last 30 days"],
    ["7", "The last 7 days"],
    ["90", "The last 90 days"],
    ["1000", "All"],
  ]);
  /** @type {Status} */
  let status;

  const follow = following(async () => {
    /** @type {Records} */
    const [{ days }, tests, settings, schema, { profiles }] = await Promise.all([
      get("usage"),
      get("assessments"),
      get("tuning"),
      get("tuning/schema"),
      get("profiles"),
    ]);
    const profile = profiles.find(({ id }) => id === status.profile_id);
    fill(facts, terms("facts", factsOf(status, profile)));
    fill(
      body,
      ...usageCards(days, Number(span.value)),
      ...comparisonCards(tests),
      settingsCard(settings, schema, status),
    );
  });

  return {
    element: html(
      "div",
      { class: "stack earlier" },
      card(
        "Fitting report",
        facts,
        html("div", { class: "unprinted" }, field("Usage over", span), row(button("Print the report", () => print()))),
      ),
      body,
    ),
    update(frame) {
      status = frame.status;
      follow([status.stored, span.value]);
    },
  };
}
