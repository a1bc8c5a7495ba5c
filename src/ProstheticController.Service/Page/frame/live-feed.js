// Follows the controller for good: by WebSocket, and by plain requests whenever that brings nothing.
// Silence counts as a lost link, since a frozen page must not pass for a live one.

import { goBy, request } from "../shared/api.js";

/** @import { Frame } from "../shared/view.js" */

const SILENCE_MS = 1500;
const SOCKET_SILENCE_MS = 400;
const SOCKET_PATIENCE_MS = 6000;
const RETRY_MS = 200;

/** @type {(ms: number) => Promise<void>} */
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Ends when the socket does, or falls silent. @param {(frame: Frame) => void} take @returns {Promise<void>} */
const listen = (take) =>
  new Promise((resolve) => {
    const socket = new WebSocket(`${location.origin.replace("http", "ws")}/api/live`);
    const end = () => {
      socket.onclose = socket.onmessage = null;
      socket.close();
      resolve();
    };
    let patience = setTimeout(end, SOCKET_PATIENCE_MS);
    socket.onclose = end;
    socket.onmessage = ({ data }) => {
      clearTimeout(patience);
      patience = setTimeout(end, SILENCE_MS);
      take(JSON.parse(data));
    };
  });

/** @param {(frame: Frame) => void} onFrame @param {() => void} onLost */
export function watch(onFrame, onLost) {
  let silence = setTimeout(onLost, 4 * SILENCE_MS);
  let socketHeardAt = Date.now();
  /** @type {Frame["status"] | undefined} */
  let latest;

  /** One way may overtake the other. @param {Frame} frame */
  function take(frame) {
    if (frame.status.run === latest?.run && frame.status.clock_ms < latest.clock_ms) return;
    latest = frame.status;
    clearTimeout(silence);
    silence = setTimeout(onLost, SILENCE_MS);
    goBy(latest);
    onFrame(frame);
  }

  async function keepListening() {
    for (;;) {
      const heard = listen((frame) => {
        socketHeardAt = Date.now();
        take(frame);
      });
      await heard.catch(() => {});
      await pause(SILENCE_MS);
    }
  }

  // This also finds out that the login is lost, which a socket is not told.
  async function keepAsking() {
    const ask = async () =>
      (await request("GET", "frame", undefined, { signal: AbortSignal.timeout(2 * SILENCE_MS) })).json();
    for (;;) {
      const frame = Math.abs(Date.now() - socketHeardAt) > SOCKET_SILENCE_MS && (await ask().catch(() => null));
      if (frame) queueMicrotask(() => take(frame));
      else await pause(RETRY_MS);
    }
  }

  keepListening();
  keepAsking();
}
