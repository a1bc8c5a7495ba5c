// What people call each setting, as the port declares it.

import { spoken } from "../words.js";

/**
 * The tuning's JSON Schema, or a part of it. It depends on the profile, so the description of the port cannot give it.
 * @typedef {object} Schema
 * @property {string | string[]} [type]
 * @property {string} title
 * @property {string} description
 * @property {number} minimum
 * @property {number} maximum
 * @property {string} x-unit
 * @property {string} [x-follows]
 * @property {string[]} [x-shipped]
 * @property {Schema} additionalProperties
 * @property {string[]} [enum]
 * @property {string[]} [examples]
 * @property {Record<string, Schema>} properties
 */

/** These say what happens when the band is put on again. */
export const FIT = ["adaptation", "unfamiliar_margin", "misplaced_speed"];

/** Two-site control has no use for these. */
const FOR_PATTERNS = [
  ...FIT,
  "rejection",
  "max_failed_electrodes",
  "degraded_speed",
  "pattern_tolerance",
  "substitution",
];

/** Whether the profile that a schema is of goes by a setting. @type {(root: Schema, path: string[]) => boolean} */
export function isUsed({ properties }, path) {
  if (path[0] === "event_ms") return "events" in properties;
  if (path[2] === "by_position") return "dofs" in properties;
  return !("two_site" in properties && FOR_PATTERNS.includes(path[0]));
}

/** A setting's value as people read it. @type {(path: string[], value: unknown) => string} */
export function written(path, value) {
  if (typeof value === "boolean") return value ? "on" : "off";
  if (path[2] === "direction") return value === 1 ? "usual" : "reversed";
  return typeof value === "number" ? `${value}` : midSentence(spoken(`${value}`));
}

/** "Gain" becomes "gain", and "ON level" stays. @type {(label: string) => string} */
const midSentence = (label) => label.replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());

/** Undefined for a setting that only another profile has. @type {(root: Schema, path: string[]) => Schema | undefined} */
export const schemaAt = (root, path) =>
  path.reduce((/** @type {Schema | undefined} */ section, name) => section?.properties?.[name], root);

/** For a setting that is shown within its section. A profile's own motions have only their names. @type {(root: Schema, path: string[]) => string} */
export const shortLabel = (root, path) => schemaAt(root, path)?.title ?? spoken(path[path.length - 1]);

/** For a setting that is shown among those of other joints, sites or sections, as in "Hand gain". @type {(root: Schema, path: string[]) => string} */
export function fullLabel(root, path) {
  const own = shortLabel(root, path);
  if (path.length === 1) return own;
  const section = shortLabel(root, path.slice(0, -1));
  if (path[0] === "grips")
    return `${spoken(path[1])} grip, ${path
      .slice(2)
      .map((name) => midSentence(spoken(name.replace(/_n$/, ""))))
      .join(", ")}`;
  if (path[0] === "buzz") return `Buzz: ${midSentence(own)}`;
  if (path.length > 2) return `${section} ${midSentence(own)}`;
  return schemaAt(root, path)?.title ? own : `${section} (${midSentence(own)})`;
}
