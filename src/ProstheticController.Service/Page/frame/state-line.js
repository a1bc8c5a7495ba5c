// What the header says of the limb's state.

import { isUnderWay } from "../exercise/own-exercise.js";

/** @import { Status } from "../shared/view.js" */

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
