// Records rest, and offers the thresholds that it suggests.

import { begin, cancel } from "../exercise/own-exercise.js";
import { button, card, fill, html, quiet, row, table, whenChanged } from "../shared/dom.js";
import { sentence } from "../shared/words.js";

/** @import { Settings, Tuning } from "../shared/settings/tuning-client.js" */
/** @import { ExerciseView } from "../shared/api-types.js" */
/** @import { Frame } from "../shared/view.js" */

/**
 * A way gets a threshold of its own only if it needs or already has one, so that the joint's own still governs the other.
 * @type {(tuning: Tuning, survey: ExerciseView) => Settings}
 */
const suggestedJoints = (tuning, { thresholds, way_thresholds }) =>
  Object.fromEntries(
    Object.entries(thresholds ?? {}).map(([joint, threshold]) => {
      const own = Object.entries(way_thresholds?.[joint] ?? {}).filter(
        ([name, value]) => value !== threshold || tuning.at(["joints", joint, name]) !== null,
      );
      return [joint, { threshold, ...Object.fromEntries(own) }];
    }),
  );

/** @param {Tuning} tuning */
export function restCard(tuning) {
  const result = html("div");
  /** @type {ExerciseView | null} */
  let survey = null;
  /** The cues took the whole screen, so their answer is then brought into sight. */
  let wasWatched = false;
  const apply = async () => {
    const shown = survey;
    if (shown && (await tuning.change(["joints"], suggestedJoints(tuning, shown)))) await cancel(shown);
  };
  const follow = whenChanged(() => {
    const rows = Object.entries(survey?.way_thresholds ?? {}).flatMap(([joint, ways]) =>
      Object.entries(ways).map(([name, value]) => [
        sentence(`${joint} ${name.replace(/_threshold$/, "")}`),
        `${tuning.at(["joints", joint, name]) ?? tuning.at(["joints", joint, "threshold"])}`,
        `${value}`,
      ]),
    );
    fill(
      result,
      ...(survey?.messages ?? []).map((text) => html("p", { class: "note" }, sentence(text))),
      rows.length > 0 && table(["Motion", "Now", "Suggested"], rows),
      rows.length > 0 && row(button("Use these thresholds", apply, { class: "primary" })),
    );
  });
  /** @param {Frame} frame */
  const update = ({ status }) => {
    survey = status.exercise?.kind === "rest" ? status.exercise : null;
    follow([survey?.way_thresholds, survey?.messages, tuning.revision]);
    if (wasWatched && survey && survey.phase !== "running") result.scrollIntoView({ block: "center" });
    wasWatched = survey?.phase === "running";
  };
  const help = quiet("The wearer relaxes for a few seconds, and may move the whole arm about as in daily life.");
  return {
    element: card("Thresholds from rest", help, row(button("Record rest", () => begin("tuning/rest"))), result),
    update,
  };
}
