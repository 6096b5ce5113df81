// A table that is waiting for its players.

import { button, count, html, put } from "../elements.js";
import { loginPath, navigate } from "../router.js";
import { isMe, site } from "../site.js";
import { howToPlay, linkButton, reconciler, row } from "./layout.js";
import { person, plainName } from "./people.js";
import { atTable, chosenBot, join, levelPicker } from "./seating.js";
import { invitationLink, keyHash } from "./sharing.js";
import { switches } from "./switches.js";
import { describeTerms } from "./terms.js";
import { dotted, localDate } from "./wording.js";

export class WaitingRoom {
  #summary = html("p", { role: "status" });
  #terms = html("small");
  #seats = html("ol", { class: "rows" });
  #controls = html("div", { class: "form" });
  #seated = null;

  constructor({ root, entitle }, table) {
    this.game = site.games.get(table.game);
    this.reconcile = reconciler(this.#seats, ({ seat, player, kept, guest }) =>
      row({
        picture: html("span", { class: `chair ${player ? "taken" : ""}` }, seat + 1),
        text: player
          ? [person(player), isMe(player) && html("small", {}, " you")]
          : html("span", { class: "muted" }, kept ? [plainName(kept), " has stepped away"] : guest ? [plainName(guest), " has yet to answer"] : "Free seat"),
      }),
    );
    entitle(`${this.game.title} table`);
    const words = html("div", {}, html("h1", {}, `${this.game.title} table`), this.#summary, this.#terms);
    const heading = html("header", { class: "heading" }, this.game.board.icon(), words);
    const card = html("section", { class: "card stack" }, this.#seats, this.#controls);
    put(root, html("div", { class: "narrow stack" }, heading, card, howToPlay(this.game)));
  }

  update(table) {
    const free = table.seats.filter((player) => !player).length;
    const { away, host, key, locked, tournament } = table;
    // Many will copy the address bar, not the field.
    if (key) history.replaceState(null, "", keyHash(key));
    const seated = table.seats.some(isMe);
    const kept = (seat) => away && seat === table.seats.indexOf(null) && host;
    put(this.#summary, tournament ? "Waiting for your next pairing." : `Waiting for ${count(free, "more player")}.`);
    put(this.#terms, !tournament && dotted(key && "private", describeTerms(table), locked && "needs a password"));
    this.reconcile(table.seats.map((player, seat) => ({ seat, player, kept: kept(seat), guest: table.guest })));
    if (seated !== this.#seated) put(this.#controls, seated ? this.#forHost(table) : this.#forGuest(table));
    // Whoever comes back to a seat that was kept for them means to take it.
    if (away && key && host === site.me.name && this.#seated === null) join(table);
    this.#seated = seated;
  }

  reconnected() {
    this.#seated = null;
  }

  #forHost(table) {
    const { name, bots } = this.game;
    async function leave() {
      await atTable("withdraw", table);
      navigate(`/games/${name}`);
    }
    const fill = button("Seat the computer", () => atTable("fill", table, { bot: chosenBot(bots) }));
    const lasts = table.expires && html("small", {}, `You need not stay: it waits until ${localDate(table.expires)}, and the front page tells you when it is your turn.`);
    if (table.guest) return [lasts, html("div", { class: "actions" }, button("Withdraw the challenge", leave))];
    return [
      table.tournament ? linkButton("Standings", `/tournaments/${table.tournament}`) : invitationLink(table.key),
      table.key && html("small", {}, "Only somebody with the link can sit down.", !lasts && " You may go off to send it: the table waits for a day."),
      lasts,
      table.rated && !lasts && !table.tournament && !site.required && html("small", {}, "If a guest sits down, the match is casual."),
      bots.length > 0 && !table.tournament && html("div", { class: "actions" }, fill, levelPicker(bots)),
      html("div", { class: "actions" }, button("Leave the table", leave), switches()),
    ];
  }

  #forGuest(table) {
    const sitDown = button(table.guest ? "Accept" : "Join", () => join(table), { class: "primary" });
    if (table.guest) return html("div", { class: "actions" }, sitDown, button("Decline", () => atTable("withdraw", table)));
    const logIn = site.me.kind === "guest" && linkButton("Log in first", loginPath());
    const barred = site.required && site.me.kind === "guest";
    return html("div", { class: "actions" }, !barred && sitDown, logIn, linkButton("Lobby", `/games/${table.game}`));
  }
}
