// One game's lobby.

import { button, html, put } from "../elements.js";
import { get } from "../http.js";
import { ask, on } from "../link.js";
import { blockButton } from "../parts/blocking.js";
import { chatBox } from "../parts/chat.js";
import { connecting } from "../parts/connecting.js";
import { dialog } from "../parts/dialogs.js";
import { field } from "../parts/forms.js";
import { glyph } from "../parts/glyphs.js";
import { hostedList } from "../parts/hosted.js";
import { howToPlay, linkButton, listCard, row } from "../parts/layout.js";
import { followDayTables, roomList, tableList } from "../parts/listings.js";
import { person, rating } from "../parts/people.js";
import { challenge, levelPicker, openTable, playByDay, playComputer, playFriend, sit, stakesPicker } from "../parts/seating.js";
import { dotted } from "../parts/wording.js";
import { every } from "../polling.js";
import { isMe, site } from "../site.js";
import { missingPage } from "./missing.js";

const RATINGS_LIFE = 5;
const KINDS = { bot: "computer", guest: "guest", name: "unverified" };

function whisper(game, player, chat) {
  dialog({
    title: `Message to ${player.name}`,
    fields: field("Message", { name: "text", required: "", maxlength: 400, autocomplete: "off" }),
    verb: "Send",
    async submit({ text }) {
      const answer = await ask("say", { game: game.name, text, to: player.id });
      chat.add(site.me.name, text, `to ${player.name}${answer?.held ? ", who gets it after their match" : ""}`);
    },
  });
}

function playerList(game, chat) {
  const list = listCard("Who is here", "Nobody is here.", (player) => {
    const message = {
      class: "quiet square",
      "aria-label": `Message ${player.name}`,
      title: "Send a private message",
    };
    const free = player.challengeable && !player.busy && game.seats === 2;
    return row({
      text: [person(player), player.standing && html("span", { class: "rating", title: "Rating" }, rating(player.standing))],
      note: dotted(isMe(player) && "you", KINDS[player.kind], player.busy && "playing"),
      actions: !isMe(player) && [
        player.kind !== "bot" && blockButton(player.name),
        player.chats && button(glyph("message"), () => whisper(game, player, chat), message),
        free &&
          button("Challenge", () => challenge(game, player), { "aria-label": `Challenge ${player.name}` }),
      ],
    });
  });
  list.element.classList.add("roster");
  return list;
}

function ways(game) {
  const way = (title, text, ...controls) =>
    html(
      "section",
      { class: "card way" },
      html("h2", {}, title),
      html("p", { class: "muted" }, text),
      html("div", { class: "actions" }, controls),
    );
  return html(
    "div",
    { class: "halves" },
    game.bots.length > 0 &&
      way(
        "Against the computer",
        "Starts at once, at the level that you choose.",
        button("Play the computer", () => playComputer(game), { class: "primary" }),
        levelPicker(game.bots),
        stakesPicker(),
      ),
    way(
      "Against somebody else",
      "Meet whoever comes next, or share a table's link.",
      button("Find an opponent", () => sit("queue", { game: game.name }), { class: "primary" }),
      button("Play a friend", () => playFriend(game)),
      button("Open a table", () => openTable(game)),
      button("Play by the day", () => playByDay(game)),
    ),
  );
}

export function lobbyPage(page) {
  const { root, subject, signal, entitle } = page;
  const game = site.games.get(subject);
  if (!game) return missingPage(page, "This server has no such game.");
  entitle(game.title);
  const chat = chatBox("lobby", (text) => ask("say", { game: game.name, text }), signal);
  const [tables, rooms, players] = [tableList({}), roomList({}), playerList(game, chat)];
  put(
    root,
    html(
      "header",
      { class: "heading" },
      game.board.icon(),
      html("div", {}, html("h1", {}, game.title), html("p", {}, game.board.blurb)),
      game.lesson.length > 0 && linkButton("Learn by playing", `/learn/${game.name}`),
    ),
    ways(game),
    html(
      "div",
      { class: "halves" },
      html("div", { class: "stack" }, tables.element, rooms.element, chat.element),
      html("div", { class: "stack" }, players.element, hostedList(game, signal), howToPlay(game), connecting(game)),
    ),
  );
  let standings = {};
  let latest = null;
  let dayTables = [];
  const update = (lobby) => {
    const rated = (player) => ({ ...player, standing: standings[player.id] });
    latest = lobby;
    tables.update([...lobby.tables, ...dayTables], lobby.totals.tables + dayTables.length);
    rooms.update(lobby.matches, lobby.totals.matches);
    players.update([...lobby.players, ...lobby.bots].map(rated), lobby.totals.players + lobby.bots.length);
  };
  const loadRatings = async () => {
    standings = await get(`/data/ratings/lobby/${game.name}`);
    if (latest) update(latest);
  };
  every(RATINGS_LIFE, loadRatings, signal);
  const addTables = (found) => {
    dayTables = found;
    if (latest) update(latest);
  };
  followDayTables(game.name, addTables, signal);
  on("lobby", update, signal);
  return { game: game.name };
}
