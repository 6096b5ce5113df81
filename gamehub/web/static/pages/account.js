// Registering, logging in, changing the password and logging out.

import { button, html, put } from "../elements.js";
import { get } from "../http.js";
import { changeSession } from "../link.js";
import { toast } from "../parts/dialogs.js";
import { field, form, password, PASSWORD_HINT, submitButton } from "../parts/forms.js";
import { card, linkButton, tabs } from "../parts/layout.js";
import { forgotten, mailCard } from "../parts/mail.js";
import { plainName, playerPath } from "../parts/people.js";
import { returnPath } from "../parts/returning.js";
import { tokensCard } from "../parts/tokens.js";
import { navigate } from "../router.js";
import { site, whomToAsk } from "../site.js";
import { groupPath } from "./group.js";

const NAME = {
  name: "name",
  required: "",
  maxlength: 22,
  autocomplete: "username",
  autocapitalize: "none",
  spellcheck: false,
};
const NAME_HINT = "A name is 1 to 22 letters, digits and _-^`{}[]\\, not starting with a digit or dash.";

function heading(title, text) {
  return html("header", { class: "heading" }, html("div", {}, html("h1", {}, title), html("p", {}, text)));
}

function matchWarning(deed) {
  return (
    site.agenda.matches.length > 0 &&
    html("p", { class: "trouble" }, `${deed} leaves the match that you are playing.`)
  );
}

function forGuest({ query, entitle }) {
  const registering = site.registration && query.has("register");
  const [action, verb] = registering ? ["register", "Register"] : ["login", "Log in"];
  const fields = registering
    ? [field("Name", NAME, NAME_HINT), password("Password", "password", "new", PASSWORD_HINT)]
    : [field("Name", NAME), password("Password", "password", "current")];
  const next = returnPath(query.get("next"));
  const submit = async (values) => {
    await changeSession(action, values);
    navigate(next);
  };
  const onward = next === "/" ? "" : new URLSearchParams({ next });
  entitle(verb);
  return [
    heading(
      verb,
      `You are playing as ${site.me.name}. An account keeps your name and ratings, here and on IRC.`,
    ),
    site.registration &&
      tabs("Account", [
        ["Log in", `/account${onward && "?"}${onward}`, !registering],
        ["Register", `/account?register${onward && "&"}${onward}`, registering],
      ]),
    html("section", { class: "card" }, form([fields, matchWarning("This")], submitButton(verb), submit)),
    !registering && forgotten(),
    !site.registration && html("small", {}, `Registration is closed. For an account, ask ${whomToAsk()}.`),
  ];
}

function forMember({ entitle }) {
  const fields = [
    // Password managers need to know whose password it is.
    html("input", { autocomplete: "username", value: site.me.name, hidden: "" }),
    password("Current password", "old", "current"),
    password("New password", "new", "new", PASSWORD_HINT),
  ];
  const change = async (values, element) => {
    await changeSession("password", values);
    element.reset();
    toast("Your password has been changed, and other browsers are logged out.");
  };
  const logOut = button("Log out", () => changeSession("logout"));
  const actions = html(
    "div",
    { class: "actions" },
    linkButton("Your ratings and matches", playerPath(site.me.name)),
    linkButton("Your bots", "/bots"),
    logOut,
  );
  const passwordCard = card("Change your password", form(fields, submitButton("Change the password"), change));
  get("/data/account").then(({ tokens, groups, moderator }) => {
    logOut.before(...groups.map((name) => linkButton(name, groupPath(name))));
    if (moderator || groups.length) logOut.before(linkButton("Assignments", "/assignments"));
    if (moderator) logOut.before(linkButton("Moderation", "/moderation"));
    passwordCard.after(tokensCard(tokens));
  });
  entitle("Your account");
  return [
    heading(plainName(site.me.name), "This is your account here and on IRC."),
    actions,
    matchWarning("Logging out"),
    site.mail && mailCard(),
    passwordCard,
  ];
}

export function accountPage(page) {
  put(
    page.root,
    html("div", { class: "narrow stack" }, (site.me.kind === "guest" ? forGuest : forMember)(page)),
  );
}
