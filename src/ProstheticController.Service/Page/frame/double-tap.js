// The second half of a double tap presses nothing, whatever the first half has brought under the finger.

const WITHIN_MS = 500;
const WITHIN_PX = 24;

/** The latest click on a button. @type {MouseEvent | undefined} */
let first;

/** A click by key has no place, so it repeats only the same button. @type {(one: MouseEvent, next: MouseEvent) => boolean} */
const repeats = (one, next) =>
  next.detail > 1 ||
  (next.timeStamp - one.timeStamp < WITHIN_MS &&
    (next.detail === 0
      ? next.target === one.target
      : Math.hypot(next.clientX - one.clientX, next.clientY - one.clientY) < WITHIN_PX));

/** @param {HTMLElement} stop It is never held back. */
export function ignoreDoubleTaps(stop) {
  /** @param {MouseEvent} event */
  const sift = (event) => {
    const button = event.target instanceof Element ? event.target.closest("button") : null;
    if (first && button !== stop && repeats(first, event)) {
      event.preventDefault();
      event.stopPropagation();
    } else {
      first = button ? event : undefined;
    }
  };
  addEventListener("click", sift, true);
}
