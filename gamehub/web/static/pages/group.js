// A group of accounts, such as a class: its own leaderboards, and its members.

import { changeMembers } from "../courses/members.js";
import { count, html, put } from "../elements.js";
import { get, Refusal } from "../http.js";
import { card, linkButton, tabs } from "../parts/layout.js";
import { person } from "../parts/people.js";
import { recall } from "../preferences.js";
import { site } from "../site.js";
import { ranking } from "./leaderboard.js";
import { missingPage } from "./missing.js";

export const groupPath = (name) => `/groups/${encodeURIComponent(name)}`;

function draw({ root, query, entitle }, { name, members }) {
  const games = [...site.games.values()];
  const game = site.games.get(query.get("game")) ?? site.games.get(recall("game")) ?? games[0];
  const pathOf = (each) => `${groupPath(name)}?game=${each.name}`;
  const download = `/api/records?${new URLSearchParams({ group: name })}`;
  const member = (each) => html("li", {}, person({ name: each }));
  entitle(name);
  root.classList.add("medium");
  put(
    root,
    html(
      "header",
      { class: "heading" },
      html("div", {}, html("h1", {}, html("bdi", {}, name)), html("p", {}, count(members.length, "member"))),
      linkButton("Download their matches", download, { download: "" }),
    ),
    tabs(
      "Games",
      games.map((each) => [each.title, pathOf(each), each === game]),
    ),
    ranking(game, query, { group: name, pathAt: (offset) => `${pathOf(game)}&offset=${offset}` }),
    card("Members", html("ul", { class: "members" }, members.map(member)), site.me.moderator && changeMembers(name, members)),
  );
}

async function load(page) {
  try {
    draw(page, await get(`/api/groups/${page.subject}`));
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    missingPage(page, refusal.message);
  }
}

export function groupPage(page) {
  load(page);
}
