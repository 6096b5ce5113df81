// A table that is waiting for its players.

import { button, count, html, put } from "../elements.js";
import { ask } from "../link.js";
import { navigate } from "../router.js";
import { isMe, site } from "../site.js";
import { toast } from "./dialogs.js";
import { field } from "./forms.js";
import { howToPlay, linkButton, reconciler, row } from "./layout.js";
import { person } from "./people.js";
import { chosenBot, join, levelPicker } from "./seating.js";
import { describeOptions, dotted } from "./wording.js";

function shareLink() {
  const input = html("input", { readonly: "", value: location.href, onfocus: () => input.select() });
  async function copy() {
    input.select();
    try {
      await navigator.clipboard.writeText(input.value);
    } catch {
      // A page that is served without TLS has no navigator.clipboard.
      document.execCommand("copy");
    }
    toast("The link has been copied.");
  }
  return html(
    "div",
    { class: "entry" },
    field("Invite somebody with this link", input),
    button("Copy", copy),
  );
}

export class WaitingRoom {
  #summary = html("p", { role: "status" });
  #terms = html("small");
  #seats = html("ol", { class: "rows" });
  #controls = html("div", { class: "form" });
  #seated = null;

  constructor({ root, entitle }, table) {
    this.game = site.games.get(table.game);
    this.reconcile = reconciler(this.#seats, ({ seat, player }) =>
      row({
        picture: html("span", { class: `chair ${player ? "taken" : ""}` }, seat + 1),
        text: player
          ? [person(player), isMe(player) && html("small", {}, " you")]
          : html("span", { class: "muted" }, "Free seat"),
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
    const options = describeOptions(table.game, table.options);
    put(this.#summary, `Waiting for ${count(free, "more player")}.`);
    put(this.#terms, dotted(options, table.locked && "Needs a password"));
    this.reconcile(table.seats.map((player, seat) => ({ seat, player })));
    const seated = table.seats.some(isMe);
    if (seated !== this.#seated) put(this.#controls, seated ? this.#forHost(table) : this.#forGuest(table));
    this.#seated = seated;
  }

  #forHost(table) {
    const { name, bots } = this.game;
    const fields = { game: name, table: table.id };
    async function leave() {
      await ask("withdraw", fields);
      navigate(`/games/${name}`);
    }
    const fill = button("Seat the computer", () => ask("fill", { ...fields, bot: chosenBot(bots) }));
    return [
      shareLink(),
      bots.length > 0 && html("div", { class: "actions" }, fill, levelPicker(bots)),
      html("div", { class: "actions" }, button("Leave the table", leave)),
    ];
  }

  #forGuest(table) {
    const sitDown = button("Join", () => join(table), { class: "primary" });
    return html("div", { class: "actions" }, sitDown, linkButton("Lobby", `/games/${table.game}`));
  }
}
