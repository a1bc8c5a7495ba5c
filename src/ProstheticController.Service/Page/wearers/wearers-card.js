// The board's wearers: changing to one, starting one, exporting and erasing.

import { get, post, request } from "../shared/api.js";
import { askingButton, button, card, fill, html, linkButton, pressOnEnter, quiet, row } from "../shared/dom.js";
import { showing } from "../shared/following.js";
import { toast } from "../shared/toast.js";
import { nameOf } from "../shared/words.js";
import { startWearer, wearerFields } from "./new-wearer.js";

/** @import { WearerEntry } from "../shared/api-types.js" */
/** @import { View } from "../shared/view.js" */

/** Namesakes are told apart by the start of their id. @param {WearerEntry} wearer @param {WearerEntry[]} all */
function entry(wearer, all) {
  const { id, side, current } = wearer;
  const hasNamesake = all.some((other) => other !== wearer && other.name === wearer.name);
  const name = nameOf(wearer) + (hasNamesake ? ` (${id.slice(0, 4)})` : "");
  const use = async () => {
    await post(`wearers/${id}/use`);
    toast("The wearer was changed, which stops the limb. Check who has it on before you arm it.");
  };
  const words = {
    yes: "Erase for good",
    no: "Keep them",
    warning:
      "This erases their profiles, tuning, results, usage and black boxes, and logs their phone out. Export them first if they may be needed.",
  };
  return html(
    "li",
    {},
    html("div", {}, html("strong", {}, name), `, ${side} side`, current && " ✓\u00a0has\u00a0the\u00a0limb"),
    row(
      !current && button("Switch", use, { class: "primary", "aria-label": `Switch to ${name}` }),
      linkButton("Export", `/api/wearers/${id}/export`, { download: true, "aria-label": `Export ${name}` }),
      !current &&
        askingButton("Erase", words, () => request("DELETE", `wearers/${id}`), { "aria-label": `Erase ${name}` }),
    ),
  );
}

/** @returns {View} */
export function wearersCard() {
  const list = html("ul", { class: "list" });
  const fields = wearerFields("Their name");
  const start = button("Start this wearer", () => startWearer(fields.read()).then(() => location.assign("#fitting")), {
    class: "primary",
  });
  pressOnEnter(fields.name, start);
  const follow = showing(
    () => get("wearers"),
    (/** @type {WearerEntry[]} */ wearers) => fill(list, ...wearers.map((each) => entry(each, wearers))),
  );
  return {
    element: card(
      "Wearers",
      quiet("Each has their own profiles, tuning, records and phone. Switching stops the limb."),
      list,
      html("details", {}, html("summary", {}, "A new wearer"), ...fields.elements, row(start)),
    ),
    update: ({ status }) => follow(status.stored),
  };
}
