// The settings in the fitting report: those that this profile and limb go by, each with its unit.

import { card, html, quiet, set, table } from "../shared/dom.js";
import { lackedFor } from "../shared/limb.js";
import { fullLabel, isUsed, schemaAt, shortLabel, written } from "../shared/settings/setting-labels.js";
import { spoken } from "../shared/words.js";

/** @import { Schema } from "../shared/settings/setting-labels.js" */
/** @import { Status } from "../shared/view.js" */
/** @import { Settings } from "../shared/settings/tuning-client.js" */

/** Each setting that has a value, with its path. @type {(settings: Settings, path?: string[]) => [string[], unknown][]} */
const leavesOf = (settings, path = []) =>
  Object.entries(settings).flatMap(([name, value]) =>
    value === null ? [] : typeof value === "object" ? leavesOf(value, [...path, name]) : [[[...path, name], value]],
  );

/** @type {(path: string[], value: unknown, status: Status) => boolean} */
function suitsLimb([section, name, part, digit], value, { limb_joints, grasp, grips }) {
  if (section === "joints") return limb_joints.includes(name) && (part !== "locked" || value === true);
  if (section === "grasp" || (section === "buzz" && ["contact", "letting_go", "force"].includes(name)))
    return grasp !== null;
  if (section === "grips")
    return (
      Boolean(grips?.listed.includes(name)) &&
      (digit ? limb_joints.includes(digit) : part === "max_force_n" && grasp !== null)
    );

  // A motion that does what it is called needs no line.
  return name !== value && (section !== "motions" || lackedFor(limb_joints, `${value}`).length === 0);
}

/** A number that has no unit is given with its scale. @type {(schema: Schema, path: string[], value: unknown) => string} */
function withUnit(schema, path, value) {
  const own =
    path[0] === "grips"
      ? schemaAt(schema.properties.grips.additionalProperties, path.slice(2))
      : schemaAt(schema, path);
  if (typeof value !== "number" || !own || path[2] === "direction") return written(path, value);
  const unit = own["x-unit"];
  return !unit
    ? `${value} (${own.minimum} to ${own.maximum})`
    : unit === "range"
      ? `${Math.round(100 * value)} %`
      : `${value} ${unit}`;
}

/** @typedef {{ row: string, column: string, text: string }} Cell */

/** @type {(corner: string, cells: Cell[]) => HTMLElement | false} */
function gridOf(corner, cells) {
  const [rows, columns] = [cells.map(({ row }) => row), cells.map(({ column }) => column)].map((all) => [
    ...new Set(all),
  ]);
  /** @type {(row: string, column: string) => string} */
  const at = (row, column) => cells.find((cell) => cell.row === row && cell.column === column)?.text ?? "–";
  return (
    cells.length > 0 &&
    table(
      [corner, ...columns],
      rows.map((row) => [row, ...columns.map((column) => at(row, column))]),
    )
  );
}

/** What every joint or grip has goes in a table, and the rest in a list. @type {(settings: Settings, schema: Schema, status: Status) => HTMLElement} */
export function settingsCard(settings, schema, status) {
  /** @type {[Cell[], Cell[], HTMLElement[]]} */
  const [joints, grips, others] = [[], [], []];
  for (const [path, value] of leavesOf(settings)) {
    if (!isUsed(schema, path) || !suitsLimb(path, value, status)) continue;
    const text = withUnit(schema, path, value);
    const isOfEveryJoint = path[0] === "joints" && typeof value === "number" && !schemaAt(schema, path)?.["x-follows"];
    if (isOfEveryJoint && status.limb_joints.length > 1)
      joints.push({ row: shortLabel(schema, path.slice(0, 2)), column: shortLabel(schema, path), text });
    else if (path[0] === "grips" && path.length === 4)
      grips.push({ row: `${spoken(path[1])}, ${path[2]}`, column: spoken(path[3]), text });
    else others.push(html("div", {}, html("dt", {}, fullLabel(schema, path)), html("dd", {}, text)));
  }
  return set(
    card(
      `Settings, revision ${status.tuning_revision}`,
      quiet(
        "A range is a joint's whole travel, so at 1 range/s it takes a second from end to end. A position is a share of the range.",
      ),
      html("dl", { class: "settings" }, ...others),
      gridOf("Joint", joints),
      gridOf("Grip", grips),
    ),
    { class: "card long" },
  );
}
