// The Fitts test's field: live with one target, or afterwards with every path.

import { polyline, set, svg } from "../dom.js";
import { endsOf } from "../words.js";

/** @import { FittsResult, FittsTarget, FittsView } from "../api-types.js" */

const SCALE = 100;

/** @param {FittsTarget} target */
const circleOf = ({ x, y, width }) => ({ cx: SCALE * x, cy: -SCALE * y, r: (SCALE * width) / 2 });

/** A single joint steers along a line. @type {(joints: string[], description: string, ...marks: SVGElement[]) => SVGElement} */
const field = ([across, up], description, ...marks) =>
  svg(
    "svg",
    { viewBox: up ? "-135 -135 270 270" : "-135 -35 270 70", class: "arena", role: "img", "aria-label": description },
    svg("path", { d: up ? "M-125 0H125M0 -122V122" : "M-125 0H125M0 -15V15", class: "grid" }),
    svg("text", { x: -114, y: 25 }, endsOf(across)[0]),
    svg("text", { x: 114, y: 25 }, endsOf(across)[1]),
    ...(up ? [svg("text", { y: 133 }, endsOf(up)[0]), svg("text", { y: -126 }, endsOf(up)[1])] : []),
    ...marks,
  );

/** @param {string[]} joints */
export function liveArena(joints) {
  const ring = svg("circle");
  const cursor = svg("circle", { r: 3.5, class: "dot" });
  /** @param {FittsView} view */
  const show = ({ x, y, target, dwelt }) => {
    set(ring, target ? { ...circleOf(target), class: dwelt === null ? "target" : "target inside" } : { r: 0 });
    set(cursor, { cx: SCALE * x, cy: -SCALE * y });
  };
  return { element: field(joints, "The cursor and its target", ring, cursor), show };
}

/** @param {FittsResult} result */
export const pathsTaken = ({ joints, trials }) =>
  field(
    joints,
    "The path to each target",
    ...trials.map(({ target }) => svg("circle", { ...circleOf(target), class: "faint" })),
    ...trials.map(({ trace, movement_s }) =>
      svg("path", {
        d: polyline(trace.map(([x, y]) => [SCALE * x, -SCALE * y])),
        class: movement_s === null ? "trail failed" : "trail",
      }),
    ),
  );
