// "My hand misbehaves": one thing to do at a time, until only the check-in is left.

import { get, post } from "../shared/api.js";
import { startCheckIn } from "../shared/cards/check-in.js";
import { button, card, fill, html, linkButton, quiet, row } from "../shared/dom.js";
import { placementPicture, placeOf } from "../shared/drawings/electrode-placement.js";
import { showing } from "../shared/following.js";
import { orderLimb } from "../shared/limb-orders.js";
import { sentence } from "../shared/words.js";

/** @import { Help } from "../shared/api-types.js" */
/** @import { Status, View } from "../shared/view.js" */

/** What was found at the press. @type {Help | undefined} */
let asked;

/** It is looked at again at least this often. */
const LOOK_EVERY_MS = 1000;

/** The black box is saved by the press, and not by coming back to the section. */
export async function askForHelp() {
  asked = await (await post("help")).json();
  location.hash = "#help";
}

/** The card shows what is wrong now, and so moves on by itself once that is mended. @returns {View} */
export function helpView() {
  const element = html("div", { class: "guide" });
  const picture = placementPicture();
  const atPress = asked;
  asked = undefined;
  /** @type {Status} */
  let status;

  /** @param {Help} help */
  function actionFor({ step }) {
    const primary = { class: "primary large" };
    if (step === "check_in") return button("Check in", startCheckIn, primary);
    if (step === "calibrate") return linkButton("Calibrate", "#calibrate", { class: "button primary large" });
    if (step === "arm" || step === "unlock")
      return button(`${sentence(step)} it`, () => orderLimb(step).then(() => location.assign("#home")), primary);
    return quiet("This page goes on by itself once that is put right.");
  }

  /** @param {Help} help */
  function draw(help) {
    const { finding, remedy, electrode } = help;
    if (electrode) picture.show(status, [electrode]);
    const place = electrode ? `With your palm down, it is ${placeOf(electrode, status)}. ` : "";

    // A loose electrode comes and goes, and may be sound again by the time that the wearer asks.
    const wasLoose = !electrode && atPress?.electrode;
    fill(
      element,
      card(
        sentence(finding),
        electrode !== null && picture.element,
        html("p", {}, `${place}${sentence(remedy)}.`),
        row(actionFor(help)),
        wasLoose
          ? quiet(`Electrode ${wasLoose} is sound again. If the trouble comes back, press it onto the skin.`)
          : null,
        Boolean(atPress?.black_box) && quiet("The 30 seconds before you asked are saved for your prosthetist."),
      ),
    );
  }

  const follow = showing(() => get("help"), draw);
  return {
    element,
    update(frame) {
      status = frame.status;
      follow([status.state, status.hand_locked, Math.floor(status.clock_ms / LOOK_EVERY_MS)]);
    },
  };
}
