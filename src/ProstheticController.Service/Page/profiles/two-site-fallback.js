// Changing to the two-site profile that is kept to fall back on, and back again.

import { postOnProfile } from "../shared/api.js";
import { button, card, quiet, row } from "../shared/dom.js";

const BY_BUTTON =
  "Without a screen: hold the switch button for 3 s. Or stop the limb, tap the stop button four times, pause, and tap four more.";

/**
 * @param {boolean} isTwoSite The profile in use is a two-site one.
 * @param {string | undefined} kept The name of the one that is kept to fall back on.
 */
export function fallBackCard(isTwoSite, kept) {
  const title = "Two-site control to fall back on";
  if (kept === undefined) {
    return card(
      title,
      quiet(
        isTwoSite
          ? "If you change to another kind of profile, this one is kept to fall back on."
          : "None is kept. Calibrate two-site control once, and the wearer can change to it at any time.",
      ),
    );
  }
  const change = button(isTwoSite ? "Leave two-site control" : `Fall back on ${kept}`, () =>
    postOnProfile("profiles/fall-back"),
  );
  return card(title, row(change), quiet(BY_BUTTON));
}
