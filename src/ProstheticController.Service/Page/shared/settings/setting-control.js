// The control for one setting, made from the port's own declaration of it.

import { button, field, html, quiet, select, set } from "../dom.js";
import { lackedFor } from "../limb.js";
import { numberBox } from "../number-box.js";
import { toast } from "../toast.js";
import { sentence, spoken } from "../words.js";
import { fullLabel, shortLabel } from "./setting-labels.js";

/** @import { Limb } from "../limb.js" */
/** @import { Tuning } from "./tuning-client.js" */
/** @import { Schema } from "./setting-labels.js" */

/** @typedef {(tuning: Tuning, path: string[], schema: Schema) => HTMLElement} Control */

const THUMB_PX = 20;

/** @type {Control} */
function slider(tuning, path, schema) {
  const { minimum: min, maximum: max } = schema;
  const step = path[0] === "max_failed_electrodes" ? 1 : max - min > 200 ? 10 : max - min > 10 ? 0.1 : 0.01;
  const id = `setting-${path.join("-")}`;
  const range = html("input", { type: "range", min, max, step, "aria-label": fullLabel(tuning.schema, path) });
  const box = numberBox({ name: fullLabel(tuning.schema, path), min, max, step });
  const number = set(box.element, { id });
  const hold = (/** @type {boolean} */ held) => () => {
    tuning.held = held;
  };
  // A finger that lands beside the thumb, or goes on to scroll, is not tuning a motor.
  let isStray = false;
  let isKeyed = false;
  /** @param {number} value */
  const send = (value) => (isKeyed ? tuning.nudge(path, value) : tuning.change(path, value));
  range.addEventListener("keydown", ({ key }) => {
    [isKeyed, isStray] = [/^(Arrow|Page)/.test(key), false];
  });
  for (const input of [range, number]) input.addEventListener("blur", () => tuning.settle());
  const followed = schema["x-follows"] && [...path.slice(0, -1), schema["x-follows"]];
  const restore = () => {
    box.show(Number(tuning.at(path) ?? (followed && tuning.at(followed))));
    range.value = number.value;
  };
  range.addEventListener("pointerdown", (event) => {
    const thumbX = THUMB_PX / 2 + ((range.clientWidth - THUMB_PX) * (range.valueAsNumber - min)) / (max - min);
    isStray = event.pointerType === "touch" && Math.abs(event.offsetX - thumbX) > 1.5 * THUMB_PX;
    [isKeyed, tuning.held] = [false, true];
  });
  set(range, {
    pointerup: hold(false),
    pointercancel: () => {
      [isStray, tuning.held] = [true, false];
      restore();
    },
    input: () => {
      if (isStray) restore();
      else box.show(range.valueAsNumber);
    },
    change: () => (isStray ? restore() : send(range.valueAsNumber)),
  });
  set(number, {
    input: hold(true),
    blur: hold(false),
    change: (event) => {
      [isKeyed, tuning.held] = [event instanceof CustomEvent, false];
      try {
        return number.value.trim() === "" ? restore() : send(box.read());
      } catch (error) {
        restore();
        return toast(`Not changed: ${/** @type {Error} */ (error).message}`);
      }
    },
  });
  tuning.listen(restore);
  const label = html("label", { for: id }, schema.title, " ", html("span", { class: "quiet" }, schema["x-unit"]));
  return html(
    "div",
    { class: "slider" },
    html("div", { class: "field" }, label, number),
    range,
    followed ? following(tuning, path, followed) : quiet(sentence(schema.description)),
  );
}

/** Says that a setting follows another, or offers to have it do so again. @type {(tuning: Tuning, path: string[], followed: string[]) => HTMLElement} */
function following(tuning, path, followed) {
  const other = shortLabel(tuning.schema, followed).toLowerCase();
  const note = quiet(`Follows the ${other} for both ways.`);
  const reset = button(`Follow the ${other} again`, () => tuning.change(path, null), {
    class: "link",
    "aria-label": `${shortLabel(tuning.schema, path)}: follow the ${other} again`,
  });
  tuning.listen(() => {
    reset.hidden = tuning.at(path) === null;
    note.hidden = !reset.hidden;
  });
  return html("div", {}, note, reset);
}

/** @type {(tuning: Tuning, path: string[], text: string, help: string, values: (number | boolean)[]) => HTMLElement} */
function toggle(tuning, path, text, help, [off, on]) {
  const box = html("input", { type: "checkbox" });
  set(box, { change: () => tuning.change(path, box.checked ? on : off) });
  tuning.listen(() => {
    box.checked = tuning.at(path) === on;
  });
  return html("label", { class: "choice" }, box, html("span", {}, text, html("small", {}, help)));
}

/**
 * @param {Tuning} tuning
 * @param {string[]} path
 * @param {Schema} schema
 * @param {Limb} [limb] Where the choices move joints, only those that suit this limb are offered.
 */
export function choice(tuning, path, schema, limb) {
  /** @param {string} value */
  const lacked = (value) => (limb ? lackedFor(limb, value) : []);
  /** @param {string} value */
  function text(value) {
    if (lacked(value).length === 0) return spoken(value);
    const made = value.split("+").filter((part) => lacked(part).length === 0);
    return `${spoken(made.join("+") || "nothing")} (no ${lacked(value).join(" or ")})`;
  }
  const offered = (schema.enum ?? schema.examples ?? []).filter((value) => lacked(value).length === 0);
  const list = select([], { change: () => tuning.change(path, list.value || null) });
  tuning.listen(() => {
    const value = String(tuning.at(path) ?? "");

    // Wherever the power grip can be chosen, so can those that the prosthetist has made.
    const grips = Object.keys(tuning.at(["grips"]) ?? {});
    const made = ["grip:", ""].flatMap((prefix) =>
      offered.includes(`${prefix}power`) ? grips.map((name) => prefix + name) : [],
    );
    const values = new Set([...offered, ...made, value]);
    list.replaceChildren(
      ...[...values].map((each) => html("option", { value: each }, each ? text(each) : "Not assigned")),
    );
    list.value = value;
  });
  return field(shortLabel(tuning.schema, path), list);
}

/** @type {Control} */
export function settingControl(tuning, path, schema) {
  const name = path[path.length - 1];
  if (schema.type === "boolean") return toggle(tuning, path, schema.title, schema.description, [false, true]);
  if (![schema.type].flat().includes("number")) return choice(tuning, path, schema);
  return name === "direction"
    ? toggle(tuning, path, "Reversed", "For a motor that is mounted the other way round.", [1, -1])
    : slider(tuning, path, schema);
}
