// Who changed what in the tuning, with undo.

import { editor, get } from "../shared/api.js";
import { button, card, field, fill, html, quiet } from "../shared/dom.js";
import { fullLabel } from "../shared/settings/setting-labels.js";
import { sentence, when } from "../shared/words.js";

/** @import { Tuning } from "../shared/settings/tuning-client.js" */
/** @import { Revision, TuningBook } from "../shared/api-types.js" */

const SHOWN_AT_FIRST = 5;

/** A way's gain or threshold that is null follows the joint's. @type {(value: unknown, path: string[]) => unknown} */
const written = (value, path) => value ?? (path[0] === "joints" ? "as both ways" : "none");

/** @param {Tuning} tuning */
export function historyCard(tuning) {
  const list = html("ol", { class: "list" });
  let shown = SHOWN_AT_FIRST;
  const more = button("Show more", () => {
    shown *= 4;
    return load();
  });
  const name = html("input", {
    type: "text",
    maxlength: 60,
    size: 14,
    value: editor.name,
    autocomplete: "name",
    input: () => {
      editor.name = name.value;
    },
  });

  /** @param {Revision} revision */
  const entry = ({ number, at, by, undoes, changes }) =>
    html(
      "li",
      { class: "entry" },
      html(
        "div",
        {},
        ...changes.map(({ path, from, to }) =>
          html("p", {}, `${fullLabel(tuning.schema, path)}: ${written(from, path)} → ${written(to, path)}`),
        ),
        quiet(`${number}. ${sentence(by)}, ${when(at)}${undoes === null ? "" : `, undoing ${undoes}`}`),
      ),
      button("Undo", () => tuning.undo(number), { "aria-label": `Undo change ${number}` }),
    );

  async function load() {
    /** @type {TuningBook} */
    const { history } = await get("tuning/history");
    fill(
      list,
      ...history.slice(0, shown).map(entry),
      history.length === 0 && html("li", { class: "quiet" }, "Nothing has been changed yet."),
    );
    more.hidden = history.length <= shown;
  }

  tuning.listen(load);
  return card("History", field("Your name", name), list, more);
}
