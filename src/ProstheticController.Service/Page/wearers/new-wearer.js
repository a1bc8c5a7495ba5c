// A wearer's name and side, and starting a new wearer from them.

import { post } from "../shared/api.js";
import { field, html, radio, ticked } from "../shared/dom.js";
import { spoken } from "../shared/words.js";

/** @import { WearerDetails } from "../shared/api-types.js" */

/** The status may tell of the new wearer before the answer does, so they are known by their name. @type {string | undefined} */
let started;

/** @param {string} name */
export const wasStartedHere = (name) => name === started;

/** @param {string} label Of the name. */
export function wearerFields(label) {
  const name = html("input", { type: "text", maxlength: 80, autocomplete: "off" });
  const sides = html(
    "fieldset",
    {},
    html("legend", {}, "Side of the limb"),
    ...["right", "left"].map((side) => radio("side", side, { title: spoken(side) }, side === "right")),
  );
  return {
    name,
    sides,
    elements: [field(label, name), sides],
    read: () => ({ name: name.value.trim(), side: /** @type {WearerDetails["side"]} */ (ticked(sides)[0]) }),

    /** @param {string} side */
    showSide(side) {
      for (const each of sides.querySelectorAll("input")) each.checked = each.value === side;
    },
  };
}

/** The guide then takes them on from its second step. @param {{ name: string, side: string }} details */
export async function startWearer(details) {
  if (!details.name) throw new Error("Give the new wearer a name.");
  started = details.name;
  await post("wearers", details);
}
