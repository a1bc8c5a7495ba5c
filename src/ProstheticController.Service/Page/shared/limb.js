// Which joints the limb has, and which motions need them. The controller says which joints there can be.

/** @import { JointWords } from "./api-types.js" */

/** The joints of the limb, by name. @typedef {string[]} Limb */

/** Every joint that a limb can have. It is filled in before anything is drawn. @type {Record<string, JointWords>} */
export const JOINTS = {};

/** The joint that a motion moves, and the end that it moves it to. @type {(motion: string) => [string, number] | undefined} */
export function effectOf(motion) {
  if (motion.endsWith("_grip") || motion.startsWith("grip:")) return ["hand", 1];
  const joint = Object.keys(JOINTS).find((name) => JOINTS[name].motions.includes(motion));
  return joint ? [joint, JOINTS[joint].motions.indexOf(motion)] : undefined;
}

/**
 * The joints that something would move, and the limb lacks.
 * @param {Limb} limb
 * @param {string} target A joint, a choice of grip, or motions joined by +.
 */
export const lackedFor = (limb, target) =>
  Object.keys(JOINTS).filter(
    (joint) =>
      !limb.includes(joint) && (target === joint || target.split("+").some((part) => effectOf(part)?.[0] === joint)),
  );
