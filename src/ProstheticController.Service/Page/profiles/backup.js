// Carrying a wearer to another board.

import { post } from "../shared/api.js";
import { button, card, fill, html, linkButton, quiet, row } from "../shared/dom.js";
import { toast } from "../shared/toast.js";

/** @import { Restored } from "../shared/api-types.js" */

/** @param {() => unknown} reload Is called once a backup has been restored. */
export function backupCard(reload) {
  const question = html("div");
  const forget = () => {
    file.value = "";
    fill(question);
  };

  /** @param {File} chosen */
  async function restore(chosen) {
    try {
      /** @type {Restored} */
      const { wearer } = await (await post("restore", chosen)).json();
      toast(
        `Restored${wearer && ` the backup of ${wearer}`}. The limb is stopped: check the profile and the tuning, and then arm it.`,
      );
      await reload();
    } finally {
      forget();
    }
  }

  // A dialog would cover the stop button, so the card itself asks.
  const change = () => {
    const [chosen] = file.files ?? [];
    if (!chosen) return forget();
    fill(
      question,
      html(
        "p",
        { class: "note" },
        "This stops the limb, and takes the backup's profile and tuning. What is here now is saved on the controller first.",
      ),
      row(
        button("Restore it", () => restore(chosen), { class: "primary" }),
        button("Leave it", forget),
      ),
    );
  };
  /** @type {HTMLInputElement} */
  const file = html("input", { type: "file", accept: ".zip", "aria-label": "Backup to restore", change });
  return card(
    "Backup",
    quiet("One file holds the profiles, tuning, test results and usage log. It has no tokens or keys."),
    row(linkButton("Download a backup", "/api/backup", { download: true })),
    html("h3", {}, "Restore one"),
    file,
    question,
  );
}
