// The section that checks in, calibrates or changes one motion, and shows how it went.

import { canCheckIn, checkInCard } from "../shared/cards/check-in.js";
import { card, fill, html, linkButton, quiet, row, whenChanged } from "../shared/dom.js";
import { sentence } from "../shared/words.js";
import { planCards } from "./calibration-plan.js";
import { reviewCard } from "./calibration-review.js";
import { repertoireCard } from "./change-one-motion.js";

/** @import { Limb } from "../shared/limb.js" */
/** @import { Access, ExerciseView } from "../shared/api-types.js" */
/** @import { Profile, View } from "../shared/view.js" */

/** @param {ExerciseView} exercise */
function resultCard({ phase, plan, messages }) {
  const lines = messages.map((text) => html("p", { role: "status" }, sentence(text)));
  if (!plan?.is_check_in) return card(phase === "aborted" ? "Ended early" : "Result", ...lines);
  return phase === "aborted"
    ? card("The check-in changed nothing", ...lines)
    : card("Checked in", ...lines, quiet("If the limb does worse now, go back in Profiles."));
}

/** Shows the latest calibration's review or result, and hides the choices while a review waits. @type {(choices: HTMLElement, access: Access) => View} */
export function withOutcome(choices, access) {
  const outcome = html("div");
  /** @type {ExerciseView | null} */
  let latest = null;
  const follow = whenChanged(() => {
    choices.hidden = latest?.phase === "review";
    outcome.hidden = !choices.hidden && !latest?.messages.length;
    fill(outcome, latest && (choices.hidden ? reviewCard(latest, access) : resultCard(latest)));
  });
  return {
    element: html("div", { class: "stack" }, outcome, choices),
    update({ status }) {
      latest = status.exercise?.kind === "calibration" ? status.exercise : null;
      follow([latest?.id, latest?.phase, latest?.messages]);
    },
  };
}

/** @type {(profile: Profile, access: Access, limb: Limb) => View} */
export const calibrateView = (profile, access, limb) =>
  withOutcome(
    html(
      "div",
      { class: "stack" },
      canCheckIn(profile) && checkInCard(profile),
      html("div", { class: "cards" }, ...planCards(profile, limb)),
      profile.own_motions.length > 0 && repertoireCard(profile),
      access.role === "prosthetist" &&
        card(
          "Guided fitting",
          quiet("Goes through a first fitting step by step, from the wearer's name to a try."),
          row(linkButton("Open the guide", "#fitting")),
        ),
    ),
    access,
  );
