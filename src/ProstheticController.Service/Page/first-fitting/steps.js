// What each step of the first fitting shows, after the wearer's name.

import { withOutcome } from "../calibrate/calibrate-section.js";
import { holdBox } from "../calibrate/calibration-plan.js";
import { begin } from "../exercise/own-exercise.js";
import { request } from "../shared/api.js";
import { motionCard } from "../shared/cards/decoded-motion.js";
import { pairingCard } from "../shared/cards/pairing.js";
import {
  button,
  card,
  field,
  fill,
  html,
  linkButton,
  quiet,
  radio,
  row,
  say,
  set,
  tick,
  ticked,
} from "../shared/dom.js";
import { placementPicture, placeOf } from "../shared/drawings/electrode-placement.js";
import { electrodeTraces } from "../shared/drawings/electrode-traces.js";
import { Tuning } from "../shared/settings/tuning-client.js";
import { sitesCard } from "../shared/two-site/two-site-cards.js";
import { spoken } from "../shared/words.js";

/** @import { Setting, Step } from "./first-fitting-section.js" */

const WAYS_OF_CONTROL = [
  {
    kind: "motions",
    title: "Pattern recognition",
    help: "Each motion has its own muscle pattern, and nothing is switched. It needs three or more electrodes.",
  },
  {
    kind: "sites",
    title: "Two-site control",
    help: "One muscle opens and another closes, and the wearer switches between joints. It is the easiest to learn.",
  },
  {
    kind: "ramps",
    title: "Several joints at once",
    help: "The joints move together, each as fast as its muscles say. It takes the most practice.",
  },
];

/** @type {(text: string) => HTMLElement} */
const line = (text) => html("p", {}, text);

/** @param {Setting} setting @returns {Step} */
export function contactStep({ profile, status: first }) {
  let status = first;
  const picture = placementPicture();
  const traces = electrodeTraces(profile, status.sensor.channels);
  const verdict = html("p", { role: "status" });
  const turnRound = () =>
    request("PUT", "wearer", { ...status.wearer, counts_towards_thumb: !status.wearer.counts_towards_thumb });
  const isRing = status.sensor.channels > 2;
  return {
    element: html(
      "div",
      { class: "cards" },
      card(
        "Check the contact",
        line(
          isRing
            ? "Put the electrodes round the thickest part of the forearm. With the palm down, electrode 1 goes on top."
            : "Put electrode 1 on the muscles that open the hand, on top of the forearm, and any second one on those that close it, underneath.",
        ),
        picture.element,
        verdict,
        quiet(
          "Each trace should be thin at rest, and swell with a contraction. Tap an electrode on the arm to find its trace.",
        ),
        isRing && row(button("The numbers run the other way", turnRound)),
      ),
      card("Electrodes", traces.element),
    ),
    update(frame) {
      status = frame.status;
      const failed = status.electrodes.filter((each) => each.failed).map((each) => each.number);
      const isChecked = status.sensor.connected && status.electrodes.every((each) => each.health !== "not yet checked");
      picture.show(status, failed);
      traces.show(frame);
      verdict.className = failed.length || !isChecked ? "flag" : "counted";
      say(
        verdict,
        !status.sensor.connected
          ? `The sensor: ${status.sensor.link}.`
          : failed.length
            ? `Reseat electrode ${failed[0]}, which is ${placeOf(failed[0], status)}.`
            : isChecked
              ? "No electrode shows bad contact."
              : "Checking. Relax for a moment.",
      );
    },
  };
}

/** @param {Setting} setting @returns {Step} */
export function controlStep({ profile, limb, status, choices }) {
  const offered = WAYS_OF_CONTROL.filter(
    ({ kind }) => kind === "sites" || (status.sensor.channels > 2 && (kind === "motions" || limb.length > 1)),
  );
  const chosen = offered.find(({ kind }) => kind === (choices.kind ?? profile.usual_kind)) ?? offered[0];
  const kinds = html(
    "fieldset",
    {},
    html("legend", {}, "Way of control"),
    ...offered.map((each) => radio("control", each.kind, each, each === chosen)),
  );
  const motions = html("div", { class: "choices" });
  const offer = () => {
    const usual = profile.usual_motions[ticked(kinds)[0]];
    const wanted = (ticked(kinds)[0] === choices.kind && choices.motions) || usual;
    const others = ticked(kinds)[0] === "motions" ? profile.known_motions : [];
    const labels = new Set([...usual, ...others]);
    fill(motions, ...[...labels].map((label) => tick(label, wanted.includes(label), spoken(label))));
  };
  offer();
  return {
    element: card(
      "How will the limb be controlled?",
      set(kinds, { change: offer }),
      html("fieldset", {}, html("legend", {}, "Motions"), motions),
      quiet("Start with few. More can be added later, in Calibrate."),
    ),
    leave() {
      if (ticked(motions).every((label) => label === "idle")) throw new Error("Tick at least one motion.");
      Object.assign(choices, { kind: ticked(kinds)[0], motions: ticked(motions) });
    },
  };
}

/** @param {Setting} setting @returns {Step} */
export function calibrationStep({ access, choices }) {
  const hold = holdBox();
  const start = () => begin("calibration", { ...choices, basis: "new_wearer", hold_s: hold.read() });
  return withOutcome(
    card(
      "Calibrate",
      line(
        "The screen shows each motion in turn. When it says Now, the wearer makes that motion with a comfortable effort, and holds it.",
      ),
      line("The limb is held still, and you can pause at any time. Nothing changes until you accept the result."),
      field("Seconds to hold", hold.element),
      row(button("Start", start, { class: "primary" })),
    ),
    access,
  );
}

/** @param {Setting} setting @returns {Step} */
export function tryStep({ status }) {
  const motion = motionCard();
  const stopped = html("p", { class: "flag" }, "The limb is stopped. Press Arm.");
  const tuning = status.two_site && new Tuning();
  const sites = tuning && sitesCard(tuning);
  return {
    element: html(
      "div",
      { class: "cards" },
      set(motion.element, {}, stopped),
      sites?.element ??
        card(
          "Try it",
          line("Have the wearer relax, and then make each motion gently and firmly."),
          line("Then have them move the whole arm about. The limb should keep still."),
          quiet("If a motion comes out wrong, go back and calibrate again. Speeds are set later, in Tune."),
        ),
    ),
    update(frame) {
      tuning?.follow(frame.status.tuning_revision);
      sites?.update(frame);
      motion.update(frame);
      stopped.hidden = frame.status.state !== "stopped";
    },
  };
}

/** @param {Setting} setting @returns {Step} */
export const doneStep = ({ access }) => ({
  element: html(
    "div",
    { class: "cards" },
    card(
      "The fitting is done",
      line("Show the wearer Stop, and how to check in after putting the electrodes on again."),
      row(
        linkButton("Go to Live", "#live", { class: "button primary" }),
        linkButton("Fitting report", "#usage"),
        linkButton("Download a backup", "/api/backup", { download: true }),
      ),
    ),
    pairingCard(access),
  ),
});
