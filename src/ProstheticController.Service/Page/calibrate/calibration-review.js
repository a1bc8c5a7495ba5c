// A calibration that waits to be accepted: how each motion did, and what to try.

import { begin, cancel } from "../exercise/own-exercise.js";
import { post } from "../shared/api.js";
import { askingButton, button, card, field, html, linkButton, pressOnEnter, quiet, row, terms } from "../shared/dom.js";
import { figure, sentence, spoken } from "../shared/words.js";

/** @import { Access, CalibrationReview, ExerciseView, MotionReview } from "../shared/api-types.js" */

const GOOD_SCORE = 85;

/** @type {Record<string, string>} */
const FINDINGS = { late: "Late", weak: "Weak", unsteady: "Unsteady", alike: "Too like another" };

/** @param {string[]} labels */
const listed = (labels) => labels.map((label) => spoken(label).toLowerCase()).join(", ");

/** Rest and one motion must stay. @type {(label: string, motions: MotionReview[]) => boolean} */
const canDrop = (label, motions) => label !== "rest" && motions.length > 2;

/** @param {MotionReview[]} motions */
function verdictOn(motions) {
  const poor = motions.filter((motion) => motion.record_again).map((motion) => motion.label);
  if (poor.length > 0)
    return html(
      "p",
      { class: "flag" },
      `Record again${poor.every((label) => canDrop(label, motions)) ? ", or drop" : ""}: ${listed(poor)}.`,
    );
  return motions.every((motion) => motion.score >= GOOD_SCORE)
    ? html("p", {}, "Every motion is told apart well.")
    : html("p", {}, "This is good enough to use. The tips below can make it better.");
}

/** @type {(motion: MotionReview, box: HTMLElement, mayGo: boolean) => HTMLElement} */
function entry({ label, score, confused_with, record_again, tips }, box, mayGo) {
  const drop = () => post("calibration/drop", { motions: [label] });
  const share = `${figure(score, 0, "%")} right${confused_with === null ? "" : `, at times taken for ${listed([confused_with])}`}`;
  return html(
    "li",
    {},
    html(
      "div",
      { class: "entry" },
      html(
        "p",
        {},
        html("strong", {}, spoken(label)),
        html("br"),
        html("span", { class: record_again ? "flag" : "quiet" }, share),
      ),
      html(
        "div",
        { class: "actions" },
        html("label", { class: "choice" }, box, "Again"),
        mayGo && askingButton("Drop", { yes: "Yes, drop it" }, drop, { "aria-label": `Drop ${spoken(label)}` }),
      ),
    ),
    ...(tips ?? []).map(({ finding, advice }) =>
      html("p", { class: "tip" }, html("strong", {}, `${FINDINGS[finding]}. `), `${sentence(advice)}.`),
    ),
  );
}

/** @param {CalibrationReview} review @param {boolean} isPartial The new profile keeps motions that were not recorded. */
function findings({ score, current_score, is_worse, motions, lost_motions }, isPartial) {
  const boxes = motions.map(({ label, record_again }) =>
    html("input", {
      type: "checkbox",
      value: label,
      checked: record_again,
      "aria-label": `Record ${spoken(label)} again`,
    }),
  );
  const again = button("Record the ticked motions again", () =>
    begin("calibration/repeat", { motions: boxes.filter((box) => box.checked).map((box) => box.value) }),
  );
  const current = current_score === null ? [] : [["Profile in use", figure(current_score, 1, "%")]];
  return [
    terms("figures", [[isPartial ? "The motions recorded" : "New profile", figure(score, 1, "%")], ...current]),
    quiet("Right decisions, on repetitions that the profile had not seen. Wearers at home average about 80 %."),
    lost_motions &&
      html(
        "p",
        { class: "flag" },
        `The new profile lacks ${listed(lost_motions)}. Fewer motions are easier to tell apart, so it is not compared with the one in use.`,
      ),
    is_worse && html("p", { class: "flag" }, "The profile in use does better than the new one."),
    verdictOn(motions),
    html(
      "ul",
      { class: "list" },
      ...motions.map((motion, at) => entry(motion, boxes[at], canDrop(motion.label, motions))),
    ),
    row(again),
  ];
}

/** @param {ExerciseView} exercise @param {Access} access */
export function reviewCard(exercise, access) {
  const { id, plan, review, messages } = exercise;
  const name = html("input", { type: "text", maxlength: 80, placeholder: "Today's date" });
  const accept = button("Accept", () => post(`calibration/accept?id=${id}`, { name: name.value.trim() || null }), {
    class: "primary",
  });
  pressOnEnter(name, accept);
  return card(
    "Review",
    quiet("Nothing has changed yet."),
    ...messages.map((text) => html("p", { class: "note" }, sentence(text))),
    ...(review ? [...findings(review, plan?.basis === "build_on"), field("Name", name)] : []),
    row(
      review !== null && accept,
      askingButton("Discard", { yes: "Yes, discard it" }, () => cancel(exercise)),
      access.role === "prosthetist" &&
        linkButton("Download recordings", "/api/calibration/recordings", { download: true }),
    ),
  );
}
