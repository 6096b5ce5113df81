// The banners for the visitor's invitations, tables and matches, which follow it from page to page.

import { awaiting, challenges } from "../days/news.js";
import { button } from "../elements.js";
import { get } from "../http.js";
import { ask } from "../link.js";
import { matchPath } from "../router.js";
import { site, titleOf } from "../site.js";
import { duration } from "../tournaments/words.js";
import { blockButton } from "./blocking.js";
import { linkButton, reconciler, row } from "./layout.js";
import { joined, plainName } from "./people.js";
import { getReady, sit } from "./seating.js";
import { describeTerms } from "./terms.js";
import { dotted, manner, verdict } from "./wording.js";

const MOST_ENDS = 2;

const names = (list) => joined(list.map(plainName), ", ");

function aboutMatch({ id, game, others, myTurn }) {
  return {
    text: [
      myTurn ? "Your turn in " : "You are playing ",
      titleOf(game),
      others.length > 0 && [" against ", names(others)],
    ],
    actions: linkButton("Return", matchPath(id), { class: "button primary" }),
  };
}

/** Several matches share one banner, or they would cover the board of somebody who tries each game. */
function aboutMatches({ matches }) {
  const link = ({ id, game, myTurn }) =>
    linkButton(titleOf(game), matchPath(id), myTurn ? { class: "button primary", title: "Your turn" } : {});
  const waiting = matches.filter(({ myTurn }) => myTurn).length;
  return {
    text: waiting ? `Your turn in ${waiting} of ${matches.length} matches` : `You are in ${matches.length} matches`,
    actions: matches.map(link),
  };
}

function aboutTable(table) {
  const title = titleOf(table.game);
  const fields = { game: table.game, table: table.id };
  const withdraw = (label) => button(label, () => ask("withdraw", fields));
  if (table.invited) {
    let wish = table.rematch ? ` offers a rematch of ${title}` : ` challenges you to ${title}`;
    if (table.resumes) wish = ` wants to continue your ${title} match`;
    const accept = button("Accept", () => sit("accept", fields), { class: "primary" });
    return {
      text: [plainName(table.host), wish],
      note: dotted(describeTerms(table)),
      actions: [!table.resumes && blockButton(table.host), withdraw("Decline"), accept],
    };
  }
  if (table.kept) {
    const guests = table.seats.filter(Boolean).map(({ name }) => name);
    return {
      text: guests.length ? [names(guests), ` waits at your ${title} table`] : `Your ${title} table is still open`,
      actions: linkButton("Return", matchPath(table.id), { class: "button primary" }),
    };
  }
  if (table.public) {
    const actions = [withdraw("Leave"), linkButton("Return", matchPath(table.id))];
    const text = table.tournament ? `Waiting for your next ${title} pairing` : `Your ${title} table is waiting for players`;
    return { text, actions };
  }
  const text = [
    "Waiting for ",
    names(table.awaited),
    table.resumes ? ` to come back to ${title}` : table.rematch ? " to accept a rematch" : ` to accept ${title}`,
  ];
  return { text, actions: withdraw("Cancel") };
}

function aboutCall({ game, tournament, title, opponent, seconds, wait }) {
  const until = seconds !== undefined && new Date(Date.now() + seconds * 1000).toLocaleTimeString();
  return {
    text: [opponent ? [plainName(opponent), " is ready for you in "] : "You have a match to play in ", plainName(title)],
    note: until
      ? `Play by ${until}, or you forfeit the match.`
      : `Once an opponent is ready, you have ${duration(wait)} to play, or you forfeit the match.`,
    actions: button("Play", () => getReady(game, tournament), { class: "primary" }),
  };
}

/** The matches that have stopped while this page showed something else, until that has been seen. */
let ends = [];

export async function noteEnd(id) {
  if (matchPath(id) === location.pathname) return;
  const { game, players, status, result, aborted } = await get(`/api/matches/${id}`);
  ends = [...ends.filter((each) => each.id !== id), { id, game, players, status, result, aborted }].slice(-MOST_ENDS);
  drawAgenda();
}

function aboutEnd(match) {
  const seat = match.players.findIndex(({ name }) => name === site.me.name);
  const how = match.status === "playing" ? "it goes on without you" : `${verdict(match, seat)} ${manner(match)}`.trim();
  const dismiss = () => {
    ends = ends.filter(({ id }) => id !== match.id);
    drawAgenda();
  };
  return {
    text: [`Your ${titleOf(match.game)} match ${match.result ? "has ended" : "has stopped"}: `, plainName(how)],
    actions: [button("Dismiss", dismiss), linkButton("View", matchPath(match.id))],
  };
}

const agenda = document.getElementById("agenda");
const home = agenda.parentElement;

/** Move the banners into `place`, where they cover nothing of a match; or with null, back. */
export function dockAgenda(place) {
  if (agenda.parentElement !== (place ?? home)) (place ?? home).append(agenda);
}

const reconcile = reconciler(agenda, (item) => {
  const about = item.status ? aboutEnd : item.matches ? aboutMatches : item.seats ? aboutTable : item.wait ? aboutCall : aboutMatch;
  const line = row({ picture: item.game && site.games.get(item.game).board.icon(), ...about(item) });
  line.className = "banner";
  return line;
});

export function drawAgenda() {
  const { tables, matches, calls } = site.agenda;
  const elsewhere = ({ id }) => matchPath(id) !== location.pathname;
  const others = matches.filter(elsewhere);
  ends = ends.filter((end) => elsewhere(end) && !matches.some(({ id }) => id === end.id));
  reconcile([
    ...ends,
    ...calls,
    ...(others.length > 1 ? [{ matches: others }] : others),
    ...tables.filter((table) => !table.public || elsewhere(table)),
  ]);
  // A tab in the background has only its title with which to call.
  const calling = calls.length > 0 || awaiting().some(elsewhere) || challenges().length > 0 || others.some(({ myTurn }) => myTurn) || tables.some(({ invited }) => invited);
  document.title = document.title.replace(/^(● )?/, calling ? "● " : "");
}
