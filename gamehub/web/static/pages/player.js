// One name's ratings and matches.

import { button, html, put } from "../elements.js";
import { get } from "../http.js";
import { blockButton, blockedList } from "../parts/blocking.js";
import { ratingChart } from "../parts/chart.js";
import { botsPath } from "../parts/hosted.js";
import { card, linkButton } from "../parts/layout.js";
import { pastMatch } from "../parts/listings.js";
import { plainName, rating as spellRating, ratingChange } from "../parts/people.js";
import { playByDay } from "../parts/seating.js";
import { site, titleOf } from "../site.js";
import { missingPage } from "./missing.js";

const PAGE = 20; // As in profiles.py.
const FIRST_RATING = 1500;
const KINDS = {
  account: "A registered player.",
  bot: "One of this server's computer players.",
  hosted: "A program that was handed in, and that this server runs. Challenge it in its game's lobby.",
  key: "A name that is bound to its owner's key.",
  name: "Not an account: anybody may have played under this name.",
  guest: "A guest, who plays unrated.",
};

function standingCard({ game, rating, provisional, matches, wins, draws, losses, chart }) {
  const title = html("h2", {}, html("a", { href: `/leaderboard/${game}` }, titleOf(game)));
  const record = html("small", {}, `${wins} won · ${draws} drawn · ${losses} lost`);
  const course = chart.length === matches ? [FIRST_RATING, ...chart] : chart;
  return html(
    "section",
    { class: "card standing", "aria-label": titleOf(game) },
    html(
      "header",
      {},
      site.games.get(game)?.board.icon(),
      html("div", {}, title, record),
      html("b", { class: "score" }, spellRating({ rating, provisional })),
    ),
    course.length > 1 && ratingChart(course),
  );
}

/** How a match went for that name, and the rating that it left. */
function fate({ result, players, aborted }, name) {
  const seat = players.findIndex((player) => player.name === name);
  if (!result || aborted || players.length === 1) return null;
  let word = "Lost";
  if (result.ranks[seat] === 0) word = result.winner === null ? "Drew" : "Won";
  const rating = html("small", { title: "Rating afterwards" }, players[seat].rating, ratingChange(players[seat]));
  return html("span", { class: "fate" }, html("b", { class: word.toLowerCase() }, word), rating);
}

function history(name) {
  const list = html("ul", { class: "rows" });
  const empty = html("p", { class: "empty", hidden: "" }, "No matches yet.");
  const more = button("Older matches", load, { class: "pager", hidden: "" });
  let before = null;
  async function load() {
    const asked = before;
    const { matches } = await get("/data/player/matches", { name, before });
    if (asked !== before) return;
    const shown = matches.slice(0, PAGE);
    list.append(...shown.map((match) => pastMatch(match, { aside: fate(match, name) })));
    before = shown.at(-1)?.id;
    more.hidden = matches.length <= PAGE;
    empty.hidden = list.children.length > 0;
  }
  load();
  return card("Matches", list, empty, more);
}

async function fill(page, asked) {
  const { root, entitle, signal } = page;
  const profile = await get("/data/player", { name: asked });
  if (!profile) return missingPage(page, "Nobody has that name, and nobody has played under it.");
  const { name, kind, standings } = profile;
  const own = name === site.me.name;
  entitle(name);
  const initial = html("span", { class: "avatar", "aria-hidden": true }, [...name][0].toUpperCase());
  put(
    root,
    html(
      "header",
      { class: "heading" },
      initial,
      html("div", {}, html("h1", {}, plainName(name)), html("p", {}, KINDS[kind])),
      !own && ["account", "bot", "hosted"].includes(kind) && button("Challenge by the day", () => playByDay(undefined, name)),
      !own && kind !== "bot" && kind !== "hosted" && blockButton(name, "Block"),
      kind === "hosted" && site.me.moderator && linkButton("Its versions", botsPath({ bot: name })),
    ),
    blockedList((blocked) => own || blocked === name, signal),
    html(
      "div",
      { class: "profile" },
      standings.length > 0 && html("div", { class: "stack" }, standings.map(standingCard)),
      history(name),
    ),
  );
}

export function playerPage(page) {
  const name = page.query.get("name");
  if (name) fill(page, name);
  else missingPage(page);
}
