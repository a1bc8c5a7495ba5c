// How long the controller takes from a sample to the limb, for whoever profiles it.

import { get } from "../shared/api.js";
import { card, fill, html, quiet, table } from "../shared/dom.js";
import { figure, sentence } from "../shared/words.js";

/** @import { LatencyView, Spread } from "../shared/api-types.js" */

const REFRESH_MS = 1000;

/** @type {(name: string, help: string, spread: Spread) => string[]} */
const rowOf = (name, help, { p50, p99, max }) => [
  name,
  help,
  ...[p50, p99, max].map((us) => figure(us / 1000, 3, "ms")),
];

export function timingCard() {
  const figures = html("div");
  const details = html("details", { toggle: load }, html("summary", {}, "From a sample to the limb"), figures);
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let next;

  // It asks only while it is in sight.
  async function load() {
    clearTimeout(next);
    if (!details.open || !details.isConnected) return;
    next = setTimeout(load, REFRESH_MS);
    /** @type {LatencyView | null} */
    const latency = await get("latency").catch(() => null);
    if (!latency) return;
    const { gc_pause_us: pauses } = latency;
    fill(
      figures,
      table(
        ["Stage", "What it is", "Median", "99th percentile", "Longest"],
        [
          ...latency.stages.map(({ name, help, us }) => rowOf(sentence(name), help, us)),
          rowOf("Memory pause", `The collector stopped the program ${pauses.count} times`, pauses),
        ],
      ),
      quiet(
        `${latency.decisions} decisions since the start: ${latency.missed_deadlines} missed their deadline, and ${latency.skipped_windows} windows were skipped. ` +
          `${latency.ring_depth} samples wait in the ring, and at most ${latency.most_ring_depth} have.`,
      ),
      quiet(`${sentence(latency.warning ?? `real-time priority is ${latency.real_time ? "on" : "off"}`)}.`),
    );
  }

  return card("Timing", details);
}
