// The motions of the profile in use: adding, redoing or dropping one on its own.

import { begin } from "../exercise/own-exercise.js";
import { postOnProfile } from "../shared/api.js";
import { askingButton, button, card, html, quiet, row, select } from "../shared/dom.js";
import { toast } from "../shared/toast.js";
import { spoken } from "../shared/words.js";

/** @import { Profile } from "../shared/view.js" */

/** @type {(label: string, isLast: boolean) => HTMLElement} */
function entry(label, isLast) {
  const name = spoken(label);
  const redo = button("Redo", () => begin("calibration", { kind: "motions", redo: [label] }), {
    "aria-label": `Redo ${name}`,
  });

  const dropIt = async () => {
    await postOnProfile("profile/drop", { motions: [label] });
    toast(`${name} is dropped. Profiles can go back.`);
  };
  const drop = askingButton("Drop", { yes: "Yes, drop it" }, dropIt, {
    "aria-label": `Drop ${name}`,
    disabled: isLast,
  });
  return html("li", { class: "entry" }, html("span", {}, name), html("div", { class: "actions" }, redo, drop));
}

/** @param {Profile} profile */
export function repertoireCard({ own_motions, known_motions, usual_motions }) {
  const lacked = own_motions.filter((label) => !usual_motions.motions.includes(label));
  /** @param {string[]} labels */
  const list = (labels) =>
    html("ul", { class: "list columns" }, ...labels.map((label) => entry(label, own_motions.length === 1)));
  const missing = known_motions.filter((label) => !own_motions.includes(label));
  const added = select(
    missing.map((label) => [label, spoken(label)]),
    { "aria-label": "Motion to add" },
  );
  return card(
    "Change one motion",
    quiet("The others stay as they are. If the band has been off the arm, check in first."),
    list(own_motions.filter((label) => !lacked.includes(label))),
    lacked.length > 0 &&
      html("details", {}, html("summary", {}, "Motions of joints that the limb lacks"), list(lacked)),
    missing.length > 0 &&
      row(
        added,
        button("Add this motion", () => begin("calibration", { kind: "motions", motions: [added.value] })),
      ),
  );
}
