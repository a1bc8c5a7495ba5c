// The port's names as people read them.

/** Each joint's two ways. @type {Record<string, string[]>} */
export const ENDS = {
  wrist: ["Flex", "Extend"],
  forearm: ["Pronate", "Supinate"],
  deviation: ["Radial", "Ulnar"],
  hand: ["Open", "Close"],
};

/** The same two ways as the tuning names them, as in opening_gain. @type {Record<string, string[]>} */
export const WAYS = {
  wrist: ["flexion", "extension"],
  forearm: ["pronation", "supination"],
  deviation: ["radial", "ulnar"],
  hand: ["opening", "closing"],
};

/** How to hold the arm in each position of a calibration. */
export const POSITIONS = new Map([
  ["hanging", "Let the arm hang at your side."],
  ["in_front", "Hold the arm out in front, as if reaching across a table."],
  ["raised", "Raise the arm, as if reaching for a high shelf."],
]);

/** @type {(text: string) => string} */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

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

/** @type {(moment: string) => string} */
export const when = (moment) => new Date(moment).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** @type {(path: string[]) => string} */
export const settingName = (path) =>
  sentence(
    path
      .filter((part, at) => at > 0 || part !== "joints")
      .join(" ")
      .replace(/_ms$/, "")
      .replaceAll("_", " "),
  );
