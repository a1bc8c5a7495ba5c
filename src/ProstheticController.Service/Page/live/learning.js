// What the controller has learnt during wear, and the press that forgets it.

import { postOnProfile } from "../shared/api.js";
import { button, card, fill, html, quiet, row, terms, whenChanged } from "../shared/dom.js";
import { toast } from "../shared/toast.js";
import { sentence, spoken } from "../shared/words.js";

/** @import { FitView, LearningView } from "../shared/api-types.js" */
/** @import { Status } from "../shared/view.js" */

/** @param {FitView} fit */
function placementOf({ upside_down, turn_electrodes }) {
  if (upside_down) return "Upside down";
  const turn = Math.round(Math.abs(turn_electrodes));
  return turn === 0 ? "No sign that it has moved" : `Turned by about ${turn} electrode${turn === 1 ? "" : "s"}`;
}

/** @param {LearningView} learning @param {FitView} fit */
function detailsOf(learning, fit) {
  const facts = [
    ["Learning", sentence(learning.state) + (learning.reason && `, because ${learning.reason}`)],
    ["Band", placementOf(fit)],
    ["Goes by", learning.in_use ? "The calibration, adjusted to the contractions below" : "The calibration alone"],
    ...(learning.in_doubt.length > 0
      ? [["Not yet sure of", `${learning.in_doubt.map(spoken).join(", ")}. Keep trying, or check in.`]]
      : []),
  ];
  const counts = Object.entries(learning.contractions).map(([label, count]) => [spoken(label), `${count}`]);
  const hasAny = Object.values(learning.contractions).some((count) => count > 0);
  return [
    terms("facts", facts),
    html("h3", {}, "Contractions learnt from"),
    hasAny ? terms("figures", counts) : html("p", {}, "None yet. It learns as the limb is used."),
  ];
}

export function learningCard() {
  const details = html("div");
  const forget = async () => {
    await postOnProfile("forget");
    toast("Forgotten. The limb goes by the calibration alone, and judges the fit anew.");
  };
  const element = card(
    "Learning during wear",
    details,
    quiet("Has the limb got worse by itself? Forgetting goes back to the calibration, which is never changed."),
    row(button("Forget what was learnt", forget)),
  );
  /** @type {() => HTMLElement[]} */
  let content = () => [];
  const follow = whenChanged(() => fill(details, ...content()));
  return {
    element,
    /** @param {Status} status */
    show({ learning, fit }) {
      element.hidden = !learning;
      content = () => (learning && fit ? detailsOf(learning, fit) : []);
      follow([learning, fit]);
    },
  };
}
