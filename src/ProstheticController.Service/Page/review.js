// A calibration that waits to be accepted: how each motion did, and what to record again.

import { post, request } from "./api.js";
import { button, card, field, html, quiet, row, table } from "./dom.js";
import { figure, sentence, spoken } from "./words.js";

/** @import { Access, Exercise, Review } from "./types.js" */

/** @param {Review} review */
function findings({ score, current_score, is_worse, motions }) {
  const boxes = motions.map(({ label, record_again }) =>
    html("input", {
      type: "checkbox",
      value: label,
      checked: record_again,
      "aria-label": `Record ${spoken(label)} again`,
    }),
  );
  const weak = motions.filter((motion) => motion.record_again).map((motion) => spoken(motion.label));
  const again = button("Record the ticked motions again", () =>
    post("calibration/repeat", { motions: boxes.filter((box) => box.checked).map((box) => box.value) }),
  );
  return [
    html(
      "dl",
      { class: "figures" },
      html("div", {}, html("dt", {}, "New profile"), html("dd", {}, figure(score, 1, "%"))),
      html("div", {}, html("dt", {}, "Profile in use"), html("dd", {}, figure(current_score, 1, "%"))),
    ),
    quiet("Right decisions, on repetitions that the profile had not seen."),
    is_worse && html("p", { class: "flag" }, "The profile in use does better than the new one."),
    weak.length
      ? html("p", { class: "flag" }, `Record again, more distinctly: ${weak.join(", ")}.`)
      : html("p", {}, "Every motion is told apart well."),
    table(
      ["Motion", "Right", "Taken for", "Again"],
      motions.map((motion, at) => [
        spoken(motion.label),
        html("span", { class: motion.record_again ? "flag" : "" }, figure(motion.score, 0, "%").replace(" ", "\u00a0")),
        motion.confused_with === null ? "" : spoken(motion.confused_with),
        html("label", { class: "choice" }, boxes[at]),
      ]),
    ),
    row(again),
  ];
}

/** @param {Exercise} exercise @param {Access} access */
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
        html("a", { class: "button", href: "/api/calibration/recordings", download: true }, "Download recordings"),
    ),
  );
}
