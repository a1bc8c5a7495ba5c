// Carrying a wearer to another board.

import { post } from "../shared/api.js";
import { button, card, fill, html, linkButton, quiet, row } from "../shared/dom.js";
import { toast } from "../shared/toast.js";

/** @import { Restored } from "../shared/api-types.js" */

/** @type {(count: number, thing: string, things?: string) => string} */
const counted = (count, thing, things = `${thing}s`) => `${count} ${count === 1 ? thing : things}`;

/** @param {Restored} plan */
function inWords({ wearer, profiles, assessments, days, joins, by_name_alone }) {
  const content = `${counted(profiles, "profile")}, ${counted(assessments, "test result")} and ${counted(days, "day")} of use`;
  const outcome = !joins
    ? "It is added as another wearer, and the others stay as they are."
    : !joins.name && wearer
      ? "Nobody has been fitted here yet, so it takes that place."
      : `It joins the records of ${joins.name || "the wearer without a name"}${by_name_alone ? ", since the name is the same" : ""}. Its tuning and profile take over, and nothing of theirs is dropped.`;
  return `This is the backup of ${wearer || "a wearer without a name"}, with ${content}. ${outcome} Restoring stops the limb, and switches to them.`;
}

export function backupCard() {
  const question = html("div");
  const forget = () => {
    file.value = "";
    fill(question);
  };

  /** It names the wearer that the question named. @param {File} chosen @param {string} into */
  async function restore(chosen, into) {
    await post(`restore?into=${into}`, chosen);
    toast("The backup was restored, which stops the limb. Check the profile and the tuning before you arm it.");
    forget();
  }

  // A dialog would cover the stop button, so the card itself asks.
  async function change() {
    const [chosen] = file.files ?? [];
    if (!chosen) return forget();
    fill(question, quiet("Reading it…"));
    /** @type {Restored} */
    const plan = await post("restore/preview", chosen).then(
      (answer) => answer.json(),
      (error) => {
        forget();
        throw error;
      },
    );
    if (file.files?.[0] !== chosen) return;
    fill(
      question,
      html("p", { class: "note" }, inWords(plan)),
      row(
        button("Restore it", () => restore(chosen, plan.joins?.id ?? "new"), { class: "primary" }),
        plan.by_name_alone && button("Add them as another person", () => restore(chosen, "new")),
        button("Leave it", forget),
      ),
    );
  }
  /** @type {HTMLInputElement} */
  const file = html("input", { type: "file", accept: ".zip", "aria-label": "Backup to restore", change });
  return card(
    "Backup",
    quiet("One file holds this wearer's profiles, tuning, test results and usage log. It logs nobody in."),
    row(linkButton("Download a backup", "/api/backup", { download: true })),
    html("h3", {}, "Restore one"),
    file,
    question,
  );
}
