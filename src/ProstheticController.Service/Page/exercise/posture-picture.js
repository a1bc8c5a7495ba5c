// The drawn hand of the TAC test and of practice: the target behind it, and a track for each joint.

import { fill, html, set, svg, whenChanged } from "../shared/dom.js";
import { handPicture, poseAt } from "../shared/drawings/hand-picture.js";
import { endsOf } from "../shared/words.js";

/** @import { PostureDisplay } from "../shared/api-types.js" */
/** @import { Status } from "../shared/view.js" */

const LENGTH = 200;

/** @param {string} joint */
function track(joint) {
  const band = svg("rect", { y: -8, height: 16, rx: 3 });
  const mark = svg("circle", { r: 5.5, class: "dot" });
  const element = svg(
    "svg",
    { viewBox: `-55 -11 ${LENGTH + 110} 22`, class: "track", role: "img" },
    svg("text", { x: -30, y: 4 }, endsOf(joint)[0]),
    svg("path", { d: `M0 0H${LENGTH}`, class: "faint" }),
    svg("text", { x: LENGTH + 30, y: 4 }, endsOf(joint)[1]),
    band,
    mark,
  );

  /** @param {PostureDisplay} posture */
  const show = ({ positions, target, tolerance }) => {
    const gap = target ? target[joint] - positions[joint] : 0;
    const isInside = Math.abs(gap) <= tolerance;
    element.ariaLabel = `${joint}: ${isInside ? "in place" : endsOf(joint)[gap > 0 ? 1 : 0]}`;
    set(mark, { cx: LENGTH * positions[joint] });
    set(band, {
      x: LENGTH * ((target?.[joint] ?? 0) - tolerance),
      width: target ? 2 * LENGTH * tolerance : 0,
      class: isInside ? "target inside" : "target",
    });
  };
  return { element, show };
}

export function posturePicture() {
  const hand = handPicture();
  const list = html("div");
  const worked = html("p", { class: "quiet" });
  const element = html("div", { class: "posture", hidden: true }, hand.element, html("div", {}, list, worked));
  /** @type {string[]} */
  let joints = [];
  /** @type {ReturnType<typeof track>[]} */
  let tracks = [];
  const followJoints = whenChanged(() => {
    tracks = joints.map(track);
    fill(list, ...tracks.map((each) => each.element));
  });

  /** @type {(posture: PostureDisplay | null, status: Status) => void} */
  const show = (posture, { two_site }) => {
    element.hidden = !posture;
    if (!posture) return;
    joints = Object.keys(posture.positions);
    followJoints(joints);
    for (const each of tracks) each.show(posture);
    worked.textContent = `Reached: ${posture.reached}${two_site ? `. The sites work the ${two_site.joint}` : ""}`;
    hand.show(
      poseAt(posture.positions),
      "The drawn hand, and its target",
      true,
      posture.target && poseAt(posture.target),
    );
  };
  return { element, show };
}
