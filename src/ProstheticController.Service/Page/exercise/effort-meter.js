// How hard the muscles are working, while the wearer follows cues.

import { html, set } from "../shared/dom.js";

/** Until a firmer contraction has been seen, the bar is full at this many times the resting level. */
const LEAST_SPAN = 3;

export function effortMeter() {
  const bar = html("progress", { "aria-label": "Your effort now" });
  let [level, quietest, firmest] = [0, Infinity, 0];
  return {
    element: html("label", { class: "field quiet" }, "Effort", bar),
    reset() {
      [level, quietest, firmest] = [0, Infinity, 0];
    },

    /** It needs no calibration, since it runs from the least to the most that it has seen. @param {number[]} levels */
    show(levels) {
      const now = levels.reduce((sum, each) => sum + each, 0);
      level = level === 0 ? now : level + 0.4 * (now - level);
      if (level === 0) return;
      quietest = Math.min(quietest * 1.002, level);
      firmest = Math.max(firmest, level, LEAST_SPAN * quietest);
      set(bar, { value: (level - quietest) / (firmest - quietest) });
    },
  };
}
