// The front page: the games, and what is going on in all their lobbies.

import { dayOverview } from "../days/overview.js";
import { button, html, put } from "../elements.js";
import { get } from "../http.js";
import { insist, on } from "../link.js";
import { addresses } from "../parts/connecting.js";
import { linkButton, listCard, row } from "../parts/layout.js";
import { followDayTables, pastMatch, roomList, tableList } from "../parts/listings.js";
import { joined, person, plainName } from "../parts/people.js";
import { levelPicker, playByDay, playComputer, playFriend, resume, stakesPicker } from "../parts/seating.js";
import { bestMatch, nextTournaments } from "../parts/spotlight.js";
import { dotted, localDate } from "../parts/wording.js";
import { every } from "../polling.js";
import { isMe, site, titleOf } from "../site.js";

const MOST_LINES = 8;
const RESULTS_LIFE = 3000;
const FRONT_LIFE = 5;
const SHOWN_AFTER_DUE = 14 * 86400_000;

function gameCard(game) {
  const activity = html("small", { class: "activity" });
  const lobby = `/games/${game.name}`;
  const element = html(
    "section",
    { class: "card game", "aria-label": game.title },
    html("a", { class: "cover", href: lobby, tabindex: -1, "aria-hidden": true }, game.board.icon()),
    html("h2", {}, game.title),
    activity,
    html("p", { class: "muted" }, game.board.blurb),
    html(
      "div",
      { class: "actions" },
      game.bots.length > 0 && button("Play the computer", () => playComputer(game), { class: "primary" }),
      linkButton("Play others", lobby),
      game.lesson.length > 0 && linkButton("Learn", `/learn/${game.name}`, { "aria-label": `Learn ${game.title}` }),
    ),
  );
  const update = ({ players, tables }) =>
    put(activity, dotted(players && `${players} here`, tables && `${tables} waiting`));
  return { element, update };
}

function playerList() {
  const lobbyLink = (game) => html("a", { href: `/games/${game}` }, titleOf(game));
  return listCard("Who is here", "Nobody is here.", ({ name, kind, game, busy }) =>
    row({
      text: person({ name, kind }),
      actions: html("small", {}, game ? joined([busy ? "playing" : "in", lobbyLink(game)], " ") : "looking around"),
    }),
  );
}

function unfinished(signal) {
  const draw = (match) =>
    pastMatch(match, { actions: button("Continue", () => resume(match), { class: "primary" }) });
  const list = listCard("Your unfinished matches", "", draw);
  list.element.hidden = true;
  insist("held", {}, signal).then(({ matches: held }) => {
    list.update(held);
    list.element.hidden = held.length === 0;
  });
  return list.element;
}

function assignments() {
  const draw = ({ id, title, due }) => row({ text: plainName(title), note: `Due ${localDate(due)}`, actions: linkButton("Open", `/assignments/${id}`) });
  const list = listCard("Your assignments", "", draw);
  list.element.hidden = true;
  get("/data/assignments").then((answer) => {
    const current = answer.assignments.filter(({ due }) => Date.now() - new Date(due) < SHOWN_AFTER_DUE);
    list.update(current.slice(0, MOST_LINES), current.length);
    list.element.hidden = current.length === 0;
  });
  return list.element;
}

/** The latest results, and a function that fetches them again, though not too often. */
function results(signal) {
  const list = listCard("Latest results", "No match has been finished yet.", (match) => pastMatch(match));
  const load = async () => list.update((await get("/api/matches", { status: "finished", limit: 5 })).matches);
  let timer = null;
  const refresh = () => {
    timer ??= setTimeout(() => {
      timer = null;
      if (!signal.aborted) load();
    }, RESULTS_LIFE);
  };
  load();
  return { element: list.element, refresh };
}

export function homePage({ root, signal, entitle }) {
  entitle("");
  const games = [...site.games.values()];
  const cards = new Map(games.map((game) => [game.name, gameCard(game)]));
  const lists = {
    tables: tableList({ mixed: true }),
    matches: roomList({ mixed: true }),
    players: playerList(),
  };
  const latest = results(signal);
  const best = bestMatch(signal);
  const bots = (games[0]?.bots ?? []).filter((bot) => games.every((game) => game.bots.includes(bot)));
  const welcome = site.required ? " Anybody may watch; log in to play." : ` No sign-up needed: you are ${site.me.name}.`;
  const invitation = site.me.kind === "guest" ? welcome : "";
  put(
    root,
    html(
      "header",
      { class: "heading" },
      html(
        "div",
        {},
        html("h1", {}, "Choose a game"),
        html("p", {}, `Play people, their programs or the computer.${invitation}`),
      ),
      bots.length > 0 && html("div", { class: "actions computer" }, levelPicker(bots), stakesPicker()),
      games.length > 0 && html("div", { class: "actions friend" }, button("Play a friend", () => playFriend(), { class: "primary" }), button("Play by the day", () => playByDay())),
    ),
    dayOverview(signal),
    unfinished(signal),
    site.me.kind !== "guest" && assignments(),
    nextTournaments(signal),
    html(
      "div",
      { class: "games" },
      [...cards.values()].map((card) => card.element),
    ),
    html(
      "div",
      { class: "halves" },
      html("div", { class: "stack" }, lists.tables.element, lists.players.element, addresses(games)),
      html("div", { class: "stack" }, best.element, lists.matches.element, latest.element),
    ),
  );

  const lobbies = new Map();
  // What no lobby lists: visitors who are in none, and tables by the day.
  const none = { listed: [], total: 0 };
  const more = { players: none, tables: none, matches: none };
  const update = (lobby) => {
    const ended = ({ id }) => !lobby.matches.some((match) => match.id === id);
    if (lobbies.get(lobby.game)?.matches.some(ended)) latest.refresh();
    lobbies.set(lobby.game, lobby);
    cards.get(lobby.game)?.update(lobby.totals);
    draw();
  };
  function draw() {
    const all = [...lobbies.values()];
    for (const [key, list] of Object.entries(lists)) {
      const items = all.flatMap(({ game, [key]: some }) => some.map((item) => ({ game, ...item })));
      const others = more[key];
      const unlisted = others.listed.filter(({ name }) => !(name && items.some((item) => item.name === name)));
      const newest = items.sort((a, b) => isMe(b) - isMe(a) || b.id - a.id);
      list.update(
        [...newest, ...unlisted].slice(0, MOST_LINES),
        all.reduce((sum, { totals }) => sum + totals[key], others.total - others.listed.length + unlisted.length),
      );
    }
  }
  const loadFront = async () => {
    const front = await get("/data/front");
    more.players = { listed: front.browsing.people, total: front.browsing.total };
    best.update(front.best);
    draw();
  };
  every(FRONT_LIFE, loadFront, signal);
  const addTables = (found) => {
    more.tables = { listed: found, total: found.length };
    draw();
  };
  followDayTables(null, addTables, signal);
  on("lobby", update, signal);
  return { overview: true };
}
