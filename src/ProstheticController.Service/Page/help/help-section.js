// "My hand misbehaves": one thing to do at a time, until only the check-in is left.

import { get, post } from "../shared/api.js";
import { startCheckIn } from "../shared/cards/check-in.js";
import { button, card, fill, html, linkButton, quiet, row } from "../shared/dom.js";
import { placementPicture, placeOf } from "../shared/drawings/electrode-placement.js";
import { toast } from "../shared/toast.js";
import { sentence } from "../shared/words.js";

/** @import { Help } from "../shared/api-types.js" */
/** @import { Status, View } from "../shared/view.js" */

/** What was found at the press. @type {Help | undefined} */
let asked;

/** The black box is saved by the press, and not by coming back to the section. */
export async function askForHelp() {
  asked = await (await post("help")).json();
  location.hash = "#help";
}

/** @returns {View} */
export function helpView() {
  const element = html("div", { class: "guide" });
  const picture = placementPicture();
  /** @type {Status | undefined} */
  let status;

  /** @param {Help} before */
  async function lookAgain(before) {
    /** @type {Help} */
    const now = await get("help");
    if (now.finding === before.finding) toast("That is still so. Try once more, and wait a few seconds.");
    show(now);
  }

  /** @param {Help} help */
  function actionFor(help) {
    const primary = { class: "primary large" };
    if (help.step === "check_in") return button("Check in", startCheckIn, primary);
    if (help.step === "calibrate") return linkButton("Calibrate", "#calibrate", { class: "button primary large" });
    if (help.step === "arm" || help.step === "unlock")
      return button(`${sentence(help.step)} it`, () => post(help.step).then(() => location.assign("#home")), primary);
    return button("I have done that", () => lookAgain(help), primary);
  }

  /** @param {Help} help */
  function show(help) {
    const { finding, remedy, electrode, black_box } = help;
    if (status && electrode) picture.show(status, [electrode]);
    const place = status && electrode ? `With your palm down, it is ${placeOf(electrode, status)}. ` : "";
    fill(
      element,
      card(
        sentence(finding),
        electrode !== null && picture.element,
        html("p", {}, `${place}${sentence(remedy)}.`),
        row(actionFor(help)),
        black_box !== null && quiet("The last 30 seconds are saved for your prosthetist."),
      ),
    );
  }

  return {
    element,
    update(frame) {
      const isFirst = !status;
      status = frame.status;
      if (isFirst) {
        Promise.resolve(asked ?? get("help")).then(show);
        asked = undefined;
      }
    },
  };
}
