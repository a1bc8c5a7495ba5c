// A short game with the drawn hand, and how it has gone over the days.

import { begin } from "../exercise/own-exercise.js";
import { get } from "../shared/api.js";
import { button, card, fill, html, quiet, row, say } from "../shared/dom.js";
import { dayChart } from "../shared/drawings/bar-charts.js";
import { showing } from "../shared/following.js";
import { figure, sentence } from "../shared/words.js";

/** @import { UsageDay, UsageDays } from "../shared/api-types.js" */
/** @import { Profile, View } from "../shared/view.js" */

const DAYS_SHOWN = 14;

/** @param {UsageDay[]} days */
const progressCard = (days) =>
  card(
    "Your progress",
    dayChart(
      "Targets reached",
      days,
      (day) => (100 * day.practice_reached) / day.practice_targets,
      (share) => figure(share, 0, "%"),
    ),
    dayChart(
      "Time to reach one; lower is better",
      days,
      (day) => (day.practice_reached ? day.practice_s / day.practice_reached : null),
      (time) => figure(time, 1, "s"),
    ),
  );

/** @param {Profile} profile @returns {View} */
export function practiceView({ refused_tests: { tac: refusal, fragile } }) {
  const outcome = html("p", { class: "motion", role: "status" });
  const lifted = html("p", { class: "motion", role: "status" });
  const progress = html("div");
  const follow = showing(
    async () =>
      /** @type {UsageDays} */ (await get("usage")).days.filter((day) => day.practice_targets > 0).slice(-DAYS_SHOWN),
    (played) => fill(progress, played.length > 0 && progressCard(played)),
  );
  return {
    element: html(
      "div",
      { class: "stack guide" },
      card(
        "Practice",
        outcome,
        quiet(
          refusal
            ? `${sentence(refusal)}.`
            : "Bring the drawn hand onto its shadow, eight times. It takes about a minute. Your own hand is held still.",
        ),
        !refusal && row(button("Start", () => begin("practice"), { class: "primary large" })),
      ),
      !fragile &&
        card(
          "Fragile things",
          lifted,
          quiet("Pick up eight things with the drawn hand. Too loose and they slip; too tight and they break."),
          row(button("Pick things up", () => begin("practice/fragile"), { class: "large" })),
        ),
      progress,
    ),
    update({ status: { exercise, stored } }) {
      const messages = exercise?.kind === "practice" ? exercise.messages : [];
      say(outcome, sentence(messages[0] ?? ""));
      say(lifted, sentence(exercise?.kind === "fragile_practice" ? (exercise.messages[0] ?? "") : ""));
      follow(stored);
    },
  };
}
