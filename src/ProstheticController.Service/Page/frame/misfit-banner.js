// The banner that says that the profile does not fit, in every section.

import { isUnderWay } from "../exercise/own-exercise.js";
import { canCheckIn, startCheckIn } from "../shared/cards/check-in.js";
import { button, fill, html, row, whenChanged } from "../shared/dom.js";
import { sentence } from "../shared/words.js";

/** @import { FitAdvice } from "../shared/api-types.js" */
/** @import { Profile, Status } from "../shared/view.js" */

/** @param {FitAdvice} advice @param {Profile} profile */
const linesOf = (advice, profile) => [
  html("h2", {}, sentence(advice.matter)),
  html("p", {}, `${sentence(advice.adjustment)}. ${sentence(advice.meanwhile)}.`),
  row(
    canCheckIn(profile)
      ? button("Check in", startCheckIn, { class: "primary" })
      : html("a", { class: "button", href: "#calibrate" }, "Calibrate"),
    html("strong", {}, `${sentence(advice.remedy)}.`),
  ),
];

/** @param {HTMLElement} element */
export function misfitBanner(element) {
  /** @type {() => HTMLElement[]} */
  let lines = () => [];
  const follow = whenChanged(() => fill(element, ...lines()));

  /** @type {(status: Status, profile: Profile | undefined) => void} */
  return (status, profile) => {
    const advice = isUnderWay(status) || status.exercise?.phase === "review" ? null : status.fit?.advice;
    lines = () => (advice && profile ? linesOf(advice, profile) : []);
    follow([advice, profile && canCheckIn(profile)]);
  };
}
