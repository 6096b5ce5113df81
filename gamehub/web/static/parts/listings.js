// Tables and matches as lines of a list. `mixed` lists hold several games.

import { button, count, html } from "../elements.js";
import { get } from "../http.js";
import { every } from "../polling.js";
import { matchPath } from "../router.js";
import { isMe, site, titleOf } from "../site.js";
import { glyph } from "./glyphs.js";
import { linkButton, listCard, row } from "./layout.js";
import { joined, person, plainName, versus } from "./people.js";
import { join } from "./seating.js";
import { describeTerms } from "./terms.js";
import { dotted, manner, verdict, when } from "./wording.js";

const iconOf = (game) => site.games.get(game)?.board.icon();

export function tableList({ mixed }) {
  return listCard("Waiting tables", "Nobody is waiting for an opponent.", (table) => {
    const seated = table.seats.filter(Boolean);
    const free = `${count(table.seats.length - seated.length, "seat")} free`;
    return row({
      picture: mixed && iconOf(table.game),
      text: [joined(seated.map(person), ", "), table.locked && ["\u00a0", glyph("lock", "needs a password")]],
      note: dotted(
        mixed && titleOf(table.game),
        table.title && plainName(table.title),
        free,
        describeTerms(table),
      ),
      actions: seated.some(isMe)
        ? linkButton("Your table", matchPath(table.id))
        : button("Join", () => join(table), { class: "primary" }),
    });
  });
}

/** Give `update` the open tables by the day, of one game or of all, now and every few seconds. */
export const followDayTables = (game, update, signal) => every(5, async () => update(await get("/data/days/tables", { game })), signal);

export function roomList({ mixed }) {
  return listCard("Being played", "No match is being played.", ({ id, game, players }) =>
    row({
      picture: mixed && iconOf(game),
      text: versus(players),
      note: dotted(mixed && titleOf(game), `Match ${id}`),
      actions: linkButton(players.some(isMe) ? "Return" : "Watch", matchPath(id)),
    }),
  );
}

/** A match from the API. `actions` replace its link, and `aside` stands before that. */
export function pastMatch(match, { actions, aside } = {}) {
  const label = { finished: "Replay", playing: match.players.some(isMe) ? "Return" : "Watch" }[match.status] ?? "View";
  const outcome = html(
    "span",
    {},
    plainName(verdict(match)),
    " ",
    html("span", { class: "whole" }, manner(match)),
  );
  return row({
    picture: iconOf(match.game),
    text: versus(match.players.map(({ name }) => ({ name }))),
    note: dotted(titleOf(match.game), outcome, when(match.ended ?? match.started)),
    actions: [aside, actions ?? linkButton(label, matchPath(match.id))],
  });
}
