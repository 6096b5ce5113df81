// The list of tournaments, or with an id one of them.

import { button, html, put } from "../elements.js";
import { get } from "../http.js";
import { linkButton, listCard, row } from "../parts/layout.js";
import { plainName } from "../parts/people.js";
import { dotted } from "../parts/wording.js";
import { every } from "../polling.js";
import { site, titleOf } from "../site.js";
import { createTournament } from "../tournaments/creating.js";
import { tournamentPage } from "../tournaments/page.js";
import { entrants, FORMATS, statusTag } from "../tournaments/words.js";
import { missingPage } from "./missing.js";

const REFRESH = 5;
const PAGE = 25;

function line({ id, game, title, format, status, entrants: size }) {
  return row({
    picture: site.games.get(game)?.board.icon(),
    text: html("a", { class: "person", href: `/tournaments/${id}` }, plainName(title)),
    note: dotted(titleOf(game), FORMATS[format] ?? "Marking", entrants(size)),
    actions: statusTag(status),
  });
}

export function tournamentsPage(page) {
  const { root, subject, query, signal, entitle } = page;
  if (subject) {
    return /^[1-9]\d*$/.test(subject) ? tournamentPage(page) : missingPage(page, "There is no such tournament.");
  }
  entitle("Tournaments");
  const current = listCard("Open and running", "There is none just now.", line);
  const past = listCard("Over", "None has ended yet.", line);
  const pager = html("div", { class: "actions" });
  const words = [
    html("h1", {}, "Tournaments"),
    html("p", {}, "For people and programs. To ask for a match is to be ready for your next pairing."),
  ];
  const create = site.me.moderator && button("New tournament", createTournament, { class: "primary" });
  root.classList.add("medium");
  put(root, html("header", { class: "heading" }, html("div", {}, words), create), current.element, past.element, pager);

  async function load() {
    const [now, before] = await Promise.all([
      get("/api/tournaments", { status: "open,running,paused", limit: 500 }),
      get("/api/tournaments", { status: "finished,cancelled", limit: PAGE + 1, before: query.get("before") }),
    ]);
    current.update(now.tournaments);
    const shown = before.tournaments.slice(0, PAGE);
    past.update(shown);
    put(pager, before.tournaments.length > PAGE && linkButton("Earlier", `/tournaments?before=${shown.at(-1).id}`));
  }
  every(REFRESH, load, signal);
  return undefined;
}
