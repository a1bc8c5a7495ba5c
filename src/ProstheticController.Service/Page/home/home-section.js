// The wearer's first screen: it fits a phone without scrolling, and is worked with one thumb.

import { askForHelp } from "../help/help-section.js";
import { canCheckIn, startCheckIn } from "../shared/cards/check-in.js";
import { lockBar } from "../shared/cards/hand-lock.js";
import { unmeantButton } from "../shared/cards/unmeant.js";
import { button, html, linkButton, say } from "../shared/dom.js";
import { orderLimb } from "../shared/limb-orders.js";
import { sentence, waysOut } from "../shared/words.js";
import { limbControls } from "./limb-controls.js";
import { openButton } from "./open-hand-button.js";

/** @import { Limb } from "../shared/limb.js" */
/** @import { Access } from "../shared/api-types.js" */
/** @import { Profile, Status, View } from "../shared/view.js" */

const LOW_BATTERY_PERCENT = 20;

/** @param {string} name */
function tile(name) {
  const value = html("dd");
  /** @type {(text: string, isAmiss: boolean) => void} */
  const show = (text, isAmiss) => {
    say(value, text);
    value.className = isAmiss ? "flag" : "";
  };
  return { element: html("div", {}, html("dt", {}, name), value), show };
}

/** The one thing most worth knowing. @type {(status: Status, profile: Profile) => string} */
function newsOf(status, profile) {
  const { fit, notices, sensor } = status;
  if (status.power?.empty) return `${sentence(status.power.warning ?? "")}.`;
  if (profile.needs_fitting) return "The limb has not been fitted to you yet.";
  if (waysOut(status)) return waysOut(status);
  if (fit?.advice) return `${sentence(fit.advice.matter)}. ${sentence(fit.advice.remedy)}.`;
  if (status.power?.warning) return `${sentence(status.power.warning)}.`;
  if (notices.length > 0) return "The controller has a notice. See Live.";
  return sensor.simulated ? "The wearer is simulated." : "";
}

/** @type {(profile: Profile, access: Access, limb: Limb) => View} */
export function homeView(profile, _access, limb) {
  const [battery, board, link] = [tile("Battery"), tile("Controller"), tile("Link")];
  const gentle = button(
    "Gentle",
    () => orderLimb("gentle", undefined, { method: gentle.ariaPressed === "true" ? "DELETE" : "POST" }),
    {
      hidden: true,
    },
  );
  const refit = canCheckIn(profile) ? button("Check in", startCheckIn) : linkButton("Calibrate", "#calibrate");
  const news = html("p", { role: "status" });
  const [lock, open, controls] = [lockBar(), openButton(), limbControls()];
  return {
    element: html(
      "div",
      { class: "home" },
      html(
        "section",
        { class: "card", "aria-label": "Now" },
        html("dl", { class: "figures" }, battery.element, board.element, link.element),
        news,
        controls.grips,
      ),
      html(
        "div",
        { class: "aids" },
        button("My hand misbehaves", askForHelp),
        !profile.refused_tests.tac && linkButton("Practice", "#practice"),
        gentle,
      ),
      html("div", { class: "aids" }, refit, unmeantButton(), controls.locks),
      limb.includes("hand") && html("div", { class: "hand-controls" }, open.element, lock.element),
    ),
    update({ status }) {
      const { battery_percent: percent, link_quality, connected } = status.sensor;
      const quality = connected ? (link_quality?.split(":")[0] ?? "connected") : "lost";
      battery.show(percent === null ? "Unknown" : `${percent} %`, percent !== null && percent <= LOW_BATTERY_PERCENT);
      link.show(sentence(quality), quality === "lost" || quality === "poor");
      board.element.hidden = (status.power?.percent ?? null) === null;
      board.show(`${status.power?.percent} %`, status.power?.low === true);
      [gentle.hidden, gentle.ariaPressed] = [!status.grasp, String(status.grasp?.gentle === true)];
      gentle.classList.toggle("primary", status.grasp?.gentle === true);
      refit.classList.toggle("primary", Boolean(status.fit?.advice));
      say(news, newsOf(status, profile));
      news.className = status.power?.warning || status.fit?.advice || waysOut(status) ? "flag" : "quiet";
      lock.show(status.hand_locked);
      open.show(status);
      controls.show(status);
    },
  };
}
