// Keeps what a card has fetched up to date.

import { NoAnswer } from "./api.js";
import { toast } from "./toast.js";

const RETRY_MS = 1000;

/**
 * Returns a function to call with each frame. It does the work whenever its key has changed, one at a time, and again
 * after a failure. A lost link is the header's to tell.
 * @param {() => Promise<unknown>} work
 * @returns {(key?: unknown) => void}
 */
export function following(work) {
  /** @type {string | undefined} */
  let done;
  let isBusy = false;
  return async (key) => {
    const wanted = JSON.stringify([key]);
    if (isBusy || wanted === done) return;
    isBusy = true;
    try {
      await work();
      done = wanted;
    } catch (error) {
      if (!(error instanceof NoAnswer)) toast(/** @type {Error} */ (error).message);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    isBusy = false;
  };
}

/**
 * The same for something to fetch and draw. It is drawn only if it has changed, so that what is being typed stays.
 * @template T
 * @param {() => Promise<T>} load
 * @param {(loaded: T) => void} draw
 */
export function showing(load, draw) {
  /** @type {string | undefined} */
  let drawn;
  return following(async () => {
    const loaded = await load();
    if (JSON.stringify(loaded) !== drawn) draw(loaded);
    drawn = JSON.stringify(loaded);
  });
}
