// The QR codes that log a phone in.

import { get } from "../api.js";
import { button, card, fill, html, linkButton, quiet, row, svg } from "../dom.js";

/** @import { Access, Pairing } from "../api-types.js" */

export const certificateOffer = () =>
  html(
    "div",
    {},
    quiet(
      "To be rid of the browser's warning, download this on the phone, and install it in the phone's settings as a trusted certificate.",
    ),
    row(linkButton("The controller's certificate", "/api/certificate")),
  );

/** @param {Access} access */
export function pairingCard(access) {
  if (!access.can_pair)
    return card(
      "Pair a phone",
      quiet(
        "Only this computer can reach the controller. To pair a phone, ask whoever built the limb to open it to the network.",
      ),
    );

  const shown = html("div");
  /** @param {string} role */
  const show = async (role) => {
    /** @type {Pairing} */
    const { fingerprint, qr_code: rows } = await get(`pairing/${role}`);
    const squares = rows.flatMap((line, y) => [...line].map((dark, x) => (dark === "1" ? `M${x} ${y}h1v1h-1z` : "")));
    fill(
      shown,
      quiet(`Whoever scans this is logged in as the ${role}.`),
      svg(
        "svg",
        {
          viewBox: `0 0 ${rows.length} ${rows.length}`,
          class: "qr",
          role: "img",
          "aria-label": `QR code for the ${role}`,
        },
        svg("path", { d: squares.join("") }),
      ),
      quiet(
        `The phone will warn that it does not know the certificate, and may again after a week. Its fingerprint must be ${fingerprint}`,
      ),
      row(button("Hide", () => fill(shown))),
    );
  };
  return card(
    "Pair a phone",
    row(
      button("The wearer's", () => show("wearer")),
      button("A prosthetist's", () => show("prosthetist")),
    ),
    shown,
    certificateOffer(),
  );
}
