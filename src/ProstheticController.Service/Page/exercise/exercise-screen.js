// What the wearer looks at during a calibration or a test: a cue with its picture and countdown, or the Fitts field.

import { post } from "../shared/api.js";
import { button, html, row, say, set } from "../shared/dom.js";
import { liveArena } from "../shared/drawings/fitts-field.js";
import { handPicture, poseAt, poseNow, poseOf } from "../shared/drawings/hand-picture.js";
import { POSITIONS, sentence, spoken } from "../shared/words.js";
import { effortMeter } from "./effort-meter.js";
import { begin, cancel, followOwn, isUnderWay } from "./own-exercise.js";
import { posturePicture } from "./posture-picture.js";

/** @import { Access, ExerciseView, LiftDisplay, Prompt } from "../shared/api-types.js" */
/** @import { View } from "../shared/view.js" */

const HINTS = new Map([
  ["rest", "Let the arm and hand go loose."],
  ["idle", "Move the arm about as in daily life: reach, walk, type or lift a phone. Ask the limb for nothing."],
  ["maximal_effort", "Tense the whole forearm as hard as is comfortable."],
  ["hand_close", "Make a fist."],
  ["hand_open", "Spread the fingers."],
  ["wrist_flexion", "Bend the wrist towards the palm."],
  ["wrist_extension", "Bend the wrist back."],
  ["pronation", "Turn the palm down."],
  ["supination", "Turn the palm up."],
  ["radial_deviation", "Tilt the hand towards the thumb."],
  ["ulnar_deviation", "Tilt the hand towards the little finger."],
  ["power_grip", "Close the whole hand."],
  ["chuck_grip", "Press the thumb to two fingers."],
  ["pinch_grip", "Press the thumb to the index finger."],
  ["key_grip", "Press the thumb to the side of the index finger."],
]);
/** @type {Record<string, { word: string, hint: string }>} */
const STRENGTHS = {
  gentle: { word: "gently", hint: "Use about half your usual effort." },
  strong: { word: "strongly", hint: "Use as much effort as is comfortable." },
};

const LIFT_ORDERS = {
  open: "Relax",
  close: "Close the hand on it gently, and relax",
  slips: "It slips: tighten a little",
  lifted: "Lifted",
  broken: "It broke",
  timed_out: "Out of time",
};

/** @param {LiftDisplay} lift */
const poseLifting = ({ closure, object }) => ({ ...poseAt({ hand: closure }), object });

/** What the wearer must put right before the cues go on. @param {ExerciseView} exercise */
const awaited = ({ phase, messages }) => (phase === "running" ? messages.map(sentence).join(" ") : "");

/** @param {ExerciseView} exercise */
function orderFor(exercise) {
  const { phase, prompt, plan, fitts, posture } = exercise;
  if (phase === "fitting") return "Well done. Fitting…";
  if (exercise.kind === "grip") return "The hand shows the grip slowly. Keep it clear of things";
  if (exercise.lift) return LIFT_ORDERS[exercise.lift.stage];
  if (exercise.paused) return "Paused. Next comes";
  if (posture)
    return posture.target
      ? posture.dwelt === null
        ? "Bring each mark into its band"
        : "There: relax, and stay"
      : "Relax";
  if (awaited(exercise)) return "Waiting for good contact";
  if (fitts)
    return fitts.target ? (fitts.dwelt === null ? "Bring the dot into the circle" : "Inside: stay there") : "Relax";
  if (prompt.changes_position) return "Move your arm, and relax it there";
  if (!prompt.now) return "Relax. Next comes";
  if (prompt.label === "rest" || prompt.label === "idle") return "Now";
  if (plan?.kind === "guided") return "Now follow the limb";
  return prompt.effort !== null
    ? "Now, as hard as the bar shows"
    : prompt.once
      ? "Now, once, and then relax"
      : "Now, and hold it";
}

/** What is asked for, in a few large words. @param {Prompt} prompt */
function titleOf({ label, position, changes_position, strength }) {
  if (changes_position) return spoken(`arm ${position}`);
  return spoken(label) + (strength ? `, ${STRENGTHS[strength].word}` : "");
}

