// The QR codes that log a phone in.

import { get } from "../api.js";
import { button, card, fill, html, quiet, row, svg } from "../dom.js";

/** @import { Access, Pairing } from "../api-types.js" */

/** @param {Access} access */
export function pairingCard(access) {
  if (!access.can_pair)
    return card(
      "Pair a phone",
      quiet("Only this machine can reach the controller. Start it with --listen 0.0.0.0:8750 to pair a phone."),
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
      quiet(`The phone will warn of a self-signed certificate. Its SHA-256 must be ${fingerprint}`),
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
  );
}
