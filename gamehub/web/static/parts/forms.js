// Fields, and forms that show their own refusals.

import { html } from "../elements.js";
import { Refusal } from "../http.js";

export function field(label, attributes, hint) {
  const control = attributes instanceof Element ? attributes : html("input", attributes);
  const labelled = html("label", {}, html("span", {}, label), control);
  return html("div", { class: "field" }, labelled, hint && html("small", {}, hint));
}

/** Radio buttons drawn as one bar. Each choice is [value, text]. */
export function segments(label, name, choices, chosen, onchange) {
  const segment = ([value, text]) => {
    const input = html("input", { type: "radio", name, value, checked: value === chosen ? "" : null });
    return html("label", {}, input, html("span", {}, text));
  };
  const bar = html("div", { class: "segments" }, choices.map(segment));
  return html(
    "div",
    { class: "field", role: "radiogroup", "aria-label": label, onchange },
    html("span", {}, label),
    bar,
  );
}

/** `submit` is given the values by name. While it runs, the form cannot be sent again. */
export function form(fields, buttons, submit) {
  const error = html("p", { class: "error", role: "alert" });
  const onsubmit = async (event) => {
    event.preventDefault();
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    error.textContent = "";
    try {
      await submit(Object.fromEntries(new FormData(element)), element);
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      error.textContent = refusal.message;
    } finally {
      element.ariaBusy = null;
    }
  };
  const element = html(
    "form",
    { class: "form", onsubmit },
    fields,
    error,
    html("div", { class: "actions" }, buttons),
  );
  return element;
}

export const submitButton = (label, kind = "primary") => html("button", { class: kind }, label);

export const PASSWORD_HINT = "At least 8 characters. To use it on IRC too, keep to 20 ASCII characters.";

/** `age` is "new" or "current". */
export function password(label, name, age, hint) {
  return field(label, { name, type: "password", required: "", maxlength: 200, autocomplete: `${age}-password` }, hint);
}
