// Making and changing grips against the drawing, and trying them on the limb.

import { post } from "../shared/api.js";
import {
  askingButton,
  button,
  card,
  field,
  fill,
  html,
  pressOnEnter,
  quiet,
  row,
  select,
  whenChanged,
} from "../shared/dom.js";
import { handPicture, poseAt } from "../shared/drawings/hand-picture.js";
import { settingControl } from "../shared/settings/setting-control.js";
import { toast } from "../shared/toast.js";
import { spoken } from "../shared/words.js";

/** @import { Positions } from "../shared/drawings/hand-picture.js" */
/** @import { Limb } from "../shared/limb.js" */
/** @import { Schema } from "../shared/settings/setting-labels.js" */
/** @import { Settings, Tuning } from "../shared/settings/tuning-client.js" */

/** One grip's two shapes. The drawing follows a slider while it is dragged. @type {(tuning: Tuning, name: string, schema: Schema, limb: Limb) => HTMLElement} */
function gripPanel(tuning, name, schema, limb) {
  const hand = handPicture();
  const shapes = ["closed", "open"].map((end) => {
    const { title, properties } = schema.properties[end];
    const sliders = Object.keys(properties)
      .filter((digit) => limb.includes(digit))
      .map((digit) => ({ digit, control: settingControl(tuning, ["grips", name, end, digit], properties[digit]) }));
    const panel = html("div", { input: () => draw() }, ...sliders.map(({ control }) => control));
    const positions = () =>
      /** @type {Positions} */ ({
        .../** @type {Settings} */ (tuning.at(["grips", name, end])),
        ...Object.fromEntries(
          sliders.map(({ digit, control }) => [digit, control.querySelector("input")?.valueAsNumber || 0]),
        ),
      });
    return { end, title, panel, positions, tab: button(title, () => choose(end)) };
  });

  function draw() {
    for (const { title, positions } of shapes.filter(({ panel }) => !panel.hidden)) {
      hand.show(poseAt({ ...positions(), forearm: 0.62 }), `${spoken(name)}: ${title.toLowerCase()}`, false);
    }
  }

  /** @param {string} chosen */
  function choose(chosen) {
    for (const { end, panel, tab } of shapes)
      [panel.hidden, tab.ariaPressed] = [end !== chosen, String(end === chosen)];
    draw();
  }

  choose("closed");
  tuning.listen(draw);
  return html(
    "div",
    { class: "grip" },
    hand.element,
    html("div", { class: "row tabs" }, ...shapes.map(({ tab }) => tab)),
    ...shapes.map(({ panel }) => panel),
    ...["max_force_n", "listed"].map((setting) =>
      settingControl(tuning, ["grips", name, setting], schema.properties[setting]),
    ),
  );
}

/** @type {(tuning: Tuning, schema: Schema, limb: Limb) => HTMLElement} */
export function gripsCard(tuning, schema, limb) {
  const grips = () => /** @type {Record<string, Settings>} */ (tuning.at(["grips"]));
  /** @type {Map<string, HTMLElement>} */
  const panels = new Map();
  const place = html("div");
  const list = select([], { change: () => show(list.value) });
  const remove = html("span");
  const offerRemoval = whenChanged(() => {
    const name = list.value;
    const verb = schema["x-shipped"]?.includes(name) ? "Restore" : "Remove";
    const act = () => tuning.change(["grips", name], null);
    fill(remove, askingButton(`${verb} this grip`, { yes: `Yes, ${verb.toLowerCase()} it` }, act));
  });
  const newName = html("input", { type: "text", maxlength: 24, autocomplete: "off" });

  /** @param {string} wanted */
  function show(wanted) {
    const names = Object.keys(grips());
    fill(list, ...names.map((value) => html("option", { value }, spoken(value))));
    list.value = names.includes(wanted) ? wanted : names[0];
    offerRemoval([list.value, tuning.revision]);
    if (!panels.has(list.value)) {
      panels.set(list.value, gripPanel(tuning, list.value, schema.additionalProperties, limb));
      tuning.load();
    }
    const panel = panels.get(list.value) ?? null;
    if (place.firstChild !== panel) fill(place, panel);
  }

  async function add() {
    const name = newName.value.trim().toLowerCase();
    if (!name) return toast("Give the new grip a name first.");
    if (Object.hasOwn(grips(), name)) return toast("There is a grip of that name already.");
    if (await tuning.change(["grips", name], { ...grips()[list.value], listed: false })) {
      newName.value = "";
      show(name);
    }
  }

  const make = button("Make a new grip", add);
  pressOnEnter(newName, make);
  tuning.listen(() => show(list.value));
  return card(
    schema.title,
    field("Grip", list),
    place,
    row(
      button("Try it slowly on the limb", () => post("grip/try", { name: list.value })),
      remove,
    ),
    field("Name of a new grip", newName),
    row(make),
    quiet("It starts as a copy of the grip above."),
  );
}
