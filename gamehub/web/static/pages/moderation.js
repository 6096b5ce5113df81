// The moderator's page: who is on, the running matches, the bans and mutes, and the log.

import { button, html, put } from "../elements.js";
import { get, Refusal } from "../http.js";
import { field } from "../parts/forms.js";
import { card, linkButton, listCard, row } from "../parts/layout.js";
import { joined, person, plainName, versus } from "../parts/people.js";
import { deeds } from "../parts/sanctions.js";
import { dotted } from "../parts/wording.js";
import { every } from "../polling.js";
import { matchPath } from "../router.js";
import { titleOf } from "../site.js";
import { groupPath } from "./group.js";
import { missingPage } from "./missing.js";

const REFRESH = 5;

function moment(seconds) {
  const date = new Date(seconds * 1000);
  const text = date.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  return html("time", { datetime: date.toISOString() }, text);
}

const action = (verb, target, act) => button(verb, () => act(target), { "aria-label": `${verb} ${target}` });

function lists(act) {
  const present = (each) =>
    row({
      text: person(each),
      note: dotted(each.address || "No address", each.places.map(titleOf)),
      actions: [
        action("Kick", each.name, act.kick),
        action("Mute", each.name, act.mute),
        action("Ban", each.name, act.ban),
        each.address &&
          button("Ban address", () => act.ban(each.address), { "aria-label": `Ban address of ${each.name}` }),
      ],
    });
  const running = ({ id, game, players }) =>
    row({
      text: versus(players),
      note: html("a", { href: matchPath(id) }, `${titleOf(game)}, match ${id}`),
      actions: button("Stop", () => act.stop(id), { "aria-label": `Stop match ${id}` }),
    });
  const sanction = ({ kind, target, reason, by, until }) =>
    row({
      text: [plainName(target), kind === "ban" ? " is banned" : " is muted", until && [" until ", moment(until)]],
      note: dotted(`By ${by}`, reason && plainName(reason)),
      actions: action(kind === "ban" ? "Unban" : "Unmute", target, (who) => act.lift(kind, who)),
    });
  return {
    people: listCard("Who is on", "Nobody was found.", present),
    matches: listCard("Running matches", "None was found.", running),
    sanctions: listCard("Bans and mutes", "None.", sanction),
  };
}

function logCard(before) {
  const entry = ({ at, by, action, target, detail }) =>
    row({
      text: [html("b", {}, by), `: ${action} `, plainName(target)],
      note: dotted(moment(at), detail && plainName(detail)),
    });
  const list = listCard("Log", "Nothing has been done yet.", entry);
  const older = linkButton("Older", "/moderation", { hidden: "" });
  const newest = before && linkButton("Newest", "/moderation");
  list.element.append(html("div", { class: "actions pager" }, newest, older));
  return {
    element: list.element,
    update({ entries, more }) {
      list.update(entries);
      older.hidden = !more;
      if (more) older.href = `/moderation?before=${entries.at(-1).id}`;
    },
  };
}

async function open(page) {
  const { root, query, signal, entitle } = page;
  const before = query.get("before");
  const find = html("input", { type: "search", autocomplete: "off", oninput: () => load() });
  const act = deeds(() => load());
  const [cards, log, groups] = [lists(act), logCard(before), html("p")];
  const groupsCard = card("Groups", groups);
  let asked = 0;
  async function load() {
    const mine = ++asked;
    const [overview, entries] = await Promise.all([
      get("/data/moderation", { find: find.value }),
      get("/data/moderation/log", { before }),
    ]);
    if (mine !== asked) return;
    for (const [key, list] of Object.entries(cards)) list.update(overview[key].items, overview[key].total);
    log.update(entries);
    const links = overview.groups.map((name) => html("a", { class: "person", href: groupPath(name) }, name));
    if (groups.textContent !== overview.groups.join(", ")) put(groups, joined(links, ", "));
    groupsCard.hidden = links.length === 0;
  }
  try {
    await every(REFRESH, load, signal);
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    missingPage(page, refusal.message);
    return;
  }
  entitle("Moderation");
  root.classList.add("medium", "moderation");
  put(
    root,
    html(
      "header",
      { class: "heading" },
      html("div", {}, html("h1", {}, "Moderation"), html("p", {}, "All that you do here is logged.")),
      html(
        "div",
        { class: "actions" },
        button("Ban", () => act.ban("")),
        button("Mute", () => act.mute("")),
        button("Reset a password", () => act.reset("")),
      ),
    ),
    field("Find a name, an address or a match", find),
    Object.values(cards).map((list) => list.element),
    groupsCard,
    log.element,
  );
}

export function moderationPage(page) {
  open(page);
}
