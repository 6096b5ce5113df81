// Showing a token or a password, which cannot be had again.

import { button, html } from "../elements.js";
import { field } from "./forms.js";

export function secretField(label, secret) {
  const input = html("input", { readonly: "", value: secret, onfocus: () => input.select() });
  const copy = button("Copy", async () => {
    input.select();
    try {
      await navigator.clipboard.writeText(secret);
      copy.textContent = "Copied";
    } catch {
      // A page that did not come by HTTPS has no clipboard.
      if (document.execCommand("copy")) copy.textContent = "Copied";
    }
  });
  return html("div", { class: "entry secret" }, field(label, input), copy);
}
