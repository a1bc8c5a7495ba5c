// Builds elements. Whatever is given as a child becomes a text node, so no name can turn into markup.

/** @typedef {Node | string | null | false} Child */
/** @typedef {Record<string, string | number | boolean | ((event: Event) => unknown)>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes A function listens for the event of its name.
 * @param {Child[]} children
 */
export function set(element, attributes, ...children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (typeof value === "boolean") element.toggleAttribute(name, value);
    else element.setAttribute(name, String(value));
  }
  element.append(...children.filter((child) => child !== null && child !== false));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export const html = (tag, attributes = {}, ...children) => set(document.createElement(tag), attributes, ...children);

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, ...children);

/** @type {(element: Element, ...children: Child[]) => void} */
export function fill(element, ...children) {
  element.replaceChildren();
  set(element, {}, ...children);
}

/** Leaves unchanged text alone, so that a screen reader does not say it again. @type {(element: Element, text: string) => void} */
export function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @type {(title: string, ...children: Child[]) => HTMLElement} */
export const card = (title, ...children) =>
  html("section", { class: "card", "aria-label": title }, html("h2", {}, title), ...children);

/** Does nothing while what it did last is still on its way. @type {(act: () => unknown) => (event: Event) => Promise<void>} */
function oneAtATime(act) {
  let isBusy = false;
  return async (event) => {
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    try {
      await act();
    } finally {
      isBusy = false;
    }
  };
}

/** @type {(text: string, click: () => unknown, attributes?: Attributes) => HTMLButtonElement} */
export const button = (text, click, attributes = {}) =>
  html("button", { type: "button", click: oneAtATime(click), ...attributes }, text);

/** Has Enter in a field do what its button does. @type {(input: HTMLElement, control: HTMLElement) => void} */
export const pressOnEnter = (input, control) =>
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing) control.click();
  });

/** A confirmation cannot be given sooner, so it is never the second half of the press that asked for it. */
const SECOND_THOUGHT_MS = 700;

/**
 * A button for what cannot be taken back. A dialog would cover the stop button, so it asks in its own place.
 * @param {string} text
 * @param {{ yes: string, no?: string, warning?: string }} words
 * @param {() => unknown} act
 * @param {Attributes} attributes
 */
export function askingButton(text, { yes, no = "Keep it", warning }, act, attributes = {}) {
  const ask = () => {
    const keep = button(no, () => question.replaceWith(first));
    const agree = async () => {
      await act();
      question.replaceWith(first);
    };
    const sure = button(yes, agree, { class: "grave", disabled: true });
    /** @type {HTMLElement} */
    const question = html(
      "span",
      { class: "question" },
      warning !== undefined && html("p", { class: "note" }, warning),
      keep,
      sure,
    );
    first.replaceWith(question);
    keep.focus();
    setTimeout(() => sure.removeAttribute("disabled"), SECOND_THOUGHT_MS);
  };
  /** @type {HTMLElement} */
  const first = button(text, ask, attributes);
  return first;
}

/** A link that looks like a button. @type {(text: string, href: string, attributes?: Attributes) => HTMLElement} */
export const linkButton = (text, href, attributes = {}) => html("a", { class: "button", href, ...attributes }, text);

/** @type {(value: string, checked: boolean, text: string) => HTMLElement} */
export const tick = (value, checked, text) =>
  html("label", { class: "choice" }, html("input", { type: "checkbox", value, checked }), text);

/** @type {(name: string, value: string, words: { title: string, help?: string }, checked?: boolean) => HTMLElement} */
export const radio = (name, value, { title, help }, checked = false) =>
  html(
    "label",
    { class: "choice" },
    html("input", { type: "radio", name, value, checked }),
    html("span", {}, title, help !== undefined && html("small", {}, help)),
  );

/** The values of what is ticked, leaving out any group that is hidden. @param {HTMLElement[]} groups */
export const ticked = (...groups) =>
  groups
    .flatMap((group) => (group.hidden ? [] : [...group.querySelectorAll("input")]))
    .filter((box) => box.checked)
    .map((box) => box.value);

/** A list of names, each with its value. @type {(kind: "facts" | "figures", pairs: string[][]) => HTMLElement} */
export const terms = (kind, pairs) =>
  html(
    "dl",
    { class: kind },
    ...pairs.flatMap(([name, text]) => {
      const pair = [html("dt", {}, name), html("dd", {}, text)];
      return kind === "facts" ? pair : [html("div", {}, ...pair)];
    }),
  );

/** @type {(...children: Child[]) => HTMLElement} */
export const row = (...children) => html("div", { class: "row" }, ...children);

/** @type {(text: string) => HTMLElement} */
export const quiet = (text) => html("p", { class: "quiet" }, text);

/** @type {(label: string, control: HTMLElement) => HTMLElement} */
export const field = (label, control) =>
  html("label", { class: "field" }, html("span", {}, label), set(control, { "aria-label": label }));

/** @type {(options: [value: string, text: string][], attributes?: Attributes) => HTMLSelectElement} */
export const select = (options, attributes = {}) =>
  html("select", attributes, ...options.map(([value, text]) => html("option", { value }, text)));

/** @type {(heading: string[], rows: Child[][]) => HTMLElement} */
export const table = (heading, rows) =>
  html(
    "div",
    { class: "scroll", tabindex: 0 },
    html(
      "table",
      {},
      html("thead", {}, html("tr", {}, ...heading.map((text) => html("th", { scope: "col" }, text)))),
      html(
        "tbody",
        {},
        ...rows.map((cells) =>
          html("tr", {}, ...cells.map((cell, at) => html("td", { "data-heading": heading[at] }, cell))),
        ),
      ),
    ),
  );

/** @type {(points: number[][]) => string} */
export const polyline = (points) =>
  points.map(([x, y], at) => `${at ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

/** Returns a function that does the work only when its key is not the one it last had. @type {(work: () => unknown) => (key: unknown) => void} */
export function whenChanged(work) {
  /** @type {string | undefined} */
  let last;
  return (key) => {
    const now = JSON.stringify([key]);
    if (now !== last) {
      last = now;
      work();
    }
  };
}
