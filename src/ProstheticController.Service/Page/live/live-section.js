// What the muscles are doing, what is made of it, and whether all is well.

import { request } from "../shared/api.js";
import { motionCard } from "../shared/cards/decoded-motion.js";
import { lockBar } from "../shared/cards/hand-lock.js";
import { button, card, field, fill, html, row, select, set, whenChanged } from "../shared/dom.js";
import { electrodeTraces } from "../shared/drawings/electrode-traces.js";
import { Tuning } from "../shared/settings/tuning-client.js";
import { sitesCard } from "../shared/two-site/two-site-cards.js";
import { figure, sentence, spoken, waysOut } from "../shared/words.js";
import { blackBoxCard } from "./black-box.js";
import { graspCard } from "./grasp.js";
import { timingCard } from "./latency.js";
import { learningCard } from "./learning.js";
import { spiderPlot } from "./spider-plot.js";

/** @import { Limb } from "../shared/limb.js" */
/** @import { Access } from "../shared/api-types.js" */
/** @import { Frame, Profile, Status, View } from "../shared/view.js" */

/** @type {[string, string][]} */
const FAULTS = [
  ["flat", "Broken lead"],
  ["saturation", "Saturated"],
  ["mains", "Mains hum"],
  ["noise", "Lifted off"],
  ["nan", "Lost samples"],
];

/** @param {Status} status @returns {[string, string | null][]} */
const factsOf = ({ sensor, ...status }) => [
  ["Sensor", `${sentence(sensor.description)}, ${sensor.channels} channels`],
  ["Link", sentence(sensor.link)],
  ["Link quality", sensor.link_quality && sentence(sensor.link_quality)],
  ["Rate", `${figure(sensor.measured_rate_hz ?? sensor.rate_hz, 0, "Hz")}, ${sensor.lost_samples} samples lost`],
  [
    "Battery",
    sensor.battery_percent === null
      ? "Not reported"
      : `${sensor.battery_percent} %${sensor.battery_percent <= 20 ? ", low" : ""}`,
  ],
  ["Controller's battery", typeof status.power?.percent === "number" ? `${status.power.percent} %` : null],
  ["Limb", sentence(status.output)],
  ["Joints", spoken(status.limb_joints.join(", "))],
  ["Grip", status.limb_joints.includes("hand") ? sentence(status.grip) + (status.hand_locked ? ", locked" : "") : null],
  ["Profile", status.profile],
  ["Latest whole motion", status.event && sentence(status.event)],
  ["Ways out", waysOut({ sensor, ...status })],
];

/** @param {number} channels */
function faultMaker(channels) {
  const electrode = select(Array.from({ length: channels }, (_, at) => [`${at + 1}`, `${at + 1}`]));
  const fault = select(FAULTS);
  /** @param {string | null} name */
  const give = (name) => request("PUT", `simulator/electrodes/${electrode.value}`, { fault: name });
  return html(
    "details",
    {},
    html("summary", {}, "Simulate a fault"),
    field("Electrode", electrode),
    field("Fault", fault),
    row(
      button("Break it", () => give(fault.value)),
      button("Mend it", () => give(null)),
    ),
  );
}

/** @type {(profile: Profile, access: Access, limb: Limb) => View} */
export function liveView(profile, access, limb) {
  const cards = html("div", { class: "cards three" });
  const lock = lockBar();
  /** @type {((frame: Frame) => void) | undefined} */
  let draw;
  return {
    element: html("div", { class: "live" }, cards, limb.includes("hand") && lock.element),
    update(frame) {
      lock.show(frame.status.hand_locked);
      draw ??= build(cards, profile, access, frame.status);
      draw(frame);
    },
  };
}

/** @type {(element: HTMLElement, profile: Profile, access: Access, first: Status) => (frame: Frame) => void} */
function build(element, profile, access, first) {
  const motion = motionCard();
  const spider = spiderPlot(profile, first.sensor.channels);
  const compared = select([
    ["", "As decoded"],
    ...Object.keys(profile.patterns).map((label) => /** @type {[string, string]} */ ([label, spoken(label)])),
  ]);
  const traces = electrodeTraces(profile, first.sensor.channels);
  const facts = html("dl", { class: "facts" });
  const learning = learningCard();
  const grasp = graspCard();
  const blackBox = blackBoxCard(access);
  const tuning = first.two_site && access.role === "prosthetist" ? new Tuning() : null;
  const sites = first.two_site && sitesCard(tuning);
  let known = factsOf(first);
  const followFacts = whenChanged(() =>
    fill(facts, ...known.flatMap(([name, text]) => (text ? [html("dt", {}, name), html("dd", {}, text)] : []))),
  );

  fill(
    element,
    sites && set(sites.element, { class: "card double" }),
    motion.element,
    !sites && card("Muscle pattern", spider.element, field("Compare with", compared)),
    set(
      card(
        "System",
        facts,
        first.sensor.simulated && access.role === "prosthetist" && faultMaker(first.sensor.channels),
      ),
      { class: sites ? "card wide" : "card" },
    ),
    set(card("Electrodes", traces.element), { class: "card wide" }),
    set(grasp.element, { class: "card wide" }),
    set(learning.element, { class: "card wide" }),
    set(blackBox.element, { class: "card wide" }),
    access.role === "prosthetist" && set(timingCard(), { class: "card wide" }),
  );

  return (frame) => {
    const { status, levels } = frame;
    tuning?.follow(status.tuning_revision);
    sites?.update(frame);
    motion.update(frame);
    spider.show(levels, compared.value || status.label);
    traces.show(frame);
    grasp.show(status);
    blackBox.update(frame);
    learning.show(status);
    known = factsOf(status);
    followFacts(known);
  };
}
