// One assessment in full, and the earlier ones to compare it with.

import { askingButton, button, card, html, polyline, quiet, row, svg, table, terms } from "../dom.js";
import { pathsTaken } from "../drawings/fitts-field.js";
import { doer, endsOf, figure, spoken, when } from "../words.js";

/** @import { Assessment, AssessmentSummary, FittsResult, FittsSummary, LiftResult, LiftSummary, MotionTest, PostureResult, TacSummary } from "../api-types.js" */

const FITTS = ["Completed", "Throughput", "Overshoot", "Path efficiency"];
const TAC = ["Completed", "Completion time", "Path efficiency"];
const FRAGILE = ["Lifted", "Broken", "Time to lift"];
const MOTION = ["Completed", "Selection", "Completion"];

/** @param {FittsResult | FittsSummary} test */
const fittsCells = (test) => [
  figure(test.completion_rate, 0, "%"),
  figure(test.throughput, 2, "bit/s"),
  figure(test.overshoot, 2, "a target"),
  figure(test.path_efficiency, 0, "%"),
];

/** @param {MotionTest} test */
const motionCells = (test) => [
  figure(test.completion_rate, 0, "%"),
  figure(test.selection_ms, 0, "ms"),
  figure(test.completion_ms, 0, "ms"),
];

/** @param {Assessment | AssessmentSummary} test */
const setUp = (test) =>
  `${test.profile}, tuning revision ${test.tuning_revision}${test.simulated ? ", simulated wearer" : ""}`;

/** @param {Assessment | AssessmentSummary} test */
const heldNote = ({ held }) =>
  held !== null && html("p", { class: "flag" }, `The limb was held, because ${held}. Do not compare this result.`);

/** @type {(names: string[], values: string[]) => HTMLElement} */
const figures = (names, values) =>
  terms(
    "figures",
    names.map((name, at) => [name, values[at]]),
  );

/** @param {PostureResult | TacSummary} test */
const tacCells = (test) => [
  figure(test.completion_rate, 0, "%"),
  figure(test.completion_s, 1, "s"),
  figure(test.path_efficiency, 0, "%"),
];

/** @param {LiftResult | LiftSummary} test */
const fragileCells = (test) => [
  figure(test.lifted_rate, 0, "%"),
  figure(test.broken_rate, 0, "%"),
  figure(test.time_s, 1, "s"),
];

/** @param {LiftResult} test */
const liftTable = ({ trials }) =>
  table(
    ["Outcome", "Size", "Greatest force", "Time"],
    trials.map((each) => [
      spoken(each.outcome),
      figure(100 * each.size, 0, "%"),
      figure(each.peak_force_n, 1, "N"),
      figure(each.time_s, 1, "s"),
    ]),
  );

/** @param {PostureResult} test */
const postureTable = ({ trials }) =>
  table(
    ["Posture", "Time", "Path efficiency"],
    trials.map(({ target, completion_s, path_efficiency }) => [
      Object.entries(target)
        .filter(([, position]) => position !== 0.5)
        .map(([joint, position]) => endsOf(joint)[Number(position > 0.5)])
        .join(", "),
      completion_s === null ? "Not reached" : figure(completion_s, 1, "s"),
      completion_s === null ? "" : figure(path_efficiency, 0, "%"),
    ]),
  );

/** @param {Assessment} test */
const titleOf = ({ fitts, tac, fragile }) =>
  fitts
    ? `Fitts test of ${fitts.trials.length} targets`
    : tac
      ? `TAC test of ${tac.trials.length} postures`
      : fragile
        ? "Test with fragile things"
        : "Motion Test";

/** @param {Assessment} test @param {() => unknown} remove */
export function resultCard(test, remove) {
  const { fitts, motion, tac, fragile } = test;
  return card(
    `${titleOf(test)}, ${when(test.at)}`,
    quiet(`${setUp(test)}. Run by ${doer(test.by)}.`),
    heldNote(test),
    html("p", { class: "printed" }, `Wearer: ${test.wearer || "______________________________"}`),
    ...(tac ? [figures(TAC, tacCells(tac)), postureTable(tac)] : []),
    ...(fragile ? [figures(FRAGILE, fragileCells(fragile)), liftTable(fragile)] : []),
    ...(fitts ? [figures(FITTS, fittsCells(fitts)), pathsTaken(fitts), quiet("A dashed path ran out of time.")] : []),
    ...(motion
      ? [
          figures(MOTION, motionCells(motion.overall)),
          table(
            ["Motion", ...MOTION],
            Object.entries(motion.motions).map(([label, each]) => [spoken(label), ...motionCells(each)]),
          ),
        ]
      : []),
    row(
      button("Print", () => print()),
      askingButton("Delete this result", { yes: "Delete it for good" }, remove),
    ),
  );
}

