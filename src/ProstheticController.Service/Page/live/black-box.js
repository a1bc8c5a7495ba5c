// Saves what has just happened, and lists what was saved before.

import { get, post } from "../shared/api.js";
import { unmeantButton } from "../shared/cards/unmeant.js";
import { button, card, fill, html, quiet, row } from "../shared/dom.js";
import { showing } from "../shared/following.js";
import { toast } from "../shared/toast.js";
import { doer, sentence, when } from "../shared/words.js";

/** @import { Access, SavedBox } from "../shared/api-types.js" */
/** @import { View } from "../shared/view.js" */

/** @type {Record<string, string>} */
const CAUSES = { fault: "A fault", stop: "A stop", button: "Asked for" };

/** @param {Access} access @returns {View} */
export function blackBoxCard(access) {
  const list = html("ul", { class: "list" });
  /** @param {SavedBox[]} saved */
  function draw(saved) {
    const entries = saved.map(({ name, at, cause, reason }) =>
      html(
        "li",
        { class: "entry" },
        html("div", {}, `${CAUSES[cause] ?? cause}, ${when(at)}`, reason !== null && quiet(sentence(doer(reason)))),
        html("a", { class: "button", href: `/api/black-box/${name}`, download: name }, "Download"),
      ),
    );
    fill(list, ...entries, saved.length === 0 && html("li", { class: "quiet" }, "Nothing has been saved."));
  }

  const follow = showing(() => get("black-box"), draw);
  const earlier = html("details", {}, html("summary", {}, "Saved so far"), list);
  const save = async () => {
    await post("black-box");
    toast("Saved on the controller, for the prosthetist to look at.");
  };
  return {
    element: card(
      "Black box",
      quiet("Did the limb do something unexpected? Faults and stops are saved without asking."),
      row(button("Save the last 30 seconds", save)),
      quiet("If it moved in the last 10 seconds and you asked for nothing in that time, it can learn to keep still."),
      row(unmeantButton()),
      access.role === "prosthetist" && earlier,
    ),
    update: ({ status }) => earlier.open && follow(status.stored),
  };
}
