// What appears over a page.

import { button, html } from "../elements.js";
import { form, submitButton } from "./forms.js";

const TOAST_TIME = 6000;
const MOST_TOASTS = 3;

export function toast(text) {
  const toasts = document.getElementById("toasts");
  const element = html("p", { class: "toast", onclick: () => element.remove() }, text);
  [...toasts.children].find((other) => other.textContent === text)?.remove();
  toasts.append(element);
  if (toasts.children.length > MOST_TOASTS) toasts.firstChild.remove();
  setTimeout(() => element.remove(), TOAST_TIME);
}

/** Show a form, which closes when `submit` has succeeded or the visitor moves on. */
export function dialog({ title, fields, verb, kind, submit }) {
  const close = () => element.close();
  const body = form(fields, [button("Cancel", close), submitButton(verb, kind)], async (values) => {
    await submit(values);
    close();
  });
  const onclose = () => {
    removeEventListener("navigated", close);
    element.remove();
  };
  const element = html("dialog", { "aria-label": title, onclose }, html("h2", {}, title), body);
  addEventListener("navigated", close);
  document.body.append(element);
  element.showModal();
}
