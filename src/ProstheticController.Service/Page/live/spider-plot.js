// Each electrode's level on a spoke of its own, against the patterns of the calibration.

import { polyline, set, svg } from "../shared/dom.js";

/** @import { Profile } from "../shared/view.js" */

const RADIUS = 100;

/** @param {Profile} profile @param {number} channels */
export function spiderPlot(profile, channels) {
  let most = Math.max(Number.MIN_VALUE, ...Object.values(profile.patterns).flat());
  const smoothed = new Array(channels).fill(0);
  /** @type {(channel: number, radius: number) => number[]} */
  const at = (channel, radius) => [
    radius * Math.sin((2 * Math.PI * channel) / channels),
    -radius * Math.cos((2 * Math.PI * channel) / channels),
  ];
  // One or two points make no shape, so each is widened into a wedge.
  const spread = channels > 2 ? [0] : [-0.16, -0.08, 0, 0.08, 0.16, null];
  // A square root keeps gentle motions from vanishing in the middle.
  /** @type {(level: number, channel: number) => number[][]} */
  const corners = (level, channel) =>
    spread.map((by) =>
      by === null ? [0, 0] : at(channel + (by * channels) / 2, RADIUS * Math.min(1.08, Math.sqrt(level / most))),
    );
  /** @param {number[]} levels */
  const shape = (levels) => `${polyline(levels.flatMap(corners))}Z`;

  const pattern = svg("path", { class: "dashed" });
  const now = svg("path", { class: "area" });
  const element = svg(
    "svg",
    {
      viewBox: "-125 -125 250 250",
      class: "spider",
      role: "img",
      "aria-label": "Each electrode's level against the calibrated patterns",
    },
    ...[0.5, 1].map((share) => svg("circle", { r: share * RADIUS, class: "grid" })),
    ...smoothed.flatMap((_, channel) => {
      const [x, y] = at(channel, RADIUS + 15);
      return [
        svg("path", { d: polyline([[0, 0], at(channel, RADIUS)]), class: "grid" }),
        svg("text", { x, y: y + 4 }, `${channel + 1}`),
      ];
    }),
    ...Object.values(profile.patterns).map((levels) => svg("path", { d: shape(levels), class: "faint" })),
    now,
    pattern,
  );

  /** @type {(levels: number[], compared: string | null) => void} */
  const show = (levels, compared) => {
    levels.forEach((level, channel) => {
      smoothed[channel] += 0.4 * (level - smoothed[channel]);
    });
    if (profile.deviations.length === 0) most = Math.max(most * 0.999, ...smoothed.map((level) => 4 * level));
    set(now, { d: shape(smoothed) });
    set(pattern, {
      d: compared !== null && Object.hasOwn(profile.patterns, compared) ? shape(profile.patterns[compared]) : "",
    });
  };
  return { element, show };
}
