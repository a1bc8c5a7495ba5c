// Each joint's speed and threshold, the decoder's settings, and what each label does.

import { get, post, request } from "./api.js";
import { speedCurve } from "./curve.js";
import { button, card, fill, html, quiet, row, table, whenChanged } from "./dom.js";
import { historyCard } from "./history.js";
import { settingControl } from "./setting.js";
import { sitesCard, switchingCard } from "./sites.js";
import { Tuning } from "./tuning.js";
import { sentence } from "./words.js";

/** @import { Exercise, Frame, Profile, Schema, View } from "./types.js" */

const EVERYDAY = ["gain", "threshold", "rejection", "ramp_ms"];

/** These say what happens when the band is put on again, and have a card of their own. */
const FIT = ["adaptation", "unfamiliar_margin", "misplaced_speed"];

/** Two-site control has no use for these. */
const FOR_PATTERNS = ["rejection", "max_failed_electrodes", "degraded_speed", "event_ms", "pattern_tolerance", "substitution"];

/** @type {Record<string, string>} */
const BINDINGS = {
  motions: "What each label moves",
  dofs: "What each estimate moves",
  events: "What each whole motion does",
};

/** The everyday settings, and the others folded away. @type {(tuning: Tuning, path: string[], settings: [string, Schema][], more: string) => HTMLElement[]} */
function controls(tuning, path, settings, more) {
  /** @param {boolean} everyday */
  const some = (everyday) =>
    settings
      .filter(([name]) => EVERYDAY.includes(name) === everyday)
      .map(([name, schema]) => settingControl(tuning, [...path, name], schema));
  return [...some(true), html("details", {}, html("summary", {}, more), ...some(false))];
}

/** @param {Tuning} tuning @param {Schema} joints @param {boolean} regresses */
function jointsCard(tuning, joints, regresses) {
  const panels = Object.entries(joints.properties)
    .reverse()
    .map(([name, schema]) => {
      const curve = speedCurve(name);
      const settings = Object.entries(schema.properties).filter(([setting]) => regresses || setting !== "by_position");
      const panel = html(
        "div",
        {},
        curve.element,
        ...controls(tuning, ["joints", name], settings, "Limits and direction"),
      );
      return { name, curve, panel, tab: button(sentence(name), () => choose(name)) };
    });
  /** @param {string} chosen */
  function choose(chosen) {
    for (const { name, panel, tab } of panels) {
      panel.hidden = name !== chosen;
      tab.ariaPressed = String(name === chosen);
    }
  }
  choose("hand");

  /** @param {Frame} frame */
  const update = ({ status }) => {
    for (const { name, curve } of panels.filter(({ panel }) => !panel.hidden)) {
      curve.show(/** @type {Record<string, number>} */ (tuning.at(["joints", name])), status.joints[name]);
    }
  };
  return {
    element: card(
      "Joints",
      html("div", { class: "row tabs" }, ...panels.map(({ tab }) => tab)),
      ...panels.map(({ panel }) => panel),
    ),
    update,
  };
}

/** @param {Tuning} tuning */
function restCard(tuning) {
  const result = html("div");
  /** @type {Exercise | null} */
  let survey = null;
  const follow = whenChanged(() => {
    const suggested = Object.entries(survey?.thresholds ?? {});
    const apply = async () => {
      const isMade = await tuning.change(
        ["joints"],
        Object.fromEntries(suggested.map(([joint, threshold]) => [joint, { threshold }])),
      );
      if (isMade) await request("DELETE", "exercise");
    };
    fill(
      result,
      ...(survey?.messages ?? []).map((text) => html("p", { class: "note" }, sentence(text))),
      suggested.length > 0 &&
        table(
          ["Joint", "Now", "Suggested"],
          suggested.map(([joint, value]) => [
            sentence(joint),
            `${tuning.at(["joints", joint, "threshold"])}`,
            `${value}`,
          ]),
        ),
      suggested.length > 0 && row(button("Use these thresholds", apply, { class: "primary" })),
    );
  });
  /** @param {Frame} frame */
  const update = ({ status }) => {
    survey = status.exercise?.kind === "rest" ? status.exercise : null;
    follow([survey?.thresholds, survey?.messages, tuning.revision]);
  };
  const help = quiet("The wearer relaxes for a few seconds, and may move the whole arm about as in daily life.");
  return {
    element: card("Thresholds from rest", help, row(button("Record rest", () => post("tuning/rest"))), result),
    update,
  };
}

/** @type {(profile: Profile) => View} */
export function tuneView(profile) {
  const element = html("div", { class: "cards" });
  const tuning = new Tuning();
  /** @type {View[]} */
  let parts = [];

  async function build() {
    /** @type {Schema} */
    const { properties } = await get("tuning/schema");
    const joints = jointsCard(tuning, properties.joints, "dofs" in properties);
    const rest = restCard(tuning);
    const general = Object.entries(properties).filter(
      ([name, schema]) => schema.type !== "object" && !FIT.includes(name) && !("two_site" in properties && FOR_PATTERNS.includes(name)),
    );
    const fit = card(
      "When the band is put on again",
      ...FIT.map((name) => settingControl(tuning, [name], properties[name])),
    );
    const bindings = Object.entries(BINDINGS)
      .map(([section, title]) => ({ section, title, names: Object.entries(properties[section]?.properties ?? {}) }))
      .filter(({ names }) => names.length > 0)
      .map(({ section, title, names }) =>
        card(title, ...names.map(([name, schema]) => settingControl(tuning, [section, name], schema))),
      );
    const decisions = card(
      "Decisions",
      quiet(`Decoder: ${profile.decoder}`),
      ...controls(tuning, [], general, "Failed electrodes and events"),
    );
    const history = historyCard(tuning);
    const sites = "two_site" in properties ? [sitesCard(tuning)] : [];
    const switching = sites.length > 0 && switchingCard(tuning, properties.two_site);

    await tuning.load();
    parts = [...sites, joints, rest];
    fill(
      element,
      html("div", { class: "stack" }, ...sites.map((each) => each.element), joints.element, !switching && rest.element),
      html("div", { class: "stack" }, switching, decisions, !switching && fit, history, ...bindings),
    );
  }

  build();
  return {
    element,
    update(frame) {
      if (parts.length > 0) tuning.follow(frame.status.tuning_revision);
      for (const part of parts) part.update(frame);
    },
  };
}
