// Starts the Fitts test and the Motion Test, and shows their results.

import { get, post } from "./api.js";
import { button, card, field, fill, html, quiet, row, select, whenChanged } from "./dom.js";
import { comparisonCards, resultCard } from "./result.js";
import { sentence } from "./words.js";

/** @import { Limb } from "./limb.js" */
/** @import { Access, Exercise, Profile, Summary, View } from "./types.js" */

/** A test's card, or only why it cannot be taken. @type {(title: string, refusal: string | undefined, ...parts: HTMLElement[]) => HTMLElement} */
const testCard = (title, refusal, ...parts) => card(title, ...(refusal ? [quiet(`${sentence(refusal)}.`)] : parts));

/** @type {(profile: Profile, access: Access, limb: Limb) => View} */
export function assessView({ refused_tests: refused }, _access, limb) {
  const targets = select([
    ["48", "48, the whole test"],
    ["12", "12"],
    ["4", "4, for practice"],
  ]);
  const repetitions = select([
    ["3", "3"],
    ["1", "1"],
  ]);
  const problem = html("div", { class: "unprinted" });
  const result = html("div");
  const earlier = html("div", { class: "stack earlier" });

  /** @param {number} number */
  async function open(number) {
    fill(result, resultCard(await get(`assessments/${number}`)));
    result.hidden = false;
    scrollTo(0, 0);
  }

  /** @type {Exercise | null} */
  let latest = null;
  const follow = whenChanged(async () => {
    problem.hidden = latest?.phase !== "aborted";
    fill(problem, ...(latest?.messages ?? []).map((text) => html("p", { class: "note" }, sentence(text))));
    result.hidden = true;
    if (latest?.assessment) await open(latest.assessment);
    fill(earlier, ...comparisonCards(/** @type {Summary[]} */ (await get("assessments")), open));
  });

  return {
    element: html(
      "div",
      { class: "stack" },
      problem,
      result,
      html(
        "div",
        { class: "cards unprinted" },
        testCard(
          "Fitts test",
          refused.fitts,
          quiet(
            `Steer a dot into each circle with ${limb.length === 1 ? `the ${limb[0]}` : "two joints"}, and keep it there for a second. Each target allows 15 s. The limb is held still.`,
          ),
          field("Targets", targets),
          row(
            button(
              "Start the Fitts test",
              () => post("assessments", { test: "fitts", targets: Number(targets.value) }),
              { class: "primary" },
            ),
          ),
        ),
        testCard(
          "Motion Test",
          refused.motion,
          quiet(
            "Make each motion as it is shown. It counts once it has been decoded ten times within 5 s. The limb is held still.",
          ),
          field("Repetitions", repetitions),
          row(
            button(
              "Start the Motion Test",
              () => post("assessments", { test: "motion", repetitions: Number(repetitions.value) }),
              { class: "primary" },
            ),
          ),
        ),
      ),
      earlier,
    ),
    update({ status }) {
      latest = status.exercise?.kind === "fitts" || status.exercise?.kind === "motion" ? status.exercise : null;
      follow([latest?.assessment, latest?.messages]);
    },
  };
}
