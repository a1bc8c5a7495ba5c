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

/** The port's messages serve programs and terminals too. Each of these rewrites what only those would know. @type {[RegExp, string | ((found: string) => string)][]} */
const PROGRAM_NAMES = [
  [/(; |, or )[^;]*(--[a-z]{2}|'prosthetic |'get')[^;]*/g, ""],
  [/(^|; )tuning: /g, "$1"],
  [/\S*\btuning\.json(\.good)?:?/g, "the stored tuning"],
  [/\S*\bprofiles\.json(\.good)?:?/g, "the list of profiles"],
  [/\S*\bwearers?\.json(\.good)?:?/g, "the record of the wearer"],
  [/\S*\.learnt\.json:?/g, "what was learnt"],
  [/\S*\busage-(\d{4}-\d\d)\.json:?/g, "the usage log of $1"],
  [/\S*\bassessment-(\d+)\.json:?/g, "test result $1"],
  [
    /\b(joints\.|(?=grips\.|two_site\.|grasp\.|buzz\.))[\w.]*\w/g,
    (path) =>
      path
        .replace("joints.", "")
        .replace(/_(s|ms|n)$/, "")
        .replace(/[._]/g, " "),
  ],
  [/\bblack_box_mb\b/g, "the space for black boxes"],
  [/\b[a-z]+(_[a-z]+)+\b/g, (name) => name.replaceAll("_", " ")],
  [/\bordinary activity\b/g, "everyday movement"],
];

/** @type {(text: string) => string} */
export const sentence = (text) =>
  PROGRAM_NAMES.reduce(
    (said, [name, words]) => (typeof words === "string" ? said.replace(name, words) : said.replace(name, words)),
    text,
  ).replace(/^./u, (first) => first.toUpperCase());

/** How a profile works the limb, from the name of its decoder or its summary. @type {(decoder: string) => string} */
export const wayOfControl = (decoder) =>
  decoder.startsWith("two-site")
    ? "Two-site control"
    : decoder.startsWith("composite")
      ? "Whole motions"
      : /^(rcnn|[\w-]+-regression)\b/.test(decoder)
        ? "Several joints at once"
        : "Pattern recognition";

/** @type {(wearer: { name: string }) => string} */
export const nameOf = ({ name }) => name || "The wearer without a name";

/** Who did something, as the history has it. @type {(by: string) => string} */
export const doer = (by) => by.replace(" (page)", "").replace("the config", "the controller's set-up");

/** @type {(name: string) => string} */
export const spoken = (name) =>
  sentence(
    name
      .replace(/^idle$/, "everyday movement")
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
