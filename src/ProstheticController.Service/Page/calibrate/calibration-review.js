// A calibration that waits to be accepted: how each motion did, and what to try.

import { post, request } from "../shared/api.js";
import { button, card, field, html, linkButton, quiet, row, terms } from "../shared/dom.js";
import { figure, sentence, spoken } from "../shared/words.js";

/** @import { Access, CalibrationReview, ExerciseView, MotionReview } from "../shared/api-types.js" */

const GOOD_SCORE = 85;

/** @type {Record<string, string>} */
const FINDINGS = { late: "Late", weak: "Weak", unsteady: "Unsteady", alike: "Too like another" };

/** @param {string[]} labels */
const listed = (labels) => labels.map((label) => spoken(label).toLowerCase()).join(", ");

/** @param {MotionReview[]} motions */
function verdictOn(motions) {
  const poor = motions.filter((motion) => motion.record_again).map((motion) => motion.label);
  if (poor.length > 0) return html("p", { class: "flag" }, `Record again, or drop: ${listed(poor)}.`);
  return motions.every((motion) => motion.score >= GOOD_SCORE)
    ? html("p", {}, "Every motion is told apart well.")
    : html("p", {}, "This is good enough to use. The tips below can make it better.");
}

/** @type {(motion: MotionReview, box: HTMLElement, canDrop: boolean) => HTMLElement} */
function entry({ label, score, confused_with, record_again, tips }, box, canDrop) {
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
        button("Drop", drop, { "aria-label": `Drop ${spoken(label)}`, disabled: !canDrop }),
      ),
    ),
    ...(tips ?? []).map(({ finding, advice }) =>
      html("p", { class: "tip" }, html("strong", {}, `${FINDINGS[finding]}. `), `${sentence(advice)}.`),
    ),
  );
}

/** @param {CalibrationReview} review */
function findings({ score, current_score, is_worse, motions, lost_motions }) {
  const boxes = motions.map(({ label, record_again }) =>
    html("input", {
      type: "checkbox",
      value: label,
      checked: record_again,
      "aria-label": `Record ${spoken(label)} again`,
    }),
  );
  const again = button("Record the ticked motions again", () =>
    post("calibration/repeat", { motions: boxes.filter((box) => box.checked).map((box) => box.value) }),
  );
  const current = current_score === null ? [] : [["Profile in use", figure(current_score, 1, "%")]];
  return [
    terms("figures", [["New profile", figure(score, 1, "%")], ...current]),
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
      ...motions.map((motion, at) => entry(motion, boxes[at], motion.label !== "rest" && motions.length > 2)),
    ),
    row(again),
  ];
}

/** @param {ExerciseView} exercise @param {Access} access */
export function reviewCard({ review, messages }, access) {
  const name = html("input", { type: "text", maxlength: 80, placeholder: "Today's date" });
  return card(
    "Review",
    quiet("Nothing has changed yet."),
    ...messages.map((text) => html("p", { class: "note" }, sentence(text))),
    ...(review ? [...findings(review), field("Name", name)] : []),
    row(
      review !== null &&
        button("Accept", () => post("calibration/accept", { name: name.value.trim() || null }), { class: "primary" }),
      button("Discard", () => request("DELETE", "exercise")),
      access.role === "prosthetist" &&
        linkButton("Download recordings", "/api/calibration/recordings", { download: true }),
    ),
  );
}
