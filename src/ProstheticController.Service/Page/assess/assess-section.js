// Starts the tests that the profile can take, and shows their results.

import { begin } from "../exercise/own-exercise.js";
import { get, request } from "../shared/api.js";
import { comparisonCards, resultCard } from "../shared/cards/assessment-results.js";
import { button, card, field, fill, html, quiet, row, select } from "../shared/dom.js";
import { following, showing } from "../shared/following.js";
import { sentence } from "../shared/words.js";

/** @import { Limb } from "../shared/limb.js" */
/** @import { Access, AssessmentSummary, ExerciseView } from "../shared/api-types.js" */
/** @import { Profile, View } from "../shared/view.js" */

/** A test's card, or only why it cannot be taken. @type {(title: string, refusal: string | undefined, ...parts: HTMLElement[]) => HTMLElement} */
const testCard = (title, refusal, ...parts) => card(title, ...(refusal ? [quiet(`${sentence(refusal)}.`)] : parts));

/** @type {(profile: Profile, access: Access, limb: Limb) => View} */
export function assessView({ refused_tests: refused, steerable_joints }, _access, limb) {
  const targets = select([
    ["48", "48, the whole test"],
    ["12", "12"],
    ["4", "4, for practice"],
  ]);
  const repetitions = select([
    ["3", "3"],
    ["1", "1"],
  ]);
  const joints = select(steerable_joints.slice(0, 3).map((_, at) => [`${at + 1}`, `${at + 1}`]));
  const postures = select([
    ["8", "8"],
    ["24", "24"],
    ["2", "2, to try it"],
  ]);
  const startTac = () =>
    begin("assessments", { test: "tac", joints: Number(joints.value), postures: Number(postures.value) });
  const problem = html("div", { class: "unprinted" });
  const result = html("div");
  const earlier = html("div", { class: "stack earlier" });

  /** @type {number | undefined} */
  let opened;

  function close() {
    fill(result);
    result.hidden = true;
  }

  /** @param {number} number */
  async function open(number) {
    fill(
      result,
      resultCard(await get(`assessments/${number}`), () => request("DELETE", `assessments/${number}`)),
    );
    opened = number;
    result.hidden = false;
    scrollTo(0, 0);
  }

  /** @type {ExerciseView | null} */
  let latest = null;
  const follow = following(async () => {
    problem.hidden = latest?.phase !== "aborted";
    fill(problem, ...(latest?.messages ?? []).map((text) => html("p", { class: "note" }, sentence(text))));
    close();
    /** @type {AssessmentSummary[]} */
    const tests = latest?.assessment ? await get("assessments") : [];
    const made = tests.find(({ number }) => number === latest?.assessment);
    if (made) await open(made.number);
  });
  const followList = showing(
    () => get("assessments"),
    (/** @type {AssessmentSummary[]} */ tests) => {
      if (!tests.some(({ number }) => number === opened)) close();
      fill(earlier, ...comparisonCards(tests, open));
    },
  );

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
          "TAC test",
          refused.tac,
          quiet(
            "Bring the drawn hand into each posture, undo any wrong motion, and stay there for 2 s. Each joint allows 15 s. The limb is held still.",
          ),
          field("Joints in each posture", joints),
          field("Postures", postures),
          row(button("Start the TAC test", startTac, { class: "primary" })),
        ),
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
              () => begin("assessments", { test: "fitts", targets: Number(targets.value) }),
              { class: "primary" },
            ),
          ),
        ),
        testCard(
          "Fragile things",
          refused.fragile,
          quiet(
            "Close the drawn hand on each of eight objects, and relax. It must neither slip nor break. Each allows 15 s. The limb is held still.",
          ),
          row(button("Start picking up", () => begin("assessments", { test: "fragile" }), { class: "primary" })),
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
              () => begin("assessments", { test: "motion", repetitions: Number(repetitions.value) }),
              { class: "primary" },
            ),
          ),
        ),
      ),
      earlier,
    ),
    update({ status }) {
      latest = ["fitts", "motion", "tac", "fragile"].includes(status.exercise?.kind ?? "") ? status.exercise : null;
      follow([latest?.assessment, latest?.messages]);
      followList(status.stored);
    },
  };
}
