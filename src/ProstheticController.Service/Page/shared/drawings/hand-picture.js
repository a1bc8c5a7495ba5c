// A right hand, drawn from the side of its thumb, with as much of the arm as has joints.

import { fill, polyline, svg } from "../dom.js";
import { effectOf, JOINTS } from "../limb.js";

/** @import { ObjectInHand } from "../api-types.js" */
/** @import { Status } from "../view.js" */

/** Each joint from 0 to 1. @typedef {Record<string, number>} Positions */
/** A digit that has no position follows the hand, in its grip. @typedef {{ at: Positions, grip: string, object?: ObjectInHand | null }} Pose */
/** Towards the thumb, along the arm, and out of the palm. @typedef {[number, number, number]} Point */
/** @typedef {{ points: Point[], width: number }} Bone */

/** @type {Positions} */
const RELAXED = { wrist: 0.5, forearm: 0.5, deviation: 0.5, hand: 0.35 };

const FOREARM = 110;

/** Some motions are seen better from another side. @type {Map<string, [joint: string, position: number][]>} */
const SHOWN_WITH = new Map([
  ["radial_deviation", [["forearm", 0.85]]],
  ["ulnar_deviation", [["forearm", 0.85]]],
  ["hand_open", [["forearm", 0.7]]],
  ["maximal_effort", [["hand", 1]]],
  ["rest", []],
  ["idle", []],
]);

// For a hand without motors for its digits: how far each finger curls, from the index on, and where the thumb's tip goes.
/** @type {Record<string, { curls: number[], thumb: Point }>} */
const GRIPS = {
  power: { curls: [1, 1, 1, 1], thumb: [2, 40, 31] },
  chuck: { curls: [0.69, 0.69, 0.1, 0.1], thumb: [11, 50, 38] },
  pinch: { curls: [0.69, 0.1, 0.05, 0.05], thumb: [17, 50, 38] },
  key: { curls: [0.95, 1, 1, 1], thumb: [28, 55, 19] },
};

// Each finger's knuckle, length, and spread when open.
const FINGERS = {
  index: [17, 54, 48, 0.2],
  middle: [5.5, 57, 53, 0.05],
  ring: [-6, 55, 49, -0.1],
  little: [-17, 50, 39, -0.28],
};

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

/** @type {(at: Positions, closedTip: Point) => Point[]} */
function thumbPoints(at, closedTip) {
  const bend = "thumb" in at ? Math.min(1.3, at.thumb / 0.55) : at.hand;
  const turned = at.thumb_rotation ?? 0;
  const tip = "thumb_rotation" in at ? between([28, 55, 19], [4, 46, 40], turned) : closedTip;
  return [
    [14, 14, 4],
    between(between([35, 27, 6], [24, 22, 26], turned), [25, 28, 21], bend),
    between(between([52, 46, 6], [26, 32, 52], turned), tip, bend),
  ];
}

