// The best players of one game.

import { html, put } from "../elements.js";
import { get } from "../http.js";
import { glyph } from "../parts/glyphs.js";
import { linkButton, tabs } from "../parts/layout.js";
import { person, rating } from "../parts/people.js";
import { recall } from "../preferences.js";
import { site } from "../site.js";
import { missingPage } from "./missing.js";

const PAGE = 50;
const COLUMNS = [
  ["#"],
  ["Player"],
  ["Rating"],
  ["Matches"],
  ["Won", "extra"],
  ["Drawn", "extra"],
  ["Lost", "extra"],
];

function table(players, offset) {
  const cells = (tag, values) => values.map((value, n) => html(tag, { class: COLUMNS[n][1] }, value));
  const line = (player, index) => {
    const { name, verified, matches, wins, draws, losses } = player;
    const values = [offset + index + 1, person(player), html("b", {}, rating(player)), matches, wins, draws, losses];
    return html("tr", { class: verified && name === site.me.name ? "mine" : null }, cells("td", values));
  };
  const head = html(
    "thead",
    {},
    html(
      "tr",
      {},
      cells(
        "th",
        COLUMNS.map(([title]) => title),
      ),
    ),
  );
  return html("table", { class: "ranking" }, head, html("tbody", {}, players.map(line)));
}

async function fill(element, game, offset, { group, pathAt }) {
  const { players } = await get(`/api/leaderboard/${game.name}`, { group, offset, limit: PAGE + 1 });
  const turn = (label, to) => linkButton(label, pathAt(to));
  const pager = [
    offset > 0 && turn("Higher", Math.max(0, offset - PAGE)),
    players.length > PAGE && turn("Lower", offset + PAGE),
  ];
  put(
    element,
    players.length
      ? table(players.slice(0, PAGE), offset)
      : html("p", { class: "empty" }, `Nobody has finished a rated match of ${game.title} yet.`),
    players.some((player) => player.provisional) &&
      html("small", {}, "? marks a rating that rests on few matches. Those come after the others."),
    pager.some(Boolean) && html("div", { class: "actions pager" }, pager),
  );
}

export function ranking(game, query, scope) {
  const body = html("section", { class: "card", "aria-label": game.title });
  fill(body, game, Math.max(0, Number.parseInt(query.get("offset"), 10) || 0), scope);
  return body;
}

export function leaderboardPage(page) {
  const { root, subject, query, entitle } = page;
  const games = [...site.games.values()];
  const game = subject ? site.games.get(subject) : (site.games.get(recall("game")) ?? games[0]);
  if (!game) return missingPage(page, "This server has no such game.");
  entitle(`${game.title} leaderboard`);
  const body = ranking(game, query, { pathAt: (offset) => `/leaderboard/${game.name}?offset=${offset}` });
  root.classList.add("medium");
  put(
    root,
    html(
      "header",
      { class: "heading" },
      html(
        "div",
        {},
        html("h1", {}, "Leaderboards"),
        html("p", {}, "Everybody starts at 1500. Guests play unrated."),
      ),
    ),
    tabs(
      "Games",
      games.map((each) => [each.title, `/leaderboard/${each.name}`, each === game]),
    ),
    body,
    html(
      "small",
      {},
      glyph("verified"),
      " marks a name that only its owner can use. Anybody may have played under the others.",
    ),
  );
}
