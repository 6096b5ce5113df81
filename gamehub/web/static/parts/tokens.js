// An account's tokens: making, listing and revoking them.

import { button, html, put } from "../elements.js";
import { post } from "../http.js";
import { recall } from "../preferences.js";
import { site } from "../site.js";
import { dialog } from "./dialogs.js";
import { field, form, segments, submitButton } from "./forms.js";
import { card, row } from "./layout.js";
import { secretField } from "./secrets.js";
import { when } from "./wording.js";

const lines = (...list) => html("pre", { tabindex: 0 }, list.join("\n"));
const titleOf = ({ id, label }) => label || `Token ${id}`;

const POWERS = [["play", "Play"], ["submit", "Play, and hand in bots"]];

function usage({ name, door, board }, { secret, submit }) {
  if (submit) {
    const command = [`export GAMEHUB_TOKEN=${secret}`, `gamehub submit ${name} bot.py \\`, `  --server ${location.origin}`];
    return [html("p", {}, "To hand in a bot with it:"), lines(...command), html("p", {}, "It works over HTTP only.")];
  }
  // A board's first lines log in under this name.
  const typed = board.firstLines?.map((line) => line.replace(/\bann\b/, secret));
  return [
    html("p", {}, "To have a bot play with it:"),
    lines(`export GAMEHUB_TOKEN=${secret}`, `gamehub play ${name} --bot easy \\`, `  --server ${location.origin}`),
    html("p", {}, "To look for a match from any language:"),
    lines(`curl ${location.origin}/api/play/${name} -d '{}' \\`, `  -H "Authorization: Bearer $GAMEHUB_TOKEN"`),
    door?.nick && [html("p", {}, "On IRC:"), lines(`/msg ${door.nick} IDENTIFY ${secret}`)],
    door &&
      !door.nick && [
        html("p", {}, `In the game's own client, on port ${door.port}, type it where your name goes.`),
        typed && lines(...typed),
      ],
  ];
}

function fresh(token) {
  const games = [...site.games.values()];
  const first = site.games.get(recall("game")) ?? games[0];
  const advice = html("div", { class: "stack usage" }, usage(first, token));
  const option = (game) => html("option", { value: game.name, selected: game === first ? "" : null }, game.title);
  const onchange = ({ target }) => put(advice, usage(site.games.get(target.value), token));
  return [
    secretField("Your new token", token.secret),
    html("p", { class: "trouble" }, "Copy it now: it will not be shown again."),
    field("Game", html("select", { onchange }, games.map(option))),
    advice,
  ];
}

export function tokensCard(tokens) {
  const list = html("ul", { class: "rows" });
  const shown = html("div", { class: "stack fresh", hidden: "" });
  const revoke = (token) =>
    dialog({
      title: `Revoke ${titleOf(token)}?`,
      fields: html("p", {}, "Whatever is playing with it is disconnected, and leaves its match."),
      verb: "Revoke",
      kind: "danger",
      async submit() {
        await post("/data/account/revoke-token", { id: token.id });
        if (token.secret) put(shown).hidden = true;
        draw(tokens.filter((each) => each !== token));
      },
    });
  const line = (token) =>
    row({
      text: html("bdi", {}, titleOf(token)),
      note: [token.submit && "Can hand in bots · ", "Made ", when(new Date(token.created * 1000).toISOString())],
      actions: button("Revoke", () => revoke(token), { "aria-label": `Revoke ${titleOf(token)}` }),
    });
  const draw = (current) => {
    tokens = current;
    put(list, tokens.map(line));
  };
  const make = async (values, element) => {
    const token = await post("/data/account/add-token", { label: values.label, submit: values.power === "submit" });
    element.reset();
    for (const older of tokens) delete older.secret;
    draw([...tokens, token]);
    put(shown, fresh(token)).hidden = false;
    shown.querySelector("input").focus();
  };
  const label = field("What it is for (optional)", { name: "label", maxlength: 40, autocomplete: "off" });
  draw(tokens);
  return card(
    "Tokens",
    html("p", { class: "muted" }, "A token lets a program play as you. It cannot change your account."),
    list,
    html("div", { class: "stack tokens" }, shown, form([label, segments("What it may do", "power", POWERS, "play")], submitButton("Make a token"), make)),
  );
}
