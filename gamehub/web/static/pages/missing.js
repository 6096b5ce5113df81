// What is shown where there is nothing.

import { html, put } from "../elements.js";
import { linkButton } from "../parts/layout.js";

export function missingPage({ root, entitle }, text = "There is no page at this address.") {
  entitle("Not found");
  const home = linkButton("Find a game", "/", { class: "button primary" });
  put(
    root,
    html(
      "div",
      { class: "notice" },
      html("h1", {}, "Nothing here"),
      html("p", { class: "muted" }, text),
      home,
    ),
  );
}
