// The front page: the games, and what is going on in all their lobbies.

import { button, html, put } from "../elements.js";
import { get } from "../http.js";
import { on } from "../link.js";
import { addresses } from "../parts/connecting.js";
import { linkButton, listCard, row } from "../parts/layout.js";
import { pastMatch, roomList, tableList } from "../parts/listings.js";
import { joined, person } from "../parts/people.js";
import { levelPicker, playComputer, resume } from "../parts/seating.js";
import { dotted } from "../parts/wording.js";
import { isMe, site, titleOf } from "../site.js";

const MOST_LINES = 8;
const RESULTS_LIFE = 3000;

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
    ),
  );
  const update = ({ players, tables }) =>
    put(activity, dotted(players && `${players} here`, tables && `${tables} waiting`));
  return { element, update };
}

function playerList() {
  const lobbyLink = (game) => html("a", { href: `/games/${game}` }, titleOf(game));
  return listCard("Who is here", "Nobody is in a lobby.", ({ name, kind, game, busy }) =>
    row({
      text: person({ name, kind }),
      actions: html("small", {}, joined([busy ? "playing" : "in", lobbyLink(game)], " ")),
    }),
  );
}

function unfinished() {
  const draw = (match) =>
    pastMatch(match, { actions: button("Continue", () => resume(match), { class: "primary" }) });
  const list = listCard("Your unfinished matches", "", draw);
  list.element.hidden = true;
  const mine = ({ name, verified }) => name === site.me.name && verified === (site.me.kind === "account");
  get("/api/matches", { player: site.me.name, status: "held", limit: MOST_LINES }).then(({ matches }) => {
    const held = matches.filter((match) => site.games.has(match.game) && match.players.some(mine));
    list.update(held);
    list.element.hidden = held.length === 0;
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
  const bots = games[0]?.bots ?? [];
  const invitation = site.me.kind === "guest" ? ` No sign-up needed: you are ${site.me.name}.` : "";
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
      bots.length > 0 && levelPicker(bots),
    ),
    unfinished(),
    html(
      "div",
      { class: "games" },
      [...cards.values()].map((card) => card.element),
    ),
    html(
      "div",
      { class: "halves" },
      html("div", { class: "stack" }, lists.tables.element, lists.players.element, addresses(games)),
      html("div", { class: "stack" }, lists.matches.element, latest.element),
    ),
  );

  const lobbies = new Map();
  const update = (lobby) => {
    const ended = ({ id }) => !lobby.matches.some((match) => match.id === id);
    if (lobbies.get(lobby.game)?.matches.some(ended)) latest.refresh();
    lobbies.set(lobby.game, lobby);
    cards.get(lobby.game)?.update(lobby.totals);
    const all = [...lobbies.values()];
    for (const [key, list] of Object.entries(lists)) {
      const items = all.flatMap(({ game, [key]: some }) => some.map((item) => ({ game, ...item })));
      const newest = items.sort((a, b) => isMe(b) - isMe(a) || b.id - a.id).slice(0, MOST_LINES);
      list.update(
        newest,
        all.reduce((sum, { totals }) => sum + totals[key], 0),
      );
    }
  };
  on("lobby", update, signal);
  return { overview: true };
}
