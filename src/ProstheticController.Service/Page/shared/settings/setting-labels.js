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
  if (path.length > 2) return `${section} ${midSentence(own)}`;
  return schemaAt(root, path)?.title ? own : `${section} (${midSentence(own)})`;
}
