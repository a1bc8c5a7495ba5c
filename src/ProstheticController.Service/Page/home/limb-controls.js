// The wearer's short list of grips, and a lock for each joint that carries the arm.

import { button, fill, html, whenChanged } from "../shared/dom.js";
import { JOINTS } from "../shared/limb.js";
import { orderLimb } from "../shared/limb-orders.js";
import { spoken } from "../shared/words.js";

/** @import { Status } from "../shared/view.js" */

/**
 * A row of buttons, which show as pressed only when the controller says so.
 * @param {string} label
 * @param {(name: string) => string} textOf
 * @param {(name: string, isPressed: boolean) => unknown} press
 */
function buttonRow(label, textOf, press) {
  const element = html("div", { class: "row tabs", role: "group", "aria-label": label, hidden: true });
  /** @type {string[]} */
  let names = [];
  /** @type {string[]} */
  let pressed = [];
  const follow = whenChanged(() =>
    fill(element, ...names.map((name) => button(textOf(name), () => press(name, pressed.includes(name))))),
  );
  /** @type {(offered: string[], inForce: string[]) => void} */
  const show = (offered, inForce) => {
    [names, pressed, element.hidden] = [offered, inForce, offered.length === 0];
    follow(names);
    for (const [at, each] of [...element.children].entries()) each.ariaPressed = String(pressed.includes(names[at]));
  };
  return { element, show };
}

export function limbControls() {
  const grips = buttonRow("Grip", spoken, (name) => orderLimb("grip", { name }));
  const locks = buttonRow(
    "Joint locks",
    (joint) => `Lock ${joint.replace("_", " ")}`,
    (joint, isLocked) => orderLimb(`joints/${joint}/${isLocked ? "unlock" : "lock"}`),
  );
  return {
    grips: grips.element,
    locks: locks.element,

    /** A joint that was locked while tuning is offered too, so that the wearer can free it. @param {Status} status */
    show(status) {
      const locked = status.locked_joints ?? [];
      grips.show(status.grips?.listed ?? [], [status.grip]);
      locks.show(
        status.limb_joints.filter((joint) => JOINTS[joint].bears_load || locked.includes(joint)),
        locked,
      );
    },
  };
}
