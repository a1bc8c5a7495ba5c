// Where each electrode lies: the forearm in section, palm down, as the wearer sees it from the elbow.

import { fill, svg, whenChanged } from "../dom.js";

/** @import { Status } from "../view.js" */

const RADIUS = 62;
const PLACES = [
  "on top of the forearm",
  "on top, towards the thumb",
  "on the thumb's side",
  "underneath, towards the thumb",
  "underneath the forearm",
  "underneath, towards the little finger",
  "on the little finger's side",
  "on top, towards the little finger",
];

/** As a share of a turn from the top towards the thumb. @type {(number: number, status: Status) => number} */
const turnOf = (number, { wearer, sensor }) =>
  (1 + ((wearer.counts_towards_thumb ? 1 : -1) * (number - 1)) / sensor.channels) % 1;

/** In words, with the palm down. @type {(number: number, status: Status) => string} */
export const placeOf = (number, status) => PLACES[Math.round(PLACES.length * turnOf(number, status)) % PLACES.length];

/** @param {Status} status @param {number[]} marked */
function draw(status, marked) {
  const thumb = status.wearer.side === "right" ? -1 : 1;
  const size = Math.min(13, (2.8 * RADIUS) / status.sensor.channels);
  return [
    svg("circle", { r: RADIUS - 8, class: "arm" }),
    svg("text", { y: -4 }, `${status.wearer.side === "right" ? "Right" : "Left"} forearm,`),
    svg("text", { y: 10 }, "palm down"),
    svg("text", { x: thumb * 102, y: 4 }, "Thumb"),
    svg("text", { x: -thumb * 102, y: -2 }, "Little"),
    svg("text", { x: -thumb * 102, y: 10 }, "finger"),
    ...status.electrodes.map(({ number }) => {
      const angle = 2 * Math.PI * turnOf(number, status);
      const [x, y] = [thumb * RADIUS * Math.sin(angle), -RADIUS * Math.cos(angle)];
      const isMarked = marked.includes(number);
      return svg(
        "g",
        { class: isMarked ? "pad marked" : "pad" },
        svg("circle", { cx: x, cy: y, r: isMarked ? size + 3 : size }),
        svg("text", { x, y: y + 4 }, `${number}`),
      );
    }),
  ];
}

export function placementPicture() {
  const element = svg("svg", { viewBox: "-125 -82 250 164", class: "placement", role: "img" });
  /** @type {() => void} */
  let redraw = () => {};
  const follow = whenChanged(() => redraw());

  /** @type {(status: Status, marked: number[]) => void} */
  const show = (status, marked) => {
    redraw = () => {
      element.ariaLabel = (marked.length ? marked : [1])
        .map((number) => `Electrode ${number} is ${placeOf(number, status)}`)
        .join(". ");
      fill(element, ...draw(status, marked));
    };
    follow([status.wearer, marked]);
  };
  return { element, show };
}
