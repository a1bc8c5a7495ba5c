// Chooses what to calibrate.

import { begin } from "../exercise/own-exercise.js";
import { button, card, field, fill, html, pressOnEnter, quiet, radio, row, set, tick, ticked } from "../shared/dom.js";
import { lackedFor } from "../shared/limb.js";
import { numberBox } from "../shared/number-box.js";
import { duration, POSITIONS, spoken } from "../shared/words.js";

/** @import { Limb } from "../shared/limb.js" */
/** @import { Profile } from "../shared/view.js" */

/** Ordinary activity, with the pause before it. */
const IDLE_S = 17;

/** What a change of arm position adds to a pause. */
const MOVE_S = 4;

const KINDS = [
  {
    kind: "motions",
    title: "One motion at a time",
    help: "Hold each motion when its picture comes up.",
    repetitions: 3,
  },
  {
    kind: "ramps",
    title: "Several joints at once",
    titleForOneJoint: "Rising and falling effort",
    help: "Follow a rising and falling bar with your effort.",
    repetitions: 2,
  },
  {
    kind: "sites",
    title: "Two-site control",
    help: "One muscle opens and another closes. Tick a single motion for control from one site.",
    repetitions: 2,
  },
  { kind: "whole", title: "Whole motions", help: "Rest, maximal effort, and then each sign or flick.", repetitions: 3 },
  {
    kind: "guided",
    title: "Follow the limb",
    help: "The limb moves by itself, and the hand opens. A good result is taken without asking.",
    repetitions: 2,
  },
];
const BASES = [
  {
    basis: "build_on",
    title: "Build on the profile in use",
    help: "It keeps what it has learnt, and any motion that you untick.",
  },
  {
    basis: "afresh",
    title: "Start afresh",
    help: "Forget the earlier calibrations, and any motion that you untick.",
  },
  {
    basis: "new_wearer",
    title: "From nothing",
    help: "Forget also a trained network and whole motions. The tuning stays, so for another person start a new wearer in Profiles.",
  },
];
const COMBINED = [
  "wrist_flexion+pronation",
  "wrist_flexion+supination",
  "wrist_extension+pronation",
  "wrist_extension+supination",
];

export const holdBox = () => numberBox({ name: "Seconds to hold", min: 1.5, max: 10, step: 0.5 }, 3);

/** @type {(value: string, checked: boolean) => HTMLElement} */
const tickFor = (value, checked) => tick(value, checked, spoken(value));

/** @type {(group: HTMLElement, value: string) => void} */
function pick(group, value) {
  for (const input of group.querySelectorAll("input")) input.checked = input.value === value;
}

/** The card that says how to calibrate, and the one that says what to record. @param {Profile} profile @param {Limb} limb */
export function planCards(profile, limb) {
  /** Where two-site control is what suits the sensor, it is offered first. @type {(each: { kind: string }) => number} */
  const rank = ({ kind }) => Number(kind === "sites" && kind === profile.usual_kind);
  const offeredKinds = KINDS.toSorted((a, b) => rank(b) - rank(a)).map((each) =>
    limb.length === 1 ? { ...each, title: each.titleForOneJoint ?? each.title } : each,
  );
  const combined = COMBINED.filter((label) => lackedFor(limb, label).length === 0);
  const kinds = html(
    "fieldset",
    {},
    html("legend", {}, "How"),
    ...offeredKinds.map((each) => radio("kind", each.kind, each)),
  );
  const bases = html("fieldset");
  const motions = html("div", { class: "choices" });
  const others = html("div", { class: "choices" });
  const positions = html(
    "fieldset",
    {},
    html("legend", {}, "Arm positions"),
    quiet("Tick several if the limb does worse when the arm is held differently."),
    html("div", { class: "choices" }, ...[...POSITIONS.keys()].map((position) => tickFor(position, false))),
  );
  const efforts = html(
    "fieldset",
    {},
    html("legend", {}, "Effort"),
    tick("both", false, "Each motion gently, and then strongly"),
  );
  const repetitions = numberBox({ name: "Repetitions", min: 1, max: 20, step: 1, isWhole: true });
  const hold = holdBox();
  const own = html("input", {
    type: "text",
    maxlength: 80,
    "aria-label": "A motion of your own",
    placeholder: "A motion of your own",
  });
  const length = quiet("");

  const kind = () => ticked(kinds)[0];
  const estimate = () => {
    const eachS = (kind() === "ramps" ? 4 : 1) * hold.peek() + (kind() === "guided" ? 3 : Math.min(2, hold.peek()));
    const labels = ticked(motions, others);
    const cues = 1 + labels.filter((label) => label !== "idle").length * (1 + ticked(efforts).length);
    const places = ticked(positions).length;
    const totalS =
      cues * repetitions.peek() * Math.max(1, places) * eachS +
      places * MOVE_S +
      (labels.includes("idle") ? IDLE_S : 0);
    length.textContent = Number.isNaN(totalS)
      ? ""
      : `About ${duration(totalS)}, with rest. The limb ${kind() === "guided" ? "leads" : "is held still"}.`;
  };
  const suggestRepetitions = () => {
    const usual = KINDS.find((each) => each.kind === kind())?.repetitions;
    repetitions.show(ticked(positions).length > 1 ? 1 : ticked(efforts).length ? 2 : (usual ?? 3));
  };
  const offerBases = () => {
    const canBuildOn = profile.own_motions.length > 0 && (kind() === "motions" || kind() === "guided");
    const offered = BASES.slice(canBuildOn ? 0 : 1);
    const basis = ticked(bases)[0] === "new_wearer" ? "new_wearer" : offered[0].basis;
    fill(bases, html("legend", {}, "From what"), ...offered.map((each) => radio("basis", each.basis, each)));
    pick(bases, basis);
    bases.hidden = kind() === "whole" || profile.deviations.length === 0;
  };
  const followKind = () => {
    const usual = profile.usual_motions[kind()];
    const offered =
      kind() === "whole" ? [] : [...profile.known_motions, ...combined].filter((label) => !usual.includes(label));
    fill(motions, ...usual.map((label) => tickFor(label, true)));
    fill(others, ...offered.map((label) => tickFor(label, false)));
    positions.hidden = !["motions", "ramps", "sites"].includes(kind());
    efforts.hidden = kind() !== "motions";
    offerBases();
    suggestRepetitions();
  };
  const add = () => {
    if (own.value.trim()) motions.append(tickFor(own.value.trim(), true));
    own.value = "";
    estimate();
  };
  const start = () =>
    begin("calibration", {
      kind: kind(),
      basis: ticked(bases)[0],
      motions: ticked(motions, others),
      positions: ticked(positions),
      varies_effort: ticked(efforts).length > 0,
      repetitions: repetitions.read(),
      hold_s: hold.read(),
    });

  const addOwn = button("Add", add);
  pressOnEnter(own, addOwn);
  kinds.addEventListener("change", followKind);
  for (const group of [positions, efforts]) group.addEventListener("change", suggestRepetitions);
  pick(kinds, profile.usual_kind);
  followKind();
  estimate();
  return [
    card("Calibrate", kinds, bases, length, row(button("Start", start, { class: "primary" }))),
    card(
      "What to record",
      motions,
      html("details", {}, html("summary", {}, "More motions"), others, row(own, addOwn)),
      positions,
      efforts,
      field("Repetitions", repetitions.element),
      field("Seconds to hold", hold.element),
    ),
  ].map((each) => set(each, { input: estimate, change: estimate }));
}