/** @param {Prompt} prompt */
function hintFor({ label, position, changes_position, strength }) {
  if (changes_position) return POSITIONS.get(position ?? "") ?? "";
  return [
    ...label.split("+").map((part) => HINTS.get(part)),
    strength && STRENGTHS[strength].hint,
    position && `Keep the arm ${spoken(position).toLowerCase()}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** While the wearer waits, the picture shows the coming motion over and over. @param {Prompt} prompt */
function pictured({ label, now, seconds, seconds_left, effort }) {
  const stages = label.split(">");
  const since = seconds - seconds_left;
  const stage = stages[Math.floor(since * stages.length) % stages.length];
  return poseOf(stage, effort ?? (now || stages.length > 1 ? 1 : Math.min(1, 1.5 * (since % 1))));
}

/** @param {Access} access @returns {View} */
export function exerciseScreen(access) {
  const order = html("p", { class: "order" });
  const motion = html("p", { class: "motion" });
  const trouble = html("p", { class: "flag", hidden: true });
  const hint = html("p", { class: "quiet" });
  const hand = handPicture();
  const field = html("div");
  const effort = html("progress", { class: "effort", "aria-label": "Effort" });
  const bar = html("label", { class: "field" }, "Relaxed", effort, "Firm");
  const made = effortMeter();
  const postures = posturePicture();
  /** @type {ExerciseView} */
  let shown;
  const pause = button("Pause", () =>
    shown.paused ? begin(`exercise/resume?id=${shown.id}`) : post(`exercise/pause?id=${shown.id}`),
  );
  const end = button("Cancel", () => cancel(shown));
  const whose = html("p", { class: "quiet" }, "This is the prosthetist's test. To get out of it, press Stop.");
  const countdown = html("p", { class: "countdown", role: "timer" });
  const progress = html("progress", { "aria-label": "Progress" });
  const element = html(
    "section",
    { class: "card stage", "aria-label": "Cue", tabindex: -1, hidden: true },
    html("div", { "aria-live": "assertive" }, order, motion, trouble),
    hint,
    html("div", { class: "scene" }, hand.element, field, postures.element),
    bar,
    made.element,
    countdown,
    html("label", { class: "field quiet" }, "Done", progress),
    row(pause, end, whose),
  );
  /** @type {ReturnType<typeof liveArena> | undefined} */
  let arena;

  return {
    element,
    update({ status, levels }) {
      const { exercise } = status;
      followOwn(status);
      const isStarting = element.hidden && isUnderWay(status);
      element.hidden = !isUnderWay(status);
      document.body.toggleAttribute("data-cueing", !element.hidden);
      if (isStarting) {
        made.reset();
        requestAnimationFrame(() => element.scrollIntoView());
      }
      if (!exercise?.fitts || element.hidden) {
        arena = undefined;
        field.replaceChildren();
      }
      if (!exercise || element.hidden) return;

      const { prompt, fitts, posture, lift } = exercise;
      const isRunning = exercise.phase === "running";
      const showsGrip = exercise.kind === "grip";
      const cues = isRunning && !showsGrip && !fitts && !posture && !lift && !awaited(exercise);
      const isPaused = exercise.paused;
      shown = exercise;
      end.hidden = exercise.is_test && access.role === "wearer";
      whose.hidden = !end.hidden;
      say(pause, isPaused ? "Go on" : "Pause");
      pause.hidden = !isRunning || exercise.kind !== "calibration" || exercise.plan?.kind === "guided";
      made.element.hidden = !cues;
      made.show(levels);
      postures.show(posture, status);
      element.dataset.now = String(prompt.now && isRunning);
      say(order, orderFor(exercise));
      say(trouble, awaited(exercise));
      trouble.hidden = !awaited(exercise);
      say(motion, cues ? titleOf(prompt) : "");
      say(hint, cues ? hintFor(prompt) : lift ? `Lifted: ${lift.lifted}` : "");
      say(
        countdown,
        isRunning && !isPaused && !showsGrip && (!lift || prompt.now)
          ? `${Math.max(1, Math.ceil(prompt.seconds_left))}`
          : "",
      );
      set(effort, { value: prompt.effort ?? 0 });
      bar.hidden = !cues || exercise.plan?.kind !== "ramps" || prompt.label === "idle";
      set(progress, { value: exercise.progress });
      hand.element.toggleAttribute("hidden", !showsGrip && !lift && (!cues || prompt.changes_position));
      if (lift) hand.show(poseLifting(lift), lift.touches ? "The drawn hand, on the object" : "The drawn hand");
      else hand.show(showsGrip ? poseNow(status) : pictured(prompt), spoken(showsGrip ? status.grip : prompt.label));
      if (fitts) {
        arena ??= liveArena(fitts.joints);
        if (!arena.element.isConnected) field.append(arena.element);
        arena.show(fitts);
      }
    },
  };
}
