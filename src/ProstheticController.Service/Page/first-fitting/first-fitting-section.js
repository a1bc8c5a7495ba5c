// A first fitting, step by step.

import { button, fill, html, row } from "../shared/dom.js";
import { calibrationStep, contactStep, controlStep, doneStep, tryStep, wearerStep } from "./steps.js";

/** @import { Limb } from "../shared/limb.js" */
/** @import { Access } from "../shared/api-types.js" */
/** @import { Profile, Status, View } from "../shared/view.js" */

/** @typedef {{ kind?: string, motions?: string[] }} Choices */
/** @typedef {{ profile: Profile, access: Access, limb: Limb, status: Status, choices: Choices }} Setting */
/** @typedef {Pick<View, "element"> & Partial<View> & { leave?: () => unknown }} Step */

/** @type {{ title: string, make: (setting: Setting) => Step }[]} */
const STEPS = [
  { title: "Wearer", make: wearerStep },
  { title: "Contact", make: contactStep },
  { title: "Control", make: controlStep },
  { title: "Calibrate", make: calibrationStep },
  { title: "Try", make: tryStep },
  { title: "Done", make: doneStep },
];
const CALIBRATION = 3;
const KEY = "fitting";

/** It outlasts a new profile and a reload of the page. @type {{ at: number, profile?: string | null, choices: Choices }} */
const progress = JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? { at: 0, choices: {} };

/** @type {(profile: Profile, access: Access, limb: Limb) => View} */
export function firstFittingView(profile, access, limb) {
  const element = html("div", { class: "stack guide" });
  /** @type {Step | undefined} */
  let step;
  /** @type {Status} */
  let status;

  /** @param {number} at */
  function open(at) {
    Object.assign(progress, { at, profile: status.profile_id });
    sessionStorage.setItem(KEY, JSON.stringify(progress));
    step = STEPS[at].make({ profile, access, limb, status, choices: progress.choices });
    const next = async () => {
      await step?.leave?.();
      open(at + 1);
    };
    const canGoOn = at < STEPS.length - 1 && (at !== CALIBRATION || !profile.needs_fitting);
    fill(
      element,
      html(
        "ol",
        { class: "steps", "aria-label": "Steps of the fitting" },
        ...STEPS.map(({ title }, each) =>
          html("li", { "aria-current": each === at ? "step" : "false" }, html("span", {}, title)),
        ),
      ),
      step.element,
      row(
        at > 0 && button("Back", () => open(at - 1)),
        canGoOn && button("Next", next, { class: at === CALIBRATION ? "" : "primary" }),
      ),
    );
    scrollTo(0, 0);
  }

  return {
    element,
    update(frame) {
      status = frame.status;
      if (!step) {
        const isAccepted = progress.at === CALIBRATION && status.profile_id !== progress.profile;
        const at = progress.at === STEPS.length - 1 ? 0 : progress.at + Number(isAccepted);
        open(profile.needs_fitting ? Math.min(at, CALIBRATION) : at);
      }
      step?.update?.(frame);
    },
  };
}
