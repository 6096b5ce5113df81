// What pages that need an account have in common.

import { html, put } from "../elements.js";
import { Refusal } from "../http.js";
import { linkButton } from "../parts/layout.js";
import { loginPath } from "../router.js";
import { site } from "../site.js";
import { missingPage } from "./missing.js";

/** Return a page that `fill` draws, or that tells a guest what it is `about`. */
export const forAccounts = (title, about, fill) => (page) => {
  page.entitle(title);
  if (site.me.kind === "guest") {
    const words = html("p", {}, `${about} That takes an account.`);
    put(page.root, html("div", { class: "narrow stack" }, html("h1", {}, title), words, html("p", {}, linkButton("Log in", loginPath()))));
    return;
  }
  fill(page).catch((refusal) => {
    if (!(refusal instanceof Refusal)) throw refusal;
    missingPage(page, refusal.message);
  });
};
