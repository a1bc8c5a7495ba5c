// Keeps the keyboard's place when the control that had it is hidden or replaced.

/** @param {Element | null | undefined} element @returns {element is HTMLElement} */
const canTake = (element) =>
  Boolean(element?.isConnected && element.getClientRects().length && !element.matches(":disabled"));

/** @param {Element} element */
const nameOf = (element) => element.ariaLabel ?? element.textContent;

/** Returns what to call after each change of the page. @param {HTMLElement} main @param {HTMLElement} stage */
export function focusKeeper(main, stage) {
  /** @type {HTMLElement | null} */
  let last = null;
  /** The control that began what is on the stage. @type {HTMLElement | null} */
  let opener = null;
  addEventListener("focusin", ({ target }) => {
    last = target instanceof HTMLElement ? target : null;
  });

  /** The same control, or the one that has been made in its place. @param {HTMLElement | null} lost */
  const twinOf = (lost) =>
    lost &&
    [lost, ...main.querySelectorAll(lost.tagName)].find((each) => canTake(each) && nameOf(each) === nameOf(lost));

  return () => {
    if (!last || canTake(last)) return;
    const wasOnStage = stage.contains(last);
    if (!wasOnStage) opener = last;
    const next = canTake(stage) ? stage : (twinOf(opener) ?? main);
    if (canTake(next)) next.focus({ preventScroll: true });
  };
}
