// Showing a token or a password, which cannot be had again.

import { button, html } from "../elements.js";
import { field } from "./forms.js";
import { toClipboard } from "./sharing.js";

export function secretField(label, secret) {
  const input = html("input", { readonly: "", value: secret, onfocus: () => input.select() });
  const copy = button("Copy", async () => {
    if (await toClipboard(input)) copy.textContent = "Copied";
  });
  return html("div", { class: "entry secret" }, field(label, input), copy);
}