/** @param {Pose} pose @returns {Bone[]} */
function handBones({ at, grip }) {
  const { curls, thumb } = Object.hasOwn(GRIPS, grip) ? GRIPS[grip] : GRIPS.power;
  const fingers = Object.entries(FINGERS).map(([name, [x, y, length, spread]], finger) => {
    const curl = name in at ? Math.min(1, at[name] / 0.85) : at.hand * curls[finger];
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
    { points: thumbPoints(at, thumb), width: 12 },
  ];
}

/** A round thing that lies against the palm, whole or in two halves. @type {(object: ObjectInHand, place: (point: Point) => Point) => { centre: Point, parts: SVGElement[] }} */
function drawObject({ size, is_broken }, place) {
  const r = 9 + 26 * size;
  const centre = place([4, 44 + 0.3 * r, r + 6]);
  const [cx, cy] = [centre[0], -centre[1]];
  /** @param {number} side */
  const half = (side) =>
    svg("path", {
      d: `M${cx + 3 * side} ${cy - r}a${r} ${r} 0 0 ${Number(side > 0)} 0 ${2 * r}l${-0.25 * r} ${-0.6 * r}l${0.5 * r} ${-0.7 * r}z`,
      class: "object broken",
    });
  return { centre, parts: is_broken ? [half(-1), half(1)] : [svg("circle", { cx, cy, r, class: "object" })] };
}

/** @param {Pose} pose @param {number} armLength How much of the forearm is drawn. */
function drawHand(pose, armLength) {
  const { wrist, forearm, deviation } = pose.at;
  /** @param {Point} point */
  const seen = (point) => turn(turn(point, 0, 2, 1.0 - 3.6 * (forearm - 0.5) * (forearm < 0.5 ? 1 : 0.6)), 1, 2, 0.12);
  /** @param {Point} point */
  const bent = (point) => seen(turn(turn(point, 1, 0, 1.1 * (0.5 - deviation)), 1, 2, 2.1 * (0.5 - wrist)));
  const [palm, ...digits] = handBones(pose).map(({ points, width }) => ({ points: points.map(bent), width }));
  const arm = {
    points: /** @type {Point[]} */ ([
      [6, 0, 0],
      [9, -armLength, 0],
      [-9, -armLength, 0],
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
  const layers = [armLength > 0 ? [palm, arm] : [palm], ...digits.map((digit) => [digit])].map((bones) => ({
    depth: depth(bones),
    parts: [...bones.map((bone) => stroke(bone, "edge", 3)), ...bones.map((bone) => stroke(bone, "skin", 0))],
  }));
  const held = pose.object && drawObject(pose.object, bent);
  return [...layers, ...(held ? [{ depth: held.centre[2], parts: held.parts }] : [])]
    .sort((near, far) => near.depth - far.depth)
    .flatMap((layer) => layer.parts);
}

/** The hand at the end of a whole arm, which is seen from the side. @type {(pose: Pose, hand: SVGElement[]) => SVGElement} */
function onArm({ at }, hand) {
  const { shoulder = 0.1, elbow = 0.5, humerus = 0.5 } = at;
  /** @type {(layer: string, extra: number) => SVGElement} */
  const upperArm = (layer, extra) => svg("path", { d: "M0 0V-130", class: layer, "stroke-width": 46 + extra });
  const turned = `skewY(${70 * (humerus - 0.5)}) scale(${Math.cos(1.4 * (humerus - 0.5))} 1)`;
  return svg(
    "g",
    { transform: `translate(-60 -78) scale(0.42) rotate(${180 - 80 * shoulder})` },
    upperArm("edge", 4),
    upperArm("skin", 0),
    svg("g", { transform: `translate(0 -130) ${turned} rotate(${-130 * elbow}) translate(0 -${FOREARM})` }, ...hand),
  );
}

/** @type {(pose: Pose, hasArm: boolean) => SVGElement[]} */
const draw = (pose, hasArm) =>
  ["elbow", "humerus", "shoulder"].some((joint) => joint in pose.at)
    ? [onArm(pose, drawHand(pose, FOREARM))]
    : drawHand(pose, hasArm ? 42 : 0);

/**
 * @param {string} motion One, or several joined by +.
 * @param {number} share How much of the way there from a relaxed hand.
 * @returns {Pose | null} Null for a motion that has no picture.
 */
export function poseOf(motion, share) {
  const pose = poseAt({});
  for (const part of motion.split("+")) {
    const effect = effectOf(part);
    if (!effect && !SHOWN_WITH.has(part)) return null;
    for (const [joint, end] of [...(SHOWN_WITH.get(part) ?? []), ...(effect ? [effect] : [])]) {
      const from = RELAXED[joint] ?? (JOINTS[joint].is_digit ? RELAXED.hand : 0.5);
      pose.at[joint] = from + share * (end - from);
    }
    if (part.endsWith("_grip")) pose.grip = part.slice(0, -"_grip".length);
  }
  return pose;
}

/** A joint that is left out is drawn relaxed. @type {(positions: Positions, grip?: string) => Pose} */
export const poseAt = (positions, grip = "power") => ({ at: { ...RELAXED, ...positions }, grip });

/** The limb as it stands. What a real hand has met is drawn as large as its fingers say. @type {(status: Status) => Pose} */
export function poseNow({ joints, limb_joints, grip, grasp }) {
  const pose = poseAt(Object.fromEntries(limb_joints.map((joint) => [joint, joints[joint].position])), grip);
  const met = { size: 1 - (pose.at.index ?? pose.at.hand), is_held: true, is_broken: false };
  return { ...pose, object: grasp?.object ?? (grasp?.contact ? met : null) };
}

export function handPicture() {
  const element = svg("svg", { viewBox: "-115 -122 230 186", class: "hand", role: "img" });
  /** @type {(pose: Pose | null, description: string, hasArm?: boolean, target?: Pose | null) => void} */
  const show = (pose, description, hasArm = true, target = pose ? null : poseAt({})) => {
    element.ariaLabel = description;
    fill(element, target && svg("g", { class: "ghost" }, ...draw(target, hasArm)), ...(pose ? draw(pose, hasArm) : []));
  };
  return { element, show };
}
