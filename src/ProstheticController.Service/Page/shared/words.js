// The port's names as people read them.

import { JOINTS } from "./limb.js";

const VERBS = new Map([
  ["flexion", "flex"],
  ["extension", "extend"],
  ["pronation", "pronate"],
  ["supination", "supinate"],
  ["opening", "open"],
  ["closing", "close"],
]);

/** A joint's two ways, each in a word. @type {(joint: string) => string[]} */
export const endsOf = (joint) => JOINTS[joint].ways.map((way) => sentence(VERBS.get(way) ?? way));

/** How to hold the arm in each position of a calibration. */
export const POSITIONS = new Map([
  ["hanging", "Let the arm hang at your side."],
  ["in_front", "Hold the arm out in front, as if reaching across a table."],
  ["raised", "Raise the arm, as if reaching for a high shelf."],
]);

/** The port's messages name motions as programs do. */
const RAW_MOTION =
  /\b([a-z]+_(flexion|extension|deviation|a[bd]duction|inward|outward|grip)|hand_(open|close)|maximal_effort|co_contraction)\b/g;

/** @type {(text: string) => string} */
export const sentence = (text) =>
  text.replace(RAW_MOTION, (name) => name.replace("_", " ")).replace(/^./u, (first) => first.toUpperCase());

/** @type {(name: string) => string} */
export const spoken = (name) =>
  sentence(
    name
      .replaceAll("_", " ")
      .replace(/\+(?=\w)/g, " + ")
      .replace(/>(?=\w+( |>|$))/g, ", then ")
      .replace(/^grip:/, "choose grip: "),
  );

/** @type {(value: number | null, digits: number, unit?: string) => string} */
export const figure = (value, digits, unit = "") => (value === null ? "–" : `${value.toFixed(digits)} ${unit}`.trim());

/** @type {(seconds: number) => string} */
export const duration = (seconds) =>
  seconds < 90
    ? `${Math.round(seconds)} s`
    : seconds < 5400
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;

/** @type {(moment: string) => string} */
export const when = (moment) => new Date(moment).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** Empty while the muscles drive the limb, and while it is stopped, which the header explains. @param {import("./view.js").Status} status */
export const waysOut = ({ hold, state }) =>
  hold && state !== "stopped" ? hold.ways_out.map((way) => `${sentence(way)}.`).join(" ") : "";
