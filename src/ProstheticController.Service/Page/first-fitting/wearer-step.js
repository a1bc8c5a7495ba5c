// The first step of a fitting: who is being fitted.

import { request } from "../shared/api.js";
import { card, html, pressOnEnter, quiet, radio, say, set, ticked } from "../shared/dom.js";
import { nameOf } from "../shared/words.js";
import { startWearer, wearerFields } from "../wearers/new-wearer.js";

/** @import { Setting, Step } from "./first-fitting-section.js" */

/** A field follows the controller until it is changed here, so Next cannot undo what another device has entered. @param {Setting} setting @returns {Step} */
export function wearerStep({ status: first, profile, next }) {
  let { wearer } = first;
  const fields = wearerFields("Wearer's name");
  const edited = { name: false, side: false };
  const same = radio(
    "who",
    "same",
    { title: "", help: "Their tuning and records stay. The name can be corrected below." },
    true,
  );
  const who = html(
    "fieldset",
    { "aria-label": "Who" },
    same,
    radio("who", "new", {
      title: "A new wearer",
      help: "They start with nothing of anybody else's. This stops the limb.",
    }),
  );
  const sameName = html("span");
  same.querySelector("span")?.prepend(sameName);
  const isNew = () => ticked(who)[0] === "new";

  function show() {
    who.hidden = !wearer.name && (profile.needs_fitting || first.profile === "Demo");
    say(sameName, nameOf(wearer));
    if (!edited.name) fields.name.value = isNew() ? "" : wearer.name;
    if (!edited.side) fields.showSide(wearer.side);
  }

  set(fields.name, { input: () => Object.assign(edited, { name: true }) });
  set(fields.sides, { change: () => Object.assign(edited, { side: true }) });
  pressOnEnter(fields.name, next);
  show();
  return {
    element: card(
      "Who is being fitted?",
      who,
      ...fields.elements,
      quiet("The name heads this page, and goes on files and printouts."),
    ),
    update({ status }) {
      wearer = status.wearer;
      show();
    },
    async leave() {
      if (isNew()) return startWearer(fields.read()).then(() => false);
      if (edited.name || edited.side) await request("PUT", "wearer", { ...wearer, ...fields.read() });
      return true;
    },
  };
}
