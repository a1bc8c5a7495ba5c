// Who changed what in the tuning, with undo.

import { editor, get } from "../shared/api.js";
import { button, card, field, fill, html, quiet } from "../shared/dom.js";
import { showing } from "../shared/following.js";
import { fullLabel, written } from "../shared/settings/setting-labels.js";
import { doer, sentence, when } from "../shared/words.js";

/** @import { Tuning } from "../shared/settings/tuning-client.js" */
/** @import { Revision, TuningBook } from "../shared/api-types.js" */

const SHOWN_AT_FIRST = 5;

/** A way's gain or threshold that is null follows the joint's. @type {(value: unknown, path: string[], isDefault: boolean) => string} */
const shownAs = (value, path, isDefault) =>
  value !== null
    ? written(path, value)
    : /_(gain|threshold)$/.test(path.at(-1) ?? "")
      ? "as both ways"
      : isDefault
        ? "as usual"
        : "none";

/** @param {Tuning} tuning */
export function historyCard(tuning) {
  const list = html("ol", { class: "list" });
  let shown = SHOWN_AT_FIRST;
  const more = button(
    "Show more",
    () => {
      shown *= 4;
    },
    { hidden: true },
  );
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
        ...changes.map(({ path, from, to, from_default, to_default }) =>
          html(
            "p",
            {},
            `${fullLabel(tuning.schema, path)}: ${shownAs(from, path, from_default)} → ${shownAs(to, path, to_default)}`,
          ),
        ),
        quiet(`${number}. ${sentence(doer(by))}, ${when(at)}${undoes === null ? "" : `, undoing ${undoes}`}`),
      ),
      changes.length > 0 && button("Undo", () => tuning.undo(number), { "aria-label": `Undo change ${number}` }),
    );

  const follow = showing(
    async () => {
      /** @type {TuningBook} */
      const { history } = await get("tuning/history");
      return { entries: history.slice(0, shown), hasMore: history.length > shown };
    },
    ({ entries, hasMore }) => {
      fill(
        list,
        ...entries.map(entry),
        entries.length === 0 && html("li", { class: "quiet" }, "Nothing has been changed yet."),
      );
      more.hidden = !hasMore;
    },
  );
  return {
    element: card("History", field("Your name", name), list, more),
    update: () => follow([tuning.revision, shown]),
  };
}
