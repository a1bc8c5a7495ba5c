// The profiles that are kept: switching, going back, uploading and downloading.

import { get, post, postOnProfile, request } from "../shared/api.js";
import { certificateOffer, pairingCard } from "../shared/cards/pairing.js";
import { askingButton, button, card, fill, html, linkButton, quiet, row } from "../shared/dom.js";
import { showing } from "../shared/following.js";
import { toast } from "../shared/toast.js";
import { doer, when } from "../shared/words.js";
import { backupCard } from "../wearers/backup.js";
import { wearersCard } from "../wearers/wearers-card.js";
import { motionsOf, natureOf } from "./profile-words.js";
import { fallBackCard } from "./two-site-fallback.js";

/** @import { Access, ShelfIndex, ShelvedProfile } from "../shared/api-types.js" */
/** @import { Profile, View } from "../shared/view.js" */

/** @type {(profile: Profile, access: Access) => View} */
export function profilesView({ decoder }, access) {
  const mayManage = access.role === "prosthetist";
  const list = html("ul", { class: "list" });
  const back = row();
  const fallBack = html("div");
  const wearers = mayManage ? wearersCard() : null;
  /** @type {ShelvedProfile[]} */
  let known = [];

  /** @type {(profile: ShelvedProfile, inUse: boolean) => HTMLElement} */
  function entry(profile, inUse) {
    const { id, name, added, by, has_recordings } = profile;
    const heading = [html("strong", {}, name), inUse && " ✓\u00a0in\u00a0use"];
    const title = html("div", {}, ...heading);
    const rename = () => {
      const input = html("input", { type: "text", maxlength: 80, value: name, "aria-label": `New name for ${name}` });
      /** @param {Event} event */
      const submit = (event) => {
        event.preventDefault();
        return request("PATCH", `profiles/${id}`, { name: input.value }).then(() => fill(title, ...heading));
      };
      fill(title, html("form", { class: "row", submit }, input, html("button", { class: "primary" }, "Save the name")));
      input.select();
    };

    const remove = askingButton("Delete", { yes: "Delete it for good" }, () => request("DELETE", `profiles/${id}`), {
      "aria-label": `Delete ${name}`,
    });
    /** @type {(text: string, path: string) => HTMLElement} */
    const link = (text, path) => linkButton(text, `/api/profiles/${path}`, { download: true });
    return html(
      "li",
      {},
      title,
      html("p", {}, motionsOf(profile)),
      quiet(natureOf(profile)),
      quiet(`Added by ${doer(by)}, ${when(added)}`),
      row(
        !inUse && button("Use", () => post(`profiles/${id}/use`), { class: "primary", "aria-label": `Use ${name}` }),
        mayManage && button("Rename", rename, { "aria-label": `Rename ${name}` }),
        mayManage && link("Download", id),
        mayManage && has_recordings && link("Recordings", `${id}/recordings`),
        mayManage && !inUse && remove,
      ),
    );
  }

  /** @param {ShelfIndex} index */
  function draw({ origin, used, profiles, fall_backs }) {
    known = profiles;
    const before = profiles.find(({ id }) => id === used[1]);
    fill(
      list,
      ...profiles.map((profile) => entry(profile, profile.id === used[0])),
      profiles.length === 0 && html("li", { class: "quiet" }, "None yet. Calibrate to make one."),
    );
    fill(fallBack, fallBackCard(decoder === "two-site", profiles.find(({ id }) => id === fall_backs?.[origin])?.name));
    fill(back, before !== undefined && button(`Go back to ${before.name}`, () => postOnProfile("profiles/rollback")));
  }

  const file = html("input", {
    type: "file",
    "aria-label": "Profile to upload",
    change: async () => {
      const [chosen] = file.files ?? [];
      if (!chosen) return;
      const before = known.map(({ id }) => id);
      try {
        const name = encodeURIComponent(chosen.name.replace(/\.profile$/, "").slice(0, 80));
        /** @type {ShelvedProfile} */
        const kept = await (await post(`profiles?name=${name}`, chosen)).json();
        toast(
          before.includes(kept.id)
            ? `That profile is here already, as ${kept.name}.`
            : `Uploaded as ${kept.name}. Press Use to switch to it.`,
        );
      } finally {
        file.value = "";
      }
    },
  });

  const follow = showing(() => get("profiles"), draw);
  return {
    element: html(
      "div",
      { class: "cards" },
      html(
        "div",
        { class: "stack" },
        card(
          "Profiles",
          quiet("After a switch, the limb holds until the wearer has relaxed. The tuning stays."),
          list,
          back,
        ),
        fallBack,
        mayManage &&
          card(
            "Upload",
            quiet(
              "A profile that was downloaded, or made on a computer. It is checked first, and used only when you say.",
            ),
            file,
          ),
      ),
      html(
        "div",
        { class: "stack" },
        wearers?.element ?? null,
        mayManage && backupCard(),
        mayManage ? pairingCard(access) : access.can_pair && card("This phone", certificateOffer()),
        mayManage &&
          card(
            "The wearer's screen",
            quiet("A phone with the wearer's code opens on this."),
            row(linkButton("Show it", "#home")),
          ),
      ),
    ),
    update(frame) {
      follow(frame.status.stored);
      wearers?.update(frame);
    },
  };
}
