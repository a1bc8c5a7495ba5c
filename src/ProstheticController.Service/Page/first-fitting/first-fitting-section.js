// A first fitting, step by step.

import { button, fill, html, row } from "../shared/dom.js";
import { wasStartedHere } from "../wearers/new-wearer.js";
import { calibrationStep, contactStep, controlStep, doneStep, tryStep } from "./steps.js";
import { wearerStep } from "./wearer-step.js";

/** @import { Limb } from "../shared/limb.js" */
/** @import { Access } from "../shared/api-types.js" */
/** @import { Profile, Status, View } from "../shared/view.js" */

/** @typedef {{ kind?: string, motions?: string[] }} Choices */
/** @typedef {{ profile: Profile, access: Access, limb: Limb, status: Status, choices: Choices, next: HTMLElement }} Setting */
/** Its `leave` returns false if the guide is not to go on by itself. @typedef {Pick<View, "element"> & Partial<View> & { leave?: () => unknown }} Step */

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

/** @typedef {{ wearer?: string, at: number, before?: string | null, isAccepted?: boolean, choices: Choices }} Progress */

/** It outlasts a new profile and a reload of the page. @type {Progress} */
let progress = JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? { at: 0, choices: {} };

const keep = () => sessionStorage.setItem(KEY, JSON.stringify(progress));

/** The guide goes past the calibration only once one has been accepted in it, and no other waits. @param {Status} status */
const isCalibrated = ({ profile_id, exercise }) =>
  profile_id !== null && progress.isAccepted === true && exercise?.phase !== "review";

/** @type {(profile: Profile, access: Access, limb: Limb) => View} */
export function firstFittingView(profile, access, limb) {
  const element = html("div", { class: "stack guide" });
  /** @type {Step | undefined} */
  let step;
  /** @type {Status} */
  let status;
  const next = button("Next", async () => {
    const { at } = progress;
    if ((await step?.leave?.()) !== false) open(at + 1);
  });

  /** @param {number} at */
  function open(at) {
    if (at !== progress.at) Object.assign(progress, { at, before: status.profile_id });
    keep();
    step = STEPS[at].make({ profile, access, limb, status, choices: progress.choices, next });
    next.className = at === CALIBRATION ? "" : "primary";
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
      row(at > 0 && button("Back", () => open(at - 1)), at < STEPS.length - 1 && next),
    );
    scrollTo(0, 0);
  }

  function openFirst() {
    // A wearer who was started a moment ago has been named.
    const isJustStarted = progress.wearer !== status.wearer_id && wasStartedHere(status.wearer.name);
    if (progress.wearer !== status.wearer_id || progress.at === STEPS.length - 1)
      progress = { wearer: status.wearer_id, at: Number(isJustStarted), choices: {} };
    open(progress.at);
  }

  function followCalibration() {
    const { exercise, profile_id } = status;
    if (progress.at === CALIBRATION && profile_id !== progress.before && exercise?.phase === "done") {
      progress.isAccepted = true;
      open(CALIBRATION + 1);
    } else if (progress.at > CALIBRATION && !isCalibrated(status)) {
      open(CALIBRATION);
    }
    next.hidden = progress.at === CALIBRATION && !isCalibrated(status);
  }

  return {
    element,
    update(frame) {
      status = frame.status;
      if (!step) openFirst();
      followCalibration();
      step?.update?.(frame);
    },
  };
}
