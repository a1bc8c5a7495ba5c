// What the hand feels, joint by joint.

import { card, fill, html, quiet, say, table, whenChanged } from "../shared/dom.js";
import { figure, spoken } from "../shared/words.js";

/** @import { FeedbackView, GraspView } from "../shared/api-types.js" */
/** @import { Status } from "../shared/view.js" */

/** @param {GraspView} grasp */
function inWords({ contact, force_n, limit_n, object }) {
  const force = contact && force_n !== null ? `, with ${figure(force_n, 1, "N")}` : "";
  const limit = limit_n === null ? "" : ` The limit is ${figure(limit_n, 0, "N")}.`;
  if (object?.is_broken) return `The object has broken.${limit}`;
  return `${contact ? "The hand is on something" : "The hand is on nothing"}${force}.${limit}`;
}

/** @type {(joint: string, told: FeedbackView) => string[]} */
const cells = (joint, { sound, stalled, contact, force_n, current_a, heat }) => [
  spoken(joint),
  !sound ? "No news" : stalled ? "Stalled" : contact ? "Touches" : "Free",
  figure(force_n, 1, "N"),
  figure(current_a, 1, "A"),
  figure(heat === null ? null : 100 * heat, 0, "%"),
];

export function graspCard() {
  const summary = html("p");
  const joints = html("div");
  const element = card("What the limb feels", summary, joints, quiet("Forces are not calibrated."));
  /** @type {string[][]} */
  let rows = [];
  const follow = whenChanged(() => fill(joints, table(["Joint", "State", "Force", "Current", "Heat"], rows)));
  return {
    element,
    /** @param {Status} status */
    show({ grasp, feedback }) {
      element.hidden = !feedback;
      say(summary, grasp ? inWords(grasp) : "");
      rows = Object.entries(feedback ?? {}).map(([joint, told]) => cells(joint, told));
      follow(rows);
    },
  };
}
