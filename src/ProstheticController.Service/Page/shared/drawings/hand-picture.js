// A right hand and forearm, posed by the four joints and drawn from the side of its thumb. A hand alone has no forearm.

import { fill, polyline, svg } from "../dom.js";

/** @import { Status } from "../view.js" */

/** Each joint from 0 to 1. @typedef {{ wrist: number, forearm: number, deviation: number, hand: number, grip: string }} Pose */
/** Towards the thumb, along the arm, and out of the palm. @typedef {[number, number, number]} Point */
/** @typedef {{ points: Point[], width: number }} Bone */

/** @type {Pose} */
const RELAXED = { wrist: 0.5, forearm: 0.5, deviation: 0.5, hand: 0.35, grip: "power" };

/** @type {Map<string, Partial<Pose>>} */
const MOTIONS = new Map([
  ["wrist_flexion", { wrist: 0 }],
  ["wrist_extension", { wrist: 1 }],
  ["pronation", { forearm: 0 }],
  ["supination", { forearm: 1 }],
  ["radial_deviation", { deviation: 0, forearm: 0.85 }],
  ["ulnar_deviation", { deviation: 1, forearm: 0.85 }],
  ["hand_open", { hand: 0, forearm: 0.7 }],
  ["hand_close", { hand: 1 }],
  ["power_grip", { hand: 1 }],
  ["maximal_effort", { hand: 1 }],
  ["chuck_grip", { hand: 1, grip: "chuck" }],
  ["pinch_grip", { hand: 1, grip: "pinch" }],
  ["key_grip", { hand: 1, grip: "key" }],
]);

// For each grip: how far each finger curls, from the index on, and where the thumb's tip goes.
/** @type {Record<string, { curls: number[], thumb: Point }>} */
const GRIPS = {
  power: { curls: [1, 1, 1, 1], thumb: [2, 40, 31] },
  chuck: { curls: [0.69, 0.69, 0.1, 0.1], thumb: [11, 50, 38] },
  pinch: { curls: [0.69, 0.1, 0.05, 0.05], thumb: [17, 50, 38] },
  key: { curls: [0.95, 1, 1, 1], thumb: [28, 55, 19] },
};

// Each finger's knuckle, length, and spread when open.
const FINGERS = [
  [17, 54, 48, 0.2],
  [5.5, 57, 53, 0.05],
  [-6, 55, 49, -0.1],
  [-17, 50, 39, -0.28],
];

/** @type {(point: Point, from: number, to: number, angle: number) => Point} */
function turn(point, from, to, angle) {
  const turned = /** @type {Point} */ ([...point]);
  turned[from] = point[from] * Math.cos(angle) - point[to] * Math.sin(angle);
  turned[to] = point[from] * Math.sin(angle) + point[to] * Math.cos(angle);
  return turned;
}

/** @type {(from: Point, to: Point, share: number) => Point} */
const between = (from, to, share) =>
  /** @type {Point} */ (from.map((value, axis) => value + share * (to[axis] - value)));

/** @param {Pose} pose @returns {Bone[]} */
function handBones(pose) {
  const { curls, thumb } = GRIPS[pose.grip];
  const fingers = FINGERS.map(([x, y, length, spread], finger) => {
    const curl = pose.hand * curls[finger];
    /** @type {Point[]} */
    const points = [[x, y, 0]];
    for (const [share, bend] of [
      [0.44, 1.35],
      [0.31, 2.95],
      [0.25, 3.9],
    ]) {
      const step = turn(turn([0, share * length, 0], 1, 2, bend * curl ** 1.4), 1, 0, spread * (1 - curl) ** 2);
      const last = points[points.length - 1];
      points.push([last[0] + step[0], last[1] + step[1], last[2] + step[2]]);
    }
    return { points, width: 10 };
  });
  return [
    {
      points: [
        [11, 2, 0],
        [18, 22, 0],
        [17, 52, 0],
        [5, 55, 0],
        [-17, 48, 0],
        [-17, 20, 0],
        [-11, 2, 0],
        [11, 2, 0],
      ],
      width: 13,
    },
    ...fingers,
    {
      points: [[14, 14, 4], between([35, 27, 6], [25, 28, 21], pose.hand), between([52, 46, 6], thumb, pose.hand)],
      width: 12,
    },
  ];
}

