// Where the links in a mail lead. Nothing happens until a button is pressed, for programs open links too.

import { button, html, put } from "../elements.js";
import { post, Refusal } from "../http.js";
import { changeSession } from "../link.js";
import { toast } from "../parts/dialogs.js";
import { form, password, PASSWORD_HINT, submitButton } from "../parts/forms.js";
import { linkButton } from "../parts/layout.js";
import { fromHash } from "../parts/sharing.js";
import { render } from "../router.js";
import { missingPage } from "./missing.js";

/** A reload, or the Back button, must not come to a link that has been used. */
const forgetLink = () => history.replaceState(null, "", "/");

async function confirming(token, done) {
  const { name } = await post("/data/mail/whose", { token });
  const submit = () => post("/data/mail/confirm", { token }).then(() => done("Your address is confirmed."));
  return ["Confirm your address", form(html("p", {}, `It will get the news of the account ${name}.`), submitButton("Confirm"), submit)];
}

async function choosingPassword(token) {
  const { name } = await post("/data/mail/whose", { token });
  async function submit(values) {
    await post("/data/mail/password", { token, ...values });
    forgetLink();
    await changeSession("login", { name, ...values });
    render();
    toast(`Your password is set. You are logged in as ${name}.`);
  }
  // Password managers need to know whose password it is.
  const fields = [html("input", { autocomplete: "username", value: name, hidden: "" }), password("New password", "password", "new", PASSWORD_HINT)];
  return [`A password for ${name}`, form(fields, submitButton("Set the password"), submit)];
}

function stopping(token, done) {
  const effect = token.startsWith("news")
    ? "You will get no more news of matches. Your address can still reset your password."
    : "Your address will be taken from the account that the mail named, and so can no longer reset its password.";
  const submit = () => post(`/mail/stop?${new URLSearchParams({ token })}`).then(() => done("That mail has been stopped."));
  return ["Stop this mail", form(html("p", {}, effect), submitButton("Stop it"), submit)];
}

const LINKS = { confirm: confirming, reset: choosingPassword, invite: choosingPassword, stop: stopping };

export function mailPage(page) {
  const show = (title, ...content) => {
    page.entitle(title);
    put(page.root, html("div", { class: "narrow stack" }, html("h1", {}, title), html("section", { class: "card" }, content)));
  };
  const done = (text) => {
    forgetLink();
    show("Done", html("p", { role: "status" }, text), html("div", { class: "actions spaced" }, button("To the games", () => render())));
  };
  const topic = Object.keys(LINKS).find(fromHash);
  if (!topic) return missingPage(page, "That link is not whole. Copy all of it from the mail.");
  Promise.resolve(LINKS[topic](fromHash(topic), done)).then(
    (content) => show(...content),
    (refusal) => {
      if (!(refusal instanceof Refusal)) throw refusal;
      show("That link does not work", html("p", {}, refusal.message), html("div", { class: "actions spaced" }, linkButton("Ask for a new one", "/account")));
    },
  );
}
