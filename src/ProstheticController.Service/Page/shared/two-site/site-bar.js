// One site's signal as a bar, with its levels as marks that a prosthetist can drag or move by key.

import { html, say, set } from "../dom.js";
import { spoken } from "../words.js";

/** @import { Tuning } from "../settings/tuning-client.js" */
/** @import { SiteView } from "../api-types.js" */
/** @typedef {"on" | "max" | "switch"} Level */

// As the controller has them: the range of a level, and how far MAX and the switch level stay above ON.
const LOWEST = 0.02;
const HIGHEST = 2;
const LEAST_SPAN = 0.1;

/** The highest recent level stays in sight for this long, since a co-contraction is over in a moment. */
const PEAK_MS = 2000;

/** @type {Record<Level, string>} */
const LEVELS = { on: "ON", max: "MAX", switch: "Switch" };

/** @type {Record<string, string>} */
const ROLES = { open: "Opening site", close: "Closing site", single: "Single site" };

/** @type {Record<string, number>} */
const KEYS = { ArrowLeft: -0.01, ArrowDown: -0.01, ArrowRight: 0.01, ArrowUp: 0.01, PageDown: -0.1, PageUp: 0.1 };

/** A square root gives the low end, where ON lies, room for a finger. @type {(level: number) => string} */
const placeOf = (level) => `${100 * Math.sqrt(Math.min(1, level / HIGHEST))}%`;

/** @type {(level: number) => string} */
const percent = (level) => `${Math.round(100 * level)} %`;

/**
 * @param {Level} level
 * @param {SiteView} first
 * @param {Tuning | null} tuning Null for someone who may only look.
 */
function mark(level, first, tuning) {
  const text = html("span");
  const element = html("div", { class: `mark ${level}` }, text);
  let site = first;
  /** Shown in place of the controller's value until that has caught up. @type {number | null} */
  let wanted = null;
  /** @type {{ x: number, level: number } | null} */
  let grasp = null;

  const draw = () => {
    const value = wanted ?? site[level];
    element.style.left = placeOf(value);
    say(text, `${LEVELS[level]} ${percent(value)}`);
    if (tuning) set(element, { "aria-valuenow": Math.round(100 * value), "aria-valuetext": percent(value) });
  };
  /** @param {number} value */
  const want = (value) => {
    const [least, most] =
      level === "on" ? [LOWEST, Math.min(site.max, site.switch) - LEAST_SPAN] : [site.on + LEAST_SPAN, HIGHEST];
    wanted = Math.round(100 * Math.min(most, Math.max(least, value))) / 100;
    draw();
  };

  if (tuning) {
    const path = ["two_site", site.role, level];
    const letGo = () => {
      [grasp, tuning.held] = [null, false];
    };
    set(element, {
      role: "slider",
      tabindex: 0,
      "aria-label": `${ROLES[site.role]}: ${LEVELS[level]} level`,
      "aria-valuemin": 100 * LOWEST,
      "aria-valuemax": 100 * HIGHEST,
      pointercancel: letGo,
      blur: () => tuning.settle(),
    });
    element.addEventListener("pointerdown", (event) => {
      element.setPointerCapture(event.pointerId);
      [grasp, tuning.held] = [{ x: event.clientX, level: wanted ?? site[level] }, true];
    });
    element.addEventListener("pointermove", (event) => {
      if (!grasp) return;
      const moved = (event.clientX - grasp.x) / (element.parentElement?.clientWidth ?? 1);
      want(HIGHEST * Math.max(0, Math.sqrt(grasp.level / HIGHEST) + moved) ** 2);
    });
    element.addEventListener("pointerup", () => {
      const isMoved = grasp !== null && wanted !== null && wanted !== grasp.level;
      letGo();
      return isMoved && tuning.change(path, wanted);
    });
    element.addEventListener("keydown", (event) => {
      if (!(event.key in KEYS)) return;
      event.preventDefault();
      want((wanted ?? site[level]) + KEYS[event.key]);
      tuning.nudge(path, wanted);
    });
  }

  /** @param {SiteView} now */
  const show = (now) => {
    site = now;
    const isOnItsWay = tuning?.at(["two_site", site.role, level]) === wanted && site[level] !== wanted;
    if (!grasp && !tuning?.isBusy && !isOnItsWay) wanted = null;
    draw();
  };
  return { element, show };
}

/** @param {SiteView} first @param {Tuning | null} tuning Null for someone who may only look. */
export function siteBar(first, tuning) {
  const name = ROLES[first.role];
  const filled = html("div", { class: "filled" });
  const peak = html("div", { class: "peak" });
  const meter = html("div", { class: "meter", role: "meter", "aria-label": name, "aria-valuemax": 200 }, filled, peak);
  const marks = /** @type {Level[]} */ (Object.keys(LEVELS)).map((level) => mark(level, first, tuning));
  const about = html("span", { class: "quiet" });
  let highest = { level: 0, at: 0 };

  /** @type {(site: SiteView, trouble: string | null) => void} */
  const show = (site, trouble) => {
    const now = performance.now();
    if (site.level >= highest.level || now - highest.at > PEAK_MS) highest = { level: site.level, at: now };
    filled.style.width = placeOf(site.level);
    peak.style.left = placeOf(highest.level);
    filled.classList.toggle("on", site.is_on);
    set(meter, { "aria-valuenow": Math.round(100 * Math.min(HIGHEST, site.level)) });
    say(about, `Electrode ${site.electrode}: ${(trouble ?? spoken(site.label)).toLowerCase()}`);
    about.className = trouble ? "flag" : "quiet";
    for (const each of marks) each.show(site);
  };
  const element = html(
    "div",
    { class: "site" },
    html("p", {}, html("strong", {}, name), " ", about),
    html("div", { class: "bar" }, meter, ...marks.map((each) => each.element)),
  );
  return { element, show };
}
