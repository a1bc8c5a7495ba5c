// The limb as it stands, and what is being decoded.

import { card, html, say, set } from "../dom.js";
import { handPicture, poseNow } from "../drawings/hand-picture.js";
import { JOINTS } from "../limb.js";
import { sentence, spoken } from "../words.js";

/** @import { Status, View } from "../view.js" */

/** @param {Status} status */
const describePose = ({ joints, limb_joints, grasp }) =>
  limb_joints.includes("hand")
    ? `The hand is ${Math.round(100 * joints.hand.position)} % closed${grasp?.contact ? ", on an object" : ""}`
    : sentence(limb_joints.map((name) => `the ${name} is at ${Math.round(100 * joints[name].position)} %`).join(", "));

/** @param {Status} status */
function describeLabel({ label, confidence, lacked_joints }) {
  if (label === null) return "";
  const lack = lacked_joints.length > 0 ? `, but the limb has no ${lacked_joints.join(" or ")}` : "";
  return `${spoken(label)}, ${Math.round(100 * (confidence ?? 0))} % sure${lack}`;
}

/** @returns {View} */
export function motionCard() {
  const hand = handPicture();
  const motion = html("p", { class: "motion" });
  const sureness = html("p", { class: "quiet centred" });
  const confidence = html("progress", { "aria-label": "Confidence" });
  return {
    element: card("Motion", hand.element, motion, sureness, confidence),
    update({ status }) {
      hand.show(
        poseNow(status),
        describePose(status),
        status.limb_joints.some((joint) => joint !== "hand" && !JOINTS[joint].is_digit),
      );
      say(motion, status.profile_id === null ? "Not calibrated" : spoken(status.two_site?.movement ?? status.motion));
      say(sureness, status.two_site ? "" : describeLabel(status));
      set(confidence, {
        value: status.confidence ?? 0,
        hidden: status.confidence === null || status.two_site !== null,
      });
    },
  };
}
