// The page's copy of the tuning. It sends one change at a time, each on the revision that the user was looking at.

import { get, NoAnswer, onShownProfile, request } from "../api.js";
import { following } from "../following.js";
import { toast } from "../toast.js";
import { sentence } from "../words.js";

/** @import { Schema } from "./setting-labels.js" */
/** @typedef {number | string | boolean | null} Value */
/** @typedef {{ [name: string]: Value | Settings }} Settings */

/** A run of key presses that are no further apart than this is one change. */
const KEY_PAUSE_MS = 700;

export class Tuning {
  /** @type {Settings} */
  #settings = {};
  #revision = -1;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #pending = 0;
  /** @type {Set<() => void>} */
  #listeners = new Set();
  /** @type {{ path: string[], timer: number, send: () => void } | undefined} */
  #nudged;
  #catchUp = following(() => this.load());

  /** While the user has hold of a control, nobody else's change may move it or pass for seen. */
  held = false;

  /** Each setting's label, range and help. It is empty until it has been asked for with `describe`. */
  schema = /** @type {Schema} */ ({});

  async describe() {
    this.schema = await get("tuning/schema");
    return this.schema;
  }

  get revision() {
    return this.#revision;
  }

  /** @param {string[]} path */
  at(path) {
    return path.reduce(
      (/** @type {Value | Settings} */ section, name) => /** @type {Settings} */ (section)?.[name],
      this.#settings,
    );
  }

  /** @param {() => void} listener Is called after every answer from the port. */
  listen(listener) {
    this.#listeners.add(listener);
  }

  /** Fetches the tuning, if the controller's is another than this one. @param {number} revision */
  follow(revision) {
    if (this.#revision !== revision && this.#pending === 0 && !this.held) this.#catchUp([revision, this.#revision]);
  }

  load() {
    return this.#enqueue(() => request("GET", "tuning"));
  }

  /** @param {string[]} path @param {Value | Settings} value */
  change(path, value) {
    const patch = path.reduceRight((inner, name) => ({ [name]: inner }), value);
    return this.#edit("PATCH", "tuning", /** @type {Settings} */ (patch));
  }

  /** Makes a change once the keys have paused. @param {string[]} path @param {Value} value */
  nudge(path, value) {
    if (this.#nudged?.path.join() !== path.join()) this.settle();
    clearTimeout(this.#nudged?.timer);
    this.held = true;
    this.#nudged = { path, timer: setTimeout(() => this.settle(), KEY_PAUSE_MS), send: () => this.change(path, value) };
  }

  /** Sends any change that waits for the keys to pause. */
  settle() {
    const nudged = this.#nudged;
    if (!nudged) return;
    clearTimeout(nudged.timer);
    [this.#nudged, this.held] = [undefined, false];
    nudged.send();
  }

  /** Some change has not been answered yet. */
  get isBusy() {
    return this.#nudged !== undefined || this.#pending > 0;
  }

  /** @param {number} revision */
  undo(revision) {
    return this.#edit("POST", `tuning/history/${revision}/undo`);
  }

  /** Says whether it was made. A refused change is told, and the controls go back to what is in force. @param {string} method @param {string} path @param {object} [body] */
  async #edit(method, path, body) {
    this.settle();
    let isMade = true;
    await this.#enqueue(() =>
      request(method, path, body, { headers: { "If-Match": `"${this.#revision}"`, ...onShownProfile() } }).catch(
        (error) => {
          isMade = false;
          toast(error instanceof NoAnswer ? error.message : `Not changed: ${sentence(error.message)}`);
          return request("GET", "tuning");
        },
      ),
    );
    return isMade;
  }

  /** @param {() => Promise<Response>} send */
  #enqueue(send) {
    this.#pending++;
    const done = this.#queue.then(async () => {
      try {
        const response = await send();
        this.#settings = await response.json();
        this.#revision = Number(response.headers.get("ETag")?.replaceAll('"', ""));
      } finally {
        if (--this.#pending === 0 && !this.held && this.#revision >= 0)
          for (const listener of this.#listeners) listener();
      }
    });
    this.#queue = done.catch(() => {});
    return done.then(() => {});
  }
}
