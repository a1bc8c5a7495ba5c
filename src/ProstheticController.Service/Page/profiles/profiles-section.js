// The profiles that are kept: switching, going back, uploading and downloading.

import { get, post, request } from "../shared/api.js";
import { pairingCard } from "../shared/cards/pairing.js";
import { button, card, fill, html, linkButton, quiet, row } from "../shared/dom.js";
import { toast } from "../shared/toast.js";
import { figure, spoken, when } from "../shared/words.js";
import { backupCard } from "./backup.js";
import { fallBackCard } from "./two-site-fallback.js";

/** @import { Access, ShelfIndex, ShelvedProfile } from "../shared/api-types.js" */
/** @import { Profile, View } from "../shared/view.js" */

/** @type {(profile: Profile, access: Access) => View} */
export function profilesView({ decoder }, access) {
  const mayManage = access.role === "prosthetist";
  const list = html("ul", { class: "list" });
  const back = row();
  const fallBack = html("div");

  /** @type {(profile: ShelvedProfile, inUse: boolean) => HTMLElement} */
  function entry({ id, name, summary, added, by, has_recordings, motions, score }, inUse) {
    const title = html("div", {}, html("strong", {}, name), inUse && " ✓\u00a0in\u00a0use");
    const rename = () => {
      const input = html("input", { type: "text", maxlength: 80, value: name, "aria-label": `New name for ${name}` });
      /** @param {Event} event */
      const submit = (event) => {
        event.preventDefault();
        return request("PATCH", `profiles/${id}`, { name: input.value }).then(load);
      };
      fill(title, html("form", { class: "row", submit }, input, html("button", { class: "primary" }, "Save the name")));
      input.select();
    };

    // A dialog would cover the stop button, so the button itself asks.
    /** @type {HTMLElement} */
    const remove = button("Delete", () => remove.replaceWith(forGood), { "aria-label": `Delete ${name}` });
    const forGood = button("Delete it for good", () => request("DELETE", `profiles/${id}`).then(load));
    /** @type {(text: string, path: string) => HTMLElement} */
    const link = (text, path) => linkButton(text, `/api/profiles/${path}`, { download: true });
    return html(
      "li",
      {},
      title,
      motions !== null && html("p", {}, motions.map(spoken).join(", ")),
      quiet(`${score === null ? "" : `Scored ${figure(score, 0, "%")}; `}${summary}`),
      quiet(`Added by ${by}, ${when(added)}`),
      row(
        !inUse && button("Use", () => post(`profiles/${id}/use`), { class: "primary", "aria-label": `Use ${name}` }),
        mayManage && button("Rename", rename, { "aria-label": `Rename ${name}` }),
        mayManage && link("Download", id),
        mayManage && has_recordings && link("Recordings", `${id}/recordings`),
        mayManage && !inUse && remove,
      ),
    );
  }

  async function load() {
    /** @type {ShelfIndex} */
    const { origin, used, profiles, fall_backs } = await get("profiles");
    const before = profiles.find(({ id }) => id === used[1]);
    fill(list, ...profiles.map((profile) => entry(profile, profile.id === used[0])));
    fill(fallBack, fallBackCard(decoder === "two-site", profiles.find(({ id }) => id === fall_backs?.[origin])?.name));
    fill(back, before !== undefined && button(`Go back to ${before.name}`, () => post("profiles/rollback")));
  }

  const file = html("input", {
    type: "file",
    "aria-label": "Profile to upload",
    change: async () => {
      const [chosen] = file.files ?? [];
      if (!chosen) return;
      try {
        await post(`profiles?name=${encodeURIComponent(chosen.name.replace(/\.profile$/, "").slice(0, 80))}`, chosen);
      } finally {
        file.value = "";
      }
      toast("Uploaded. Press Use to switch to it.");
      await load();
    },
  });

  load();
  return {
    element: html(
      "div",
      { class: "cards" },
      card(
        "Profiles",
        quiet("After a switch, the limb holds until the wearer has relaxed. The tuning stays."),
        list,
        back,
      ),
      html(
        "div",
        { class: "stack" },
        fallBack,
        mayManage && backupCard(load),
        mayManage &&
          card(
            "Upload",
            quiet("A profile made by prosthetic fit. It is checked first, and used only when you say."),
            file,
          ),
        mayManage && pairingCard(access),
        mayManage &&
          card(
            "The wearer's screen",
            quiet("A phone with the wearer's code opens on this."),
            row(linkButton("Show it", "#home")),
          ),
      ),
    ),
    update() {},
  };
}
