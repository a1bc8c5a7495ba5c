// Which joints the limb has, and which motions need them.

/** The joints of the limb, by name. @typedef {string[]} Limb */

/** Each joint's motions. @type {Record<string, string[]>} */
const MOTIONS = {
  wrist: ["wrist_flexion", "wrist_extension"],
  forearm: ["pronation", "supination"],
  deviation: ["radial_deviation", "ulnar_deviation"],
  hand: ["hand_open", "hand_close", "power_grip", "chuck_grip", "pinch_grip", "key_grip"],
};

/**
 * The joints that something would move, and the limb lacks.
 * @param {Limb} limb
 * @param {string} target A joint, a choice of grip, or motions joined by +.
 */
export const lackedFor = (limb, target) =>
  Object.keys(MOTIONS).filter(
    (joint) =>
      !limb.includes(joint) &&
      (target === joint ||
        (joint === "hand" && target.startsWith("grip:")) ||
        target.split("+").some((motion) => MOTIONS[joint].includes(motion))),
  );
