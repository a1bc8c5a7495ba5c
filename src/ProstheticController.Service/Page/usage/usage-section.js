// The fitting report: who wears what, how it has been used, the test results and the settings. It prints as it stands.

import { get } from "../shared/api.js";
import { comparisonCards } from "../shared/cards/assessment-results.js";
import { button, card, field, fill, html, row, select, set, terms } from "../shared/dom.js";
import { fullLabel, schemaAt } from "../shared/settings/setting-labels.js";
import { figure, sentence, spoken, when } from "../shared/words.js";
import { usageCards } from "./usage-charts.js";

/** @import { AssessmentSummary, ShelfIndex, ShelvedProfile, UsageDays } from "../shared/api-types.js" */
/** @import { Schema } from "../shared/settings/setting-labels.js" */
/** @import { Status, View } from "../shared/view.js" */
/** @import { Settings } from "../shared/settings/tuning-client.js" */

/** Each setting that has a value, with its path. @type {(settings: Settings, path?: string[]) => [string[], unknown][]} */
const leavesOf = (settings, path = []) =>
  Object.entries(settings).flatMap(([name, value]) =>
    value === null ? [] : typeof value === "object" ? leavesOf(value, [...path, name]) : [[[...path, name], value]],
  );

/** @type {(settings: Settings, schema: Schema, status: Status) => HTMLElement} */
function settingsCard(settings, schema, { limb_joints, tuning_revision }) {
  const shown = leavesOf(settings).filter(
    ([[section, name], value]) => (section !== "joints" || limb_joints.includes(name)) && name !== value,
  );
  /** @type {(path: string[], value: unknown) => string} */
  const written = (path, value) =>
    typeof value === "boolean"
      ? value
        ? "On"
        : "Off"
      : `${spoken(`${value}`)} ${schemaAt(schema, path)?.["x-unit"] ?? ""}`.trim();
  return card(
    `Settings, revision ${tuning_revision}`,
    html(
      "dl",
      { class: "settings" },
      ...shown.map(([path, value]) =>
        html("div", {}, html("dt", {}, fullLabel(schema, path)), html("dd", {}, written(path, value))),
      ),
    ),
  );
}

/** @type {(status: Status, profile: ShelvedProfile | undefined) => string[][]} */
const factsOf = ({ wearer, sensor, output, limb_joints }, profile) => [
  ["Wearer", wearer.name ? `${wearer.name}, ${wearer.side} side` : "Not named"],
  ["Date", when(new Date().toISOString())],
  ["Sensor", `${sentence(sensor.description)}, ${sensor.channels} channels at ${figure(sensor.rate_hz, 0, "Hz")}`],
  ["Limb", `${sentence(output)}: ${limb_joints.join(", ")}`],
  ["Profile", profile ? `${profile.name} (${profile.summary})` : "None yet"],
  ...(profile?.motions ? [["Motions", profile.motions.map(spoken).join(", ")]] : []),
  ...(profile?.score ? [["Score", figure(profile.score, 0, "%")]] : []),
];

/** @returns {View} */
export function usageView() {
  const element = html("div", { class: "stack earlier" });
  let isLoaded = false;

  /** @param {Status} status */
  async function load(status) {
    /** @type {[UsageDays, AssessmentSummary[], Settings, Schema, ShelfIndex]} */
    const [{ days }, tests, settings, schema, { profiles }] = await Promise.all([
      get("usage"),
      get("assessments"),
      get("tuning"),
      get("tuning/schema"),
      get("profiles"),
    ]);
    const usage = html("div", { class: "stack" });
    const span = select([
      ["30", "The last 30"],
      ["7", "The last 7"],
      ["90", "The last 90"],
      ["1000", "All"],
    ]);
    const showUsage = () => fill(usage, ...usageCards(days.slice(-Number(span.value))));
    showUsage();
    fill(
      element,
      card(
        "Fitting report",
        terms(
          "facts",
          factsOf(
            status,
            profiles.find(({ id }) => id === status.profile_id),
          ),
        ),
        html(
          "div",
          { class: "unprinted" },
          field("Days of use", set(span, { change: showUsage })),
          row(button("Print the report", () => print())),
        ),
      ),
      usage,
      ...comparisonCards(tests),
      settingsCard(settings, schema, status),
    );
  }

  return {
    element,
    update({ status }) {
      if (!isLoaded) load(status);
      isLoaded = true;
    },
  };
}
