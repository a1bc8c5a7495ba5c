// The check-in, which fits the profile in use to a band that has been put on again.

import { begin } from "../../exercise/own-exercise.js";
import { button, card, html, quiet, row } from "../dom.js";
import { spoken } from "../words.js";

/** @import { Profile } from "../view.js" */

/** Each motion, and the rest, with the pause before it. */
const CUE_S = 4;

/** @param {Profile} profile */
export const canCheckIn = (profile) => profile.check_in_motions.length > 0;

/** Starts a check-in from any section, and goes to the one that will show its result. */
export async function startCheckIn() {
  await begin("check-in", {});
  location.hash = "#calibrate";
}

/** @param {Profile} profile */
export const checkInCard = (profile) =>
  card(
    "Check in",
    html("p", {}, "Put the band on again? Show the limb how it sits today. Every motion is kept."),
    quiet(
      `About ${CUE_S * (1 + profile.check_in_motions.length)} s: ${["rest", ...profile.check_in_motions].map((label) => spoken(label).toLowerCase()).join(", ")}. It may ask for more, up to 30 s in all. The limb is held still.`,
    ),
    row(button("Check in", startCheckIn, { class: "primary" })),
  );
