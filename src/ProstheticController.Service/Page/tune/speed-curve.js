// One joint's speed against intent, with the wearer's signal on it.

import { html, polyline, say, set, svg } from "../shared/dom.js";
import { JOINTS } from "../shared/limb.js";
import { endsOf } from "../shared/words.js";

/** @import { JointView } from "../shared/api-types.js" */

const [HALF_WIDTH, HEIGHT] = [140, 110];

/** @param {string} name */
export function speedCurve(name) {
  const deadZone = svg("rect", { y: -HEIGHT, height: HEIGHT, class: "shade" });
  const line = svg("path", { class: "line" });
  const needle = svg("path", { class: "dashed" });
  const dot = svg("circle", { r: 6, class: "dot" });
  const top = svg("text", { y: -HEIGHT - 5 });
  const speed = html("output", { "aria-label": "Speed now", "aria-live": "off" });
  const intent = html("span");
  const element = html(
    "div",
    {},
    svg(
      "svg",
      { viewBox: "-150 -128 300 148", class: "curve", role: "img", "aria-label": "Speed against intent" },
      deadZone,
      svg("rect", { x: -HALF_WIDTH, y: -HEIGHT, width: 2 * HALF_WIDTH, height: HEIGHT, class: "grid" }),
      top,
      svg("text", { x: -120, y: 15 }, `← ${endsOf(name)[0]}`),
      svg("text", { y: 15 }, "Below threshold"),
      svg("text", { x: 118, y: 15 }, `${endsOf(name)[1]} →`),
      line,
      needle,
      dot,
    ),
    html("p", { class: "quiet centred" }, "Intent ", intent, " · speed ", speed, " ranges/s"),
  );

  /** @type {(settings: Record<string, number>, joint: JointView) => void} */
  const show = (settings, joint) => {
    const limit = settings.max_speed;
    const [falling, rising] = JOINTS[name].ways.map((way) => ({
      gain: settings[`${way}_gain`] ?? settings.gain,
      threshold: settings[`${way}_threshold`] ?? settings.threshold,
    }));
    const tallest = Math.max(1.5, Math.ceil(2 * Math.min(Math.max(falling.gain, rising.gain), limit)) / 2);
    /** @param {number} x */
    const y = (x) => {
      const { gain, threshold } = x < 0 ? falling : rising;
      return (-HEIGHT * Math.min(limit, (gain * Math.max(0, Math.abs(x) - threshold)) / (1 - threshold))) / tallest;
    };
    set(deadZone, { x: -falling.threshold * HALF_WIDTH, width: (falling.threshold + rising.threshold) * HALF_WIDTH });
    set(line, { d: polyline(Array.from({ length: 201 }, (_, at) => [(at / 100 - 1) * HALF_WIDTH, y(at / 100 - 1)])) });
    set(needle, {
      d: polyline([
        [joint.intent * HALF_WIDTH, 0],
        [joint.intent * HALF_WIDTH, -HEIGHT],
      ]),
    });
    set(dot, { cx: joint.intent * HALF_WIDTH, cy: (-HEIGHT * Math.min(tallest, Math.abs(joint.velocity))) / tallest });
    say(top, `${tallest} ranges/s`);
    say(intent, joint.intent.toFixed(2));
    say(speed, Math.abs(joint.velocity).toFixed(2));
  };
  return { element, show };
}
