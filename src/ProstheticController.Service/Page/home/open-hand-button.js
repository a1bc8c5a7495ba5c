// Opens the hand without muscles, for as long as its button is held down.

import { html, say } from "../shared/dom.js";
import { orderLimb } from "../shared/limb-orders.js";
import { toast } from "../shared/toast.js";

/** @import { Status } from "../shared/view.js" */

/** A shorter touch is a brush or the start of a scroll, and could drop what the hand holds. */
const BRUSH_MS = 200;
const ASK_EVERY_MS = 100;
const KEYS = [" ", "Enter"];

/** @type {(ms: number) => Promise<void>} */
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** The press under way. @type {AbortController | undefined} */
let press;

function letGo() {
  press?.abort();
  press = undefined;
}

/** Only one request is ever on its way, so a slow network cannot save them up for after the release. @param {HTMLElement} control */
async function holdDown(control) {
  letGo();
  press = new AbortController();
  const { signal } = press;
  await pause(BRUSH_MS);

  // A button that has left the screen may never hear of the release. A request that fails does not end the press.
  while (!signal.aborted && control.offsetParent) {
    const asked = orderLimb("open", undefined, { signal }).catch((error) => signal.aborted || toast(error.message));
    await Promise.all([asked, pause(ASK_EVERY_MS)]);
  }
}

addEventListener("blur", letGo);
addEventListener("pagehide", letGo);
document.addEventListener("visibilitychange", letGo);

export function openButton() {
  const action = html("span");
  const control = html("button", { type: "button" }, html("strong", {}, "Open hand"), " ", action);
  control.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    control.setPointerCapture(event.pointerId);
    holdDown(control);
  });
  control.addEventListener("keydown", (event) => {
    if (!KEYS.includes(event.key)) return;
    event.preventDefault();
    if (!event.repeat) holdDown(control);
  });
  for (const name of ["pointerup", "pointercancel", "lostpointercapture", "keyup", "blur"])
    control.addEventListener(name, letGo);
  control.addEventListener("contextmenu", (event) => event.preventDefault());
  return {
    element: html("div", { class: "lock open" }, control),

    /** Shows only what the controller says. @param {Status} status */
    show({ opening, hand_open, state, hand_locked }) {
      control.classList.toggle("primary", opening);
      const obstacle = state === "stopped" ? "Arm first" : hand_locked && "Unlock first";
      const progress = opening && (hand_open ? "Fully open" : "Opening");
      say(action, obstacle || progress || "Press and hold");
    },
  };
}
