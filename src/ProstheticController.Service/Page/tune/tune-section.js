// Each joint's speed and threshold, the decoder's settings, and what each label does.

import { button, card, fill, html, quiet, whenChanged } from "../shared/dom.js";
import { following } from "../shared/following.js";
import { JOINTS } from "../shared/limb.js";
import { choice, settingControl } from "../shared/settings/setting-control.js";
import { FIT, isUsed } from "../shared/settings/setting-labels.js";
import { Tuning } from "../shared/settings/tuning-client.js";
import { sitesCard, switchingCard } from "../shared/two-site/two-site-cards.js";
import { sentence, wayOfControl } from "../shared/words.js";
import { gripsCard } from "./grip-editor.js";
import { historyCard } from "./history.js";
import { restCard } from "./rest-thresholds.js";
import { speedCurve } from "./speed-curve.js";

/** @import { Limb } from "../shared/limb.js" */
/** @import { Access } from "../shared/api-types.js" */
/** @import { Schema } from "../shared/settings/setting-labels.js" */
/** @import { Frame, Profile, View } from "../shared/view.js" */

const EVERYDAY = ["gain", "threshold", "responsiveness"];

const BINDINGS = ["motions", "dofs", "events"];

/** The everyday settings, and the others folded away. @type {(tuning: Tuning, path: string[], settings: [string, Schema][], more: string, ...between: HTMLElement[]) => HTMLElement[]} */
function controls(tuning, path, settings, more, ...between) {
  /** @param {boolean} everyday */
  const some = (everyday) =>
    settings
      .filter(([name]) => EVERYDAY.includes(name) === everyday)
      .map(([name, schema]) => settingControl(tuning, [...path, name], schema));
  return [...some(true), ...between, html("details", {}, html("summary", {}, more), ...some(false))];
}

/**
 * The gain and threshold of each way. They unfold when one is in use, since it then overrules the sliders above it.
 * @type {(tuning: Tuning, joint: string, schema: Schema, open: boolean) => HTMLElement}
 */
function waysOf(tuning, joint, schema, open) {
  const settings = Object.entries(schema.properties).filter(([, each]) => each["x-follows"]);
  const element = html(
    "details",
    { open },
    html("summary", {}, sentence(JOINTS[joint].ways.join(" and "))),
    ...settings.map(([name, each]) => settingControl(tuning, ["joints", joint, name], each)),
  );
  const isOverruled = () => settings.some(([name]) => tuning.at(["joints", joint, name]) !== null);
  const unfold = whenChanged(() => {
    element.open ||= isOverruled();
  });
  tuning.listen(() => unfold(isOverruled()));
  return element;
}

/** The hand comes first, then the arm, and the digits last. @param {string} joint */
const rankOf = (joint) => (joint === "hand" ? 0 : JOINTS[joint].is_digit ? 2 : 1);

/** @param {Tuning} tuning @param {Schema} joints @param {Limb} limb */
function jointsCard(tuning, joints, limb) {
  const panels = Object.entries(joints.properties)
    .filter(([name]) => limb.includes(name))
    .sort(([one], [other]) => rankOf(one) - rankOf(other))
    .map(([name, schema]) => {
      const curve = speedCurve(name);
      const settings = Object.entries(schema.properties).filter(
        ([setting, each]) => !each["x-follows"] && isUsed(tuning.schema, ["joints", name, setting]),
      );
      const panel = html(
        "div",
        {},
        curve.element,
        ...controls(
          tuning,
          ["joints", name],
          settings,
          "Limits and direction",
          waysOf(tuning, name, schema, limb.length === 1),
        ),
      );
      return { name, label: schema.title, curve, panel, tab: button(schema.title, () => choose(name)) };
    });
  /** @param {string} chosen */
  function choose(chosen) {
    for (const { name, panel, tab } of panels) {
      panel.hidden = name !== chosen;
      tab.ariaPressed = String(name === chosen);
    }
  }
  choose(panels[0].name);

  /** @param {Frame} frame */
  const update = ({ status }) => {
    for (const { name, curve } of panels.filter(({ panel }) => !panel.hidden)) {
      curve.show(/** @type {Record<string, number>} */ (tuning.at(["joints", name])), status.joints[name]);
    }
  };
  return {
    element: card(
      panels.length > 1 ? joints.title : panels[0].label,
      panels.length > 1 && html("div", { class: "row tabs" }, ...panels.map(({ tab }) => tab)),
      ...panels.map(({ panel }) => panel),
    ),
    update,
  };
}

/** @type {(profile: Profile, access: Access, limb: Limb) => View} */
export function tuneView(profile, _access, limb) {
  const element = html("div", { class: "cards" });
  const tuning = new Tuning();
  /** @type {View[]} */
  let parts = [];

  async function build() {
    const { properties } = await tuning.describe();
    const joints = jointsCard(tuning, properties.joints, limb);
    const rest = restCard(tuning);
    const general = Object.entries(properties).filter(
      ([name, schema]) => schema.type !== "object" && !FIT.includes(name) && isUsed(tuning.schema, [name]),
    );
    const fit = card(
      "When the band is put on again",
      ...FIT.map((name) => settingControl(tuning, [name], properties[name])),
    );
    const bindings = BINDINGS.map((section) => ({
      section,
      names: Object.entries(properties[section]?.properties ?? {}),
    }))
      .filter(({ names }) => names.length > 0)
      .map(({ section, names }) =>
        card(
          properties[section].title,
          ...names.map(([name, schema]) => choice(tuning, [section, name], schema, limb)),
        ),
      );
    const decisions = card(
      "Decisions",
      quiet(wayOfControl(profile.decoder)),
      ...controls(tuning, [], general, "More settings"),
    );
    const grips = "grips" in properties && gripsCard(tuning, properties.grips, limb);
    const [grasp, buzz] = ["grasp", "buzz"].map((section) =>
      card(
        properties[section].title,
        section === "grasp" && quiet("These need a hand that can feel."),
        ...Object.entries(properties[section].properties).map(([name, schema]) =>
          settingControl(tuning, [section, name], schema),
        ),
      ),
    );
    const history = historyCard(tuning);
    const sites = "two_site" in properties ? [sitesCard(tuning)] : [];
    const switching = sites.length > 0 && switchingCard(tuning, properties.two_site);

    await tuning.load();
    parts = [...sites, joints, rest, history];
    fill(
      element,
      html(
        "div",
        { class: "stack" },
        ...sites.map((each) => each.element),
        joints.element,
        !switching && rest.element,
        limb.includes("hand") && grasp,
        buzz,
      ),
      html("div", { class: "stack" }, switching, grips, decisions, !switching && fit, history.element, ...bindings),
    );
  }

  const buildOnce = following(build);
  return {
    element,
    update(frame) {
      buildOnce();
      if (parts.length > 0) tuning.follow(frame.status.tuning_revision);
      for (const part of parts) part.update(frame);
    },
  };
}
