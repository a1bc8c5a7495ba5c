// The banner that says that the profile does not fit, in every section.

import { canCheckIn, startCheckIn } from "./checkin.js";
import { button, fill, html, row, whenChanged } from "./dom.js";
import { isUnderWay } from "./stage.js";
import { sentence } from "./words.js";

/** @import { Advice, Profile, Status } from "./types.js" */

/** The state, unless the prosthetist lets the limb move with a misplaced band. @param {Status} status */
export function feltState(status) {
  const { state, fit } = status;
  const isDriving = state === "active" || state === "degraded";
  if (!isDriving || fit?.verdict !== "misplaced" || fit.speed === 0 || isUnderWay(status)) return state;
  return fit.speed < 1 ? "slowed" : "unreliable";
}

/** @param {Status} status */
export function reasonFor(status) {
  const failed = status.electrodes.filter((each) => each.failed).map((each) => each.number);
  const reason =
    status.state === "stopped"
      ? "the limb holds its position until it is armed"
      : status.reason || (failed.length ? `slower, without electrode ${failed.join(", ")}` : "");

  // In every section, since a locked hand could pass for a broken one.
  return [reason, status.hand_locked ? "the hand is locked" : ""].filter(Boolean).join("; ");
}

/** @param {Advice} advice @param {Profile} profile */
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
export function fitBanner(element) {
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
