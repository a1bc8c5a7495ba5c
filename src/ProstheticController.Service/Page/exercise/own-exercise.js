// The calibration or test that this page began. The screen stays awake for it, and its cues wait while they are out of sight.

import { post, request } from "../shared/api.js";

/** @import { ExerciseView } from "../shared/api-types.js" */
/** @import { Status } from "../shared/view.js" */

/** The controller waits five times as long. */
const ATTEND_EVERY_MS = 1000;

/** @type {string | null | undefined} */
let ownId;
let attendedAt = 0;
let isRunning = false;
/** @type {Promise<WakeLockSentinel | undefined> | undefined} */
let awake;

/** @param {Status} status */
export const isUnderWay = ({ exercise }) => exercise?.phase === "running" || exercise?.phase === "fitting";

/** @param {"PUT" | "DELETE"} method Whether the cues are on the screen. */
function attend(method) {
  attendedAt = Date.now();
  request(method, `exercise/screen?id=${ownId}`, undefined, { keepalive: true }).catch(() => {});
}

/** Starts cues, or goes on with them. @type {(path: string, body?: object) => Promise<void>} */
export async function begin(path, body) {
  /** @type {Status} */
  const { exercise } = await (await post(path, body)).json();
  [ownId, isRunning] = [exercise?.id, exercise?.phase === "running"];
  if (isRunning) attend(document.hidden ? "DELETE" : "PUT");
}

/** It names what was on show, so it can end nothing that has come since. @param {ExerciseView} exercise */
export const cancel = ({ id }) => request("DELETE", `exercise?id=${id}`);

/** A browser may refuse, as on a low battery, and takes the lock back from a hidden page. @param {boolean} isWanted */
function keepAwake(isWanted) {
  if (isWanted) {
    awake ??= navigator.wakeLock?.request("screen").catch(() => undefined);
  } else {
    awake?.then((lock) => lock?.release());
    awake = undefined;
  }
}

/** Takes each status. Every page that shows cues keeps its screen on. @param {Status} status */
export function followOwn(status) {
  const { exercise } = status;
  keepAwake(isUnderWay(status) && !document.hidden);
  isRunning = exercise?.id === ownId && exercise?.phase === "running";
  if (isRunning && !document.hidden && Math.abs(Date.now() - attendedAt) > ATTEND_EVERY_MS) attend("PUT");
}

function leave() {
  keepAwake(false);
  if (isRunning) attend("DELETE");
}

addEventListener("pagehide", leave);
document.addEventListener("visibilitychange", () => document.hidden && leave());
