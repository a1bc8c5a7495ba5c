// Talks to the port. The link that opened the page has left a cookie, which is the token.
// Each order says when it was sent and whom it was meant for, so that the controller can refuse one that comes late.

/** @import { Status } from "./view.js" */
/** @import { Failure } from "./api-types.js" */

const NAME_KEY = "editor";
const READ_PATIENCE_MS = 8000;

/** A fit or a change of wearer can take a board this long. */
const ORDER_PATIENCE_MS = 60000;

/** The frame that came quickest tells the time best, but the two clocks drift, and this one can be set. */
const CLOCK_KEPT_MS = 3000;

/** What the page shows. @type {Status | undefined} */
let shown;
let clock = { aheadMs: 0, at: 0 };

export const editor = {
  get name() {
    return localStorage.getItem(NAME_KEY) ?? "";
  },
  set name(name) {
    localStorage.setItem(NAME_KEY, name);
  },
};

/** Nothing came back, so it is not known whether the request arrived. */
export class NoAnswer extends Error {
  message = "The controller does not answer, so this may not have been done.";
}

/** Takes each status that the page is about to show. @param {Status} status */
export function goBy(status) {
  const [at, aheadMs] = [Date.now(), status.clock_ms - Date.now()];
  if (aheadMs > clock.aheadMs || Math.abs(at - clock.at) > CLOCK_KEPT_MS || status.run !== shown?.run)
    clock = { aheadMs, at };
  shown = status;
}

/** For an order that must be dropped if the profile on show is no longer in use. @returns {Record<string, string>} */
export const onShownProfile = () => (shown?.profile_id ? { "X-Profile": shown.profile_id } : {});

/** The controller answers a page that has lost its login with one that says what to do. @param {string} path */
function showLoggedOut(path) {
  if (path === "stop") history.replaceState(null, "", "#not-stopped");
  location.reload();
}

/**
 * Throws the port's own words if it refuses.
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @param {RequestInit & { headers?: Record<string, string> }} [options] Without a signal, it gives up in time.
 */
export async function request(method, path, body, options = {}) {
  const isUpload = body instanceof Blob;
  const response = await fetch(`/api/${path}`, {
    method,
    signal: isUpload ? null : AbortSignal.timeout(method === "GET" ? READ_PATIENCE_MS : ORDER_PATIENCE_MS),
    ...options,
    headers: {
      "X-Editor": encodeURIComponent(editor.name || "page"),
      ...(shown && method !== "GET" && { "X-Sent-Ms": `${Date.now() + clock.aheadMs}`, "X-Wearer": shown.wearer_id }),
      ...options.headers,
    },
    body: isUpload ? body : JSON.stringify(body),
  }).catch(() => Promise.reject(new NoAnswer()));
  if (response.status === 401) showLoggedOut(path);
  if (response.ok) return response;
  /** @type {Failure} */
  const failure = await response.json().catch(() => Promise.reject(new NoAnswer()));
  throw new Error(failure.error);
}

/** @template T @param {string} path @returns {Promise<T>} */
export const get = async (path) => (await request("GET", path)).json().catch(() => Promise.reject(new NoAnswer()));

/** @type {(path: string, body?: object) => Promise<Response>} */
export const post = (path, body) => request("POST", path, body);

/** @type {(path: string, body?: object) => Promise<Response>} */
export const postOnProfile = (path, body) => request("POST", path, body, { headers: onShownProfile() });
