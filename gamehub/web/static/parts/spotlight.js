// What the front page puts first: the best running match, and the next tournament.

import { count, html, put } from "../elements.js";
import { get } from "../http.js";
import { every } from "../polling.js";
import { site, titleOf } from "../site.js";
import { card, linkButton, listCard, row } from "./layout.js";
import { miniBoard } from "./miniboard.js";
import { dotted } from "./wording.js";

const TOURNAMENTS_LIFE = 30;
const STATUSES = { open: "not yet started", running: "being played", paused: "paused" };

export function bestMatch(signal) {
  const holder = html("div");
  const element = card("Best match now", holder);
  let shown = { id: null, leaving: new AbortController() };
  element.hidden = true;
  signal.addEventListener("abort", () => shown.leaving.abort());
  return {
    element,
    update(id) {
      if (id === shown.id || signal.aborted) return;
      shown.leaving.abort();
      shown = { id, leaving: new AbortController() };
      element.hidden = id === null;
      put(holder, id !== null && miniBoard(id, shown.leaving.signal));
    },
  };
}

export function nextTournaments(signal) {
  if (!site.tournaments) return null;
  const list = listCard("Tournaments", "", ({ id, game, title, status, entrants }) =>
    row({
      picture: site.games.get(game)?.board.icon(),
      text: html("bdi", {}, title),
      note: dotted(titleOf(game), count(entrants, "entrant"), STATUSES[status]),
      actions: linkButton("View", `/tournaments/${id}`),
    }),
  );
  async function load() {
    const { tournaments } = await get("/api/tournaments", { status: Object.keys(STATUSES).join(), limit: 3 });
    list.update(tournaments);
    list.element.hidden = tournaments.length === 0;
  }
  list.element.hidden = true;
  every(TOURNAMENTS_LIFE, load, signal);
  return list.element;
}
