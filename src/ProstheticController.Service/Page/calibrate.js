// Chooses what to calibrate, and shows how it went.

import { post } from "./api.js";
import { button, card, field, fill, html, quiet, row, whenChanged } from "./dom.js";
import { reviewCard } from "./review.js";
import { sentence, spoken } from "./words.js";

/** @import { Access, Exercise, Profile, View } from "./types.js" */

/** Ordinary activity, with the pause before it. */
const IDLE_S = 17;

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
    help: "Follow a rising and falling bar with your effort.",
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
const COMBINED = [
  "wrist_flexion+pronation",
  "wrist_flexion+supination",
  "wrist_extension+pronation",
  "wrist_extension+supination",
];

/** @param {Profile} profile */
function planCard(profile) {
  const motions = html("div", { class: "choices" });
  const others = html("div", { class: "choices" });
  const repetitions = html("input", { type: "number", min: 2, max: 20 });
  const hold = html("input", { type: "number", min: 1.5, max: 10, step: 0.5, value: 3 });
  const own = html("input", {
    type: "text",
    maxlength: 80,
    "aria-label": "A motion of your own",
    placeholder: "A motion of your own",
  });
  const length = quiet("");
  let kind = profile.usual_kind;

  /** @type {(label: string, checked: boolean) => HTMLElement} */
  const tick = (label, checked) =>
    html("label", { class: "choice" }, html("input", { type: "checkbox", value: label, checked }), spoken(label));
  const ticked = () =>
    [...motions.querySelectorAll("input"), ...others.querySelectorAll("input")]
      .filter((box) => box.checked)
      .map((box) => box.value);
  const estimate = () => {
    const eachS =
      (kind === "ramps" ? 4 : 1) * hold.valueAsNumber + (kind === "guided" ? 3 : Math.min(2, hold.valueAsNumber));
    const cued = ticked().filter((label) => label !== "idle");
    const totalS = (cued.length + 1) * repetitions.valueAsNumber * eachS + (ticked().includes("idle") ? IDLE_S : 0);
    length.textContent = Number.isNaN(totalS)
      ? ""
      : `About ${totalS < 90 ? `${Math.round(totalS)} s` : `${Math.round(totalS / 60)} min`}, with rest. The limb ${kind === "guided" ? "leads" : "is held still"}.`;
  };
  /** @param {string} chosen */
  const choose = (chosen) => {
    kind = chosen;
    const usual = profile.usual_motions[kind];
    const offered =
      kind === "whole" ? [] : [...profile.known_motions, ...COMBINED].filter((label) => !usual.includes(label));
    fill(motions, ...usual.map((label) => tick(label, true)));
    fill(others, ...offered.map((label) => tick(label, false)));
    repetitions.value = `${KINDS.find((each) => each.kind === kind)?.repetitions}`;
    estimate();
  };
  const add = () => {
    if (own.value.trim()) motions.append(tick(own.value.trim(), true));
    own.value = "";
    estimate();
  };
  const start = () =>
    post("calibration", {
      kind,
      motions: ticked(),
      repetitions: Number(repetitions.value),
      hold_s: Number(hold.value),
    });

  choose(kind);
  return html(
    "div",
    { class: "cards", change: estimate },
    card(
      "Calibrate",
      html(
        "fieldset",
        {},
        html("legend", {}, "How"),
        ...KINDS.map((each) =>
          html(
            "label",
            { class: "choice" },
            html("input", {
              type: "radio",
              name: "kind",
              checked: each.kind === kind,
              change: () => choose(each.kind),
            }),
            html("p", {}, each.title, html("small", {}, each.help)),
          ),
        ),
      ),
      length,
      row(button("Start", start, { class: "primary" })),
    ),
    card(
      "What to record",
      motions,
      html("details", {}, html("summary", {}, "More motions"), others, row(own, button("Add", add))),
      field("Repetitions", repetitions),
      field("Seconds to hold", hold),
    ),
  );
}

/** @type {(profile: Profile, access: Access) => View} */
export function calibrateView(profile, access) {
  const plan = planCard(profile);
  const outcome = html("div");
  /** @type {Exercise | null} */
  let latest = null;
  const follow = whenChanged(() => {
    const waiting = latest?.phase === "review" ? latest : null;
    plan.hidden = waiting !== null;
    outcome.hidden = !waiting && !latest?.messages.length;
    fill(
      outcome,
      waiting
        ? reviewCard(waiting, access)
        : card(
            latest?.phase === "aborted" ? "Ended early" : "Result",
            ...(latest?.messages ?? []).map((text) => html("p", { role: "status" }, sentence(text))),
          ),
    );
  });
  return {
    element: html("div", { class: "stack" }, outcome, plan),
    update({ status }) {
      latest = status.exercise?.kind === "calibration" ? status.exercise : null;
      follow([latest?.phase, latest?.messages, latest?.review]);
    },
  };
}
