// Saves what has just happened, and lists what was saved before.

import { get, post } from "../shared/api.js";
import { button, card, fill, html, quiet, row } from "../shared/dom.js";
import { toast } from "../shared/toast.js";
import { sentence, when } from "../shared/words.js";

/** @import { Access, SavedBox } from "../shared/api-types.js" */

/** @type {Record<string, string>} */
const CAUSES = { fault: "A fault", stop: "A stop", button: "Asked for" };

/** @param {Access} access */
export function blackBoxCard(access) {
  const list = html("ul", { class: "list" });
  async function load() {
    /** @type {SavedBox[]} */
    const saved = await get("black-box");
    const entries = saved.map(({ name, at, cause, reason }) =>
      html(
        "li",
        { class: "entry" },
        html("div", {}, `${CAUSES[cause] ?? cause}, ${when(at)}`, reason !== null && quiet(sentence(reason))),
        html("a", { class: "button", href: `/api/black-box/${name}`, download: name }, "Download"),
      ),
    );
    fill(list, ...entries, saved.length === 0 && html("li", { class: "quiet" }, "Nothing has been saved."));
  }

  const earlier = html("details", { toggle: load }, html("summary", {}, "Saved so far"), list);
  const save = async () => {
    await post("black-box");
    toast("Saved on the controller, for the prosthetist to look at.");
    if (earlier.open) await load();
  };
  const disown = async () => {
    /** @type {SavedBox} */
    const { name } = await (await post("black-box")).json();
    await post(`black-box/${name}/idle`);
    toast("The limb has learnt to keep still for that. Profiles has the one from before.");
    if (earlier.open) await load();
  };
  return card(
    "Black box",
    quiet("Did the limb do something unexpected? Faults and stops are saved without asking."),
    row(button("Save the last 30 seconds", save)),
    quiet("If it moved in the last 10 seconds and you asked for nothing in that time, it can learn to keep still."),
    row(button("I did not mean that", disown)),
    access.role === "prosthetist" && earlier,
  );
}
