// Two-site control: the bars, the joint that they work, and what came of each try at a switch.

import { post } from "../api.js";
import { button, card, fill, html, quiet, row, whenChanged } from "../dom.js";
import { orderLimb } from "../limb-orders.js";
import { settingControl } from "../settings/setting-control.js";
import { sentence } from "../words.js";
import { siteBar } from "./site-bar.js";

/** @import { Tuning } from "../settings/tuning-client.js" */
/** @import { SiteView, SitesView, SwitchView } from "../api-types.js" */
/** @import { Schema } from "../settings/setting-labels.js" */
/** @import { Status, View } from "../view.js" */

const EVERYDAY = ["wins", "switching", "one_site", "timeout_s", "open_open", "long_open"];

/** Has the simulated wearer do what a real one would be asked to. @param {SiteView[]} sites */
function wearerButtons(sites) {
  /** @type {(text: string, order: object) => HTMLElement} */
  const ask = (text, order) => button(text, () => post("simulator/motion", order));
  const motions =
    sites.length > 1
      ? [
          ask("Open", { motion: sites[0].label, hold_s: 1.5 }),
          ask("Close", { motion: sites[1].label, hold_s: 1.5 }),
          ask("Co-contract", { motion: "co_contraction" }),
        ]
      : [
          ask("Contract firmly", { motion: sites[0].label, effort: 1.3 }),
          ask("Contract gently", { motion: sites[0].label, effort: 0.4 }),
        ];
  return html(
    "fieldset",
    {},
    html("legend", {}, "Ask the simulated wearer to"),
    row(...motions, ask("Relax", { motion: "rest" }), ask("Carry on alone", {})),
  );
}

/** @param {SwitchView} attempt */
const switchLine = ({ counted, text, at_s }) =>
  html(
    "li",
    {},
    html("strong", { class: counted ? "counted" : "flag" }, counted ? "Counted" : "Not counted"),
    ` ${sentence(text)} `,
    html("span", { class: "quiet" }, `at\u00a0${at_s.toFixed(0)}\u00a0s`),
  );

/** @type {(element: HTMLElement, first: SitesView, simulated: boolean, tuning: Tuning | null) => (now: SitesView, status: Status) => void} */
function build(element, first, simulated, tuning) {
  const bars = first.sites.map((site) => siteBar(site, tuning));
  const joints = html("ul", { class: "joints", "aria-label": "Joints", "aria-live": "polite" });
  const next = button("Next joint", () => orderLimb("switch"));
  const switches = html("ul", { class: "list switches", "aria-label": "Switch attempts" });
  const calibrated = Object.fromEntries(first.sites.map(({ role }) => [role, null]));
  let latest = first;
  const followJoints = whenChanged(() => {
    next.hidden = latest.joints.length < 2;
    fill(
      joints,
      ...latest.joints.map((name) => html("li", { "aria-current": `${name === latest.joint}` }, sentence(name))),
    );
  });
  const followSwitches = whenChanged(() =>
    fill(
      switches,
      ...latest.switches.slice(0, 3).map(switchLine),
      latest.switches.length === 0 && html("li", { class: "quiet" }, "No switch has been tried yet."),
    ),
  );
  fill(
    element,
    html("div", { class: "entry" }, joints, next),
    ...bars.map((bar) => bar.element),
    quiet(`100 % is the contraction of the calibration.${tuning ? " Drag a level, or use the arrow keys." : ""}`),
    tuning && button("Back to the calibrated levels", () => tuning.change(["two_site"], calibrated), { class: "link" }),
    simulated && tuning && wearerButtons(first.sites),
    switches,
  );
  return (now, { electrodes }) => {
    latest = now;
    followJoints([now.joint, now.joints]);
    followSwitches(now.switches);
    now.sites.slice(0, bars.length).forEach((site, at) => {
      const { failed, health } = electrodes[site.electrode - 1];
      bars[at].show(site, failed ? health : null);
    });
  };
}

/** @param {Tuning | null} tuning Null for someone who may only look. @returns {View} */
export function sitesCard(tuning) {
  const body = html("div");
  /** @type {ReturnType<typeof build> | undefined} */
  let draw;
  return {
    element: card("Sites", body),
    update({ status }) {
      if (!status.two_site) return;
      draw ??= build(body, status.two_site, status.sensor.simulated, tuning);
      draw(status.two_site, status);
    },
  };
}

/** Every setting of two-site control but the levels, which the bars have. @param {Tuning} tuning @param {Schema} schema */
export function switchingCard(tuning, schema) {
  /** @param {boolean} everyday */
  const some = (everyday) =>
    Object.entries(schema.properties)
      .filter(([name, each]) => each.type !== "object" && EVERYDAY.includes(name) === everyday)
      .flatMap(([name, each]) => [
        settingControl(tuning, ["two_site", name], each),
        each.enum ? quiet(sentence(each.description)) : null,
      ]);
  return card("Switching", ...some(true), html("details", {}, html("summary", {}, "Timing"), ...some(false)));
}
