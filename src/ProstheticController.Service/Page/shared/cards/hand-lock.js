// The hand's lock: one large button, which stays in reach of a thumb.

import { button, html, say } from "../dom.js";
import { orderLimb } from "../limb-orders.js";

/** A second tap so soon after it has changed is a slip, however slow the link has made the answer. */
const DOUBLE_TAP_MS = 700;

export function lockBar() {
  /** @type {boolean | undefined} */
  let locked;
  let changedAt = -Infinity;
  const state = html("strong", { "aria-live": "polite" });
  const action = html("span");
  const press = () => (performance.now() - changedAt < DOUBLE_TAP_MS ? null : orderLimb(locked ? "unlock" : "lock"));
  const control = button("", press, { hidden: true });
  control.append(state, " ", action);
  return {
    element: html("div", { class: "lock" }, control),

    /** Shows only what the controller says, never what was asked for. @param {boolean} isLocked */
    show(isLocked) {
      if (locked === !isLocked) changedAt = performance.now();
      locked = isLocked;
      control.hidden = false;
      control.classList.toggle("primary", locked);
      say(state, locked ? "Hand locked" : "Hand free");
      say(action, locked ? "Press to unlock" : "Press to lock");
    },
  };
}
