// The banners for the visitor's invitations, tables and matches, which follow it from page to page.

import { button } from "../elements.js";
import { ask } from "../link.js";
import { matchPath } from "../router.js";
import { site, titleOf } from "../site.js";
import { linkButton, reconciler, row } from "./layout.js";
import { joined, plainName } from "./people.js";
import { sit } from "./seating.js";
import { describeOptions, dotted } from "./wording.js";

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
    const options = describeOptions(table.game, table.options);
    return {
      text: [
        plainName(table.host),
        table.resumes ? ` wants to continue your ${title} match` : ` challenges you to ${title}`,
      ],
      note: options.length > 0 && dotted(options),
      actions: [withdraw("Decline"), button("Accept", () => sit("accept", fields), { class: "primary" })],
    };
  }
  if (table.public) {
    const actions = [withdraw("Leave"), linkButton("Return", matchPath(table.id))];
    return { text: `Your ${title} table is waiting for players`, actions };
  }
  const text = [
    "Waiting for ",
    names(table.awaited),
    table.resumes ? ` to come back to ${title}` : ` to accept ${title}`,
  ];
  return { text, actions: withdraw("Cancel") };
}

const reconcile = reconciler(document.getElementById("agenda"), (item) => {
  const about = item.matches ? aboutMatches : item.seats ? aboutTable : aboutMatch;
  const line = row({ picture: item.game && site.games.get(item.game).board.icon(), ...about(item) });
  line.className = "banner";
  return line;
});

export function drawAgenda() {
  const { tables, matches } = site.agenda;
  const elsewhere = ({ id }) => matchPath(id) !== location.pathname;
  const others = matches.filter(elsewhere);
  reconcile([
    ...(others.length > 1 ? [{ matches: others }] : others),
    ...tables.filter((table) => !table.public || elsewhere(table)),
  ]);
  // A tab in the background has only its title with which to call.
  const calling = others.some(({ myTurn }) => myTurn) || tables.some(({ invited }) => invited);
  document.title = document.title.replace(/^(● )?/, calling ? "● " : "");
}