/** @param {string} name @param {number[]} values Newest first. */
function trend(name, values) {
  if (values.length < 2) return null;
  const most = Math.max(...values, Number.MIN_VALUE);
  const points = values.map((value, at) => [280 - (260 * at) / (values.length - 1), 62 - (44 * value) / most]);
  return svg(
    "svg",
    { viewBox: "0 0 300 80", class: "curve", role: "img", "aria-label": `${name} over time` },
    svg("path", { d: "M10 62H290", class: "grid" }),
    svg("text", { x: 150, y: 76 }, `${name}, oldest to newest`),
    svg("path", { d: polyline(points), class: "line" }),
    ...points.map(([cx, cy]) => svg("circle", { cx, cy, r: 4, class: "dot" })),
    ...[0, values.length - 1].map((at) =>
      svg("text", { x: points[at][0], y: points[at][1] - 8 }, `${Number(values[at].toPrecision(3))}`),
    ),
  );
}

/** @param {{ test: AssessmentSummary }} each */
const isFair = ({ test }) => test.held === null;

/** @param {AssessmentSummary[]} tests @param {(number: number) => unknown} [open] */
export function comparisonCards(tests, open) {
  const fitts = tests.flatMap((test) => (test.fitts ? [{ test, ...test.fitts }] : []));
  const motion = tests.flatMap((test) => (test.motion ? [{ test, ...test.motion }] : []));
  const fragile = tests.flatMap((test) => (test.fragile ? [{ test, ...test.fragile }] : []));
  const tac = tests.flatMap((test) => (test.tac ? [{ test, ...test.tac }] : []));
  /** @param {AssessmentSummary} test */
  const occasion = (test) =>
    html(
      "div",
      {},
      open ? button(when(test.at), () => open(test.number), { class: "link" }) : when(test.at),
      html("div", { class: "quiet" }, setUp(test)),
      heldNote(test),
    );
  return [
    fitts.length > 0 &&
      card(
        "Fitts tests so far",
        trend(
          "Throughput in bit/s",
          // Steering along a line is easier, so only tests like the newest make the trend.
          fitts
            .filter((each) => isFair(each) && each.joints?.length === fitts[0].joints?.length)
            .flatMap((each) => each.throughput ?? []),
        ),
        table(
          ["When", "Targets", ...FITTS],
          fitts.map((each) => [
            occasion(each.test),
            `${each.targets}${each.joints?.length === 1 ? `, ${each.joints[0]} alone` : ""}`,
            ...fittsCells(each),
          ]),
        ),
      ),
    tac.length > 0 &&
      card(
        "TAC tests so far",
        trend(
          "Completed %",
          tac.filter((each) => isFair(each) && each.joints === tac[0].joints).map((each) => each.completion_rate),
        ),
        table(
          ["When", "Postures", "Joints", ...TAC],
          tac.map((each) => [occasion(each.test), `${each.postures}`, `${each.joints}`, ...tacCells(each)]),
        ),
      ),
    fragile.length > 0 &&
      card(
        "Fragile things so far",
        trend(
          "Lifted %",
          fragile.filter(isFair).map((each) => each.lifted_rate),
        ),
        table(
          ["When", ...FRAGILE],
          fragile.map((each) => [occasion(each.test), ...fragileCells(each)]),
        ),
      ),
    motion.length > 0 &&
      card(
        "Motion Tests so far",
        trend(
          "Completed %",
          motion.filter(isFair).map((each) => each.completion_rate ?? 0),
        ),
        table(
          ["When", ...MOTION],
          motion.map((each) => [occasion(each.test), ...motionCells(each)]),
        ),
      ),
  ];
}