/** @param {Pose} pose @param {boolean} hasArm */
function draw(pose, hasArm) {
  /** @param {Point} point */
  const seen = (point) =>
    turn(turn(point, 0, 2, 1.0 - 3.6 * (pose.forearm - 0.5) * (pose.forearm < 0.5 ? 1 : 0.6)), 1, 2, 0.12);
  /** @param {Point} point */
  const bent = (point) => seen(turn(turn(point, 1, 0, 1.1 * (0.5 - pose.deviation)), 1, 2, 2.1 * (0.5 - pose.wrist)));
  const [palm, ...digits] = handBones(pose).map(({ points, width }) => ({ points: points.map(bent), width }));
  const arm = {
    points: /** @type {Point[]} */ ([
      [6, 0, 0],
      [9, -42, 0],
      [-9, -42, 0],
      [-6, 0, 0],
      [6, 0, 0],
    ]).map(seen),
    width: 22,
  };

  /** @param {Bone[]} bones */
  const depth = (bones) => bones[0].points.reduce((sum, point) => sum + point[2], 0) / bones[0].points.length;
  /** @type {(bone: Bone, layer: string, extra: number) => SVGElement} */
  const stroke = (bone, layer, extra) => {
    const line = polyline(bone.points.map(([x, y]) => [x, -y]));
    // A finger is traced there and back, so that its curl encloses nothing to fill.
    const back = digits.includes(bone)
      ? polyline(bone.points.map(([x, y]) => [x, -y]).reverse()).replace("M", "L")
      : "";
    return svg("path", { d: line + back, class: layer, "stroke-width": bone.width + extra });
  };
  return [hasArm ? [palm, arm] : [palm], ...digits.map((digit) => [digit])]
    .sort((near, far) => depth(near) - depth(far))
    .flatMap((bones) => [
      ...bones.map((bone) => stroke(bone, "edge", 3)),
      ...bones.map((bone) => stroke(bone, "skin", 0)),
    ]);
}

/**
 * @param {string} motion One, or several joined by +.
 * @param {number} share How much of the way there from a relaxed hand.
 * @returns {Pose | null} Null for a motion that has no picture.
 */
export function poseOf(motion, share) {
  const parts = motion.split("+").map((part) => (part === "rest" || part === "idle" ? {} : MOTIONS.get(part)));
  if (parts.includes(undefined)) return null;
  /** @type {Pose} */
  const pose = Object.assign({ ...RELAXED }, ...parts);
  for (const joint of /** @type {const} */ (["wrist", "forearm", "deviation", "hand"])) {
    pose[joint] = RELAXED[joint] + share * (pose[joint] - RELAXED[joint]);
  }
  return pose;
}

/** A joint that is left out is drawn relaxed. @param {Record<string, number>} positions @returns {Pose} */
export const poseAt = (positions) => ({ ...RELAXED, ...positions });

/** The limb as it stands. @param {Status} status @returns {Pose} */
export const poseNow = ({ joints, limb_joints, grip }) => ({
  ...poseAt(Object.fromEntries(limb_joints.map((joint) => [joint, joints[joint].position]))),
  grip,
});

export function handPicture() {
  const element = svg("svg", { viewBox: "-115 -122 230 186", class: "hand", role: "img" });
  /** @type {(pose: Pose | null, description: string, hasArm?: boolean, target?: Pose | null) => void} */
  const show = (pose, description, hasArm = true, target = pose ? null : RELAXED) => {
    element.ariaLabel = description;
    fill(element, target && svg("g", { class: "ghost" }, ...draw(target, hasArm)), ...(pose ? draw(pose, hasArm) : []));
  };
  return { element, show };
}
