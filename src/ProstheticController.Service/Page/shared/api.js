// Talks to the port. The link that opened the page has left a cookie, which is the token.

/** @import { Frame } from "./view.js" */

const SILENCE_MS = 1500;
const RETRY_MS = 1000;
const NAME_KEY = "editor";

export const editor = {
  get name() {
    return localStorage.getItem(NAME_KEY) ?? "";
  },
  set name(name) {
    localStorage.setItem(NAME_KEY, name);
  },
};

/**
 * Throws the port's own words if it refuses.
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @param {Record<string, string>} [headers]
 * @param {AbortSignal} [signal]
 */
export async function request(method, path, body, headers = {}, signal) {
  const response = await fetch(`/api/${path}`, {
    method,
    signal,
    headers: { "X-Editor": encodeURIComponent(editor.name || "page"), ...headers },
    body: body instanceof Blob ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Error("The controller does not answer, so this may not have been done.");
  });
  // The controller answers a page that has lost its login with one that says what to do.
  if (response.status === 401) location.reload();
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

/** @template T @param {string} path @returns {Promise<T>} */
export const get = async (path) => (await request("GET", path)).json();

/** @type {(path: string, body?: object) => Promise<Response>} */
export const post = (path, body) => request("POST", path, body);

/**
 * Follows the controller for good. Silence counts as a lost link: a frozen page must not pass for a live one.
 * @param {(frame: Frame) => void} onFrame
 * @param {() => void} onLost
 */
export function watch(onFrame, onLost) {
  const socket = new WebSocket(`${location.origin.replace("http", "ws")}/api/live`);
  const lose = () => {
    clearTimeout(silence);
    socket.onclose = socket.onmessage = null;
    socket.close();
    onLost();
    setTimeout(() => watch(onFrame, onLost), RETRY_MS);

    // A socket is not told why it was refused.
    get("access").catch(() => {});
  };
  let silence = setTimeout(lose, 4 * SILENCE_MS);
  socket.onclose = lose;
  socket.onmessage = (message) => {
    clearTimeout(silence);
    silence = setTimeout(lose, SILENCE_MS);
    onFrame(JSON.parse(message.data));
  };
}
