// Orders that stop, free or move the limb. Whoever gives one is told at once if it has not arrived.

import { NoAnswer, request } from "./api.js";
import { warn } from "./toast.js";

/** The controller answers within half a second. */
const OVERDUE_MS = 600;

/** By then the controller would refuse it as late. */
const GIVEN_UP_MS = 2500;
const STOP_AGAIN_MS = 1000;

/** A browser has six connections, and the page needs some for itself. */
const MOST_STOPS_UNDER_WAY = 3;

/** @type {(path: string, body?: object, options?: { method?: string, signal?: AbortSignal }) => Promise<void>} */
export async function orderLimb(path, body, { method = "POST", signal } = {}) {
  const given = new AbortController();
  const giveUp = () => given.abort();
  const patience = setTimeout(giveUp, GIVEN_UP_MS);
  signal?.addEventListener("abort", giveUp);
  let withdraw = () => {};
  const overdue = setTimeout(() => {
    withdraw = warn("That has not arrived yet. If it comes late, the limb will ignore it.");
  }, OVERDUE_MS);
  try {
    await request(method, path, body, { signal: given.signal });
  } catch (error) {
    throw error instanceof NoAnswer
      ? new Error("That has not arrived, or its answer was lost. It will not be done later.")
      : error;
  } finally {
    clearTimeout(overdue);
    clearTimeout(patience);
    signal?.removeEventListener("abort", giveUp);
    withdraw();
  }
}

/** Ends the tries of the latest stop. @type {AbortController | undefined} */
let stopping;

/** A stop never expires: it is sent again and again until one has been answered. */
export function stopLimb() {
  const earlier = stopping;
  const mine = new AbortController();
  stopping = mine;

  /** @type {(() => void) | undefined} */
  let withdraw;
  const tell = () => {
    withdraw ??= warn("Stop has not arrived, so the limb may still move. Press the stop button on the limb.");
  };

  /** The first is left to come through however slow the link. @type {AbortController[]} */
  const tries = [];
  const send = () => {
    if (tries.length === MOST_STOPS_UNDER_WAY) tries.splice(1, 1)[0].abort();
    const attempt = new AbortController();
    tries.push(attempt);
    request("POST", "stop", undefined, { signal: attempt.signal }).then(
      () => mine.abort(),
      () => attempt.signal.aborted || tell(),
    );
  };
  const [overdue, again] = [setTimeout(tell, OVERDUE_MS), setInterval(send, STOP_AGAIN_MS)];
  mine.signal.onabort = () => {
    clearTimeout(overdue);
    clearInterval(again);
    for (const each of tries) each.abort();
    withdraw?.();
  };
  send();
  earlier?.abort();
}
