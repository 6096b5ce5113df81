// A match that has started, for its players and its watchers, live or from the store.

import { button, html, put } from "../elements.js";
import { ask } from "../link.js";
import { recall, remember } from "../preferences.js";
import { isMe, site } from "../site.js";
import { chatBox } from "./chat.js";
import { Clock } from "./clock.js";
import { dialog } from "./dialogs.js";
import { howToPlay, linkButton } from "./layout.js";
import { plainName } from "./people.js";
import { departureOf, Scoreboard } from "./scoreboard.js";
import { resume } from "./seating.js";
import { Timeline } from "./timeline.js";
import { dotted, manner, verdict, when } from "./wording.js";

const EXPLANATIONS = {
  held: "It goes on when all its players have come back.",
  interrupted: "It was cut off, with no result",
  abandoned: "Its players began a new one",
};

function resign({ rated }) {
  const warning = rated ? "You lose the match, and it counts for your rating." : "You lose the match.";
  dialog({
    title: "Resign?",
    fields: html("p", {}, warning),
    verb: "Resign",
    kind: "danger",
    submit: () => ask("resign"),
  });
}

/** A player has the rules open beside the board, until it has closed them once. */
function rulesBeside(game, playing) {
  const rules = howToPlay(game);
  const key = `rules of ${game.name}`;
  rules.open = Boolean(playing) && recall(key) !== "known";
  rules.addEventListener("toggle", () => rules.open || remember(key, "known"));
  return rules;
}

export class Arena {
  /** The hub's latest word on the match: a "match" message, with what has come since laid over it. */
  #now = null;
  #frame = null;
  #wasLive = false;
  #surface = html("div", { class: "card board" });
  #status = html("p", { class: "status", role: "status" });
  #detail = html("p", { class: "detail" });
  #facts = html("small");
  #actions = html("div", { class: "actions" });
  #offered = null;

  constructor({ root, signal, entitle }, { match, people, playing }) {
    const game = (this.game = site.games.get(match.game));
    this.entitle = entitle;
    remember("game", game.name);
    this.scoreboard = new Scoreboard(game.board);
    this.clock = new Clock(signal);
    this.chat = chatBox("room", (text) => ask("talk", { text }), signal);
    this.timeline = new Timeline({
      id: match.id,
      describeMove: game.board.describeMove,
      nameOf: (seat) => people[seat].name,
      show: (frame) => this.#show(frame),
      signal,
    });
    const title = html("h1", {}, html("a", { href: `/games/${game.name}` }, game.title));
    const summary = html(
      "section",
      { class: "card summary", "aria-label": "Match" },
      html("header", {}, title, this.#facts),
      this.scoreboard.element,
      html("div", { class: "state" }, this.#status, this.#detail, this.clock.element, this.#actions),
    );
    const rest = html(
      "div",
      { class: "stack rest" },
      this.timeline.element,
      this.chat.element,
      rulesBeside(game, playing),
    );
    put(root, html("div", { class: "arena" }, summary, this.#surface, rest));
    this.board = game.board.create(this.#surface, {
      play: (move) => void ask("move", { move }),
      query: (query) => void ask("query", { query }),
    });
    signal.addEventListener("abort", () => this.board.destroy());
  }

  /** Whether it is on hold, and the visitor can ask to go on with it. */
  get resumable() {
    const { match, people, steps } = this.#now;
    const stayed = (who, seat) => isMe(who) && !departureOf(steps, seat);
    return match.status === "held" && people.some(stayed);
  }

  reset(message) {
    this.#now = message;
    this.clock.wind(message.clock);
    this.timeline.reset(message.steps, message.position && message);
    // A small screen has room for the board or for the result, and not always for both.
    if (this.#wasLive && !message.live) scrollTo(0, 0);
    else if (!this.#wasLive && message.playing) this.#surface.scrollIntoView({ block: "nearest" });
    this.#wasLive = message.live;
  }

  step(message) {
    this.#now = { ...this.#now, ...message, steps: [...this.#now.steps, message.step] };
    this.clock.wind(message.clock);
    this.timeline.add(message.step, message);
  }

  amend(fields) {
    Object.assign(this.#now, fields);
    if (this.#frame) this.#show(this.#frame);
  }

  #show(frame) {
    const now = this.#now;
    const current = this.timeline.atEnd;
    const seat = now.seat ?? now.people.findIndex(isMe);
    const mine = seat < 0 ? null : seat;
    this.#frame = frame;
    this.board.update({ position: frame.position, choices: (current && now.choices) || null, seat: mine });
    this.scoreboard.update(now, mine, frame, current);
    this.#tell(mine);
    this.#offer(current);
    this.chat.element.hidden = !now.chats;
    this.chat.entry.hidden = now.seat === undefined;
  }

  #tell(mine) {
    const { match, people, steps, live, playing, turn, connected } = this.#now;
    const myTurn = live && playing && turn === mine;
    let status = verdict(match, mine);
    let detail = dotted(manner(match), EXPLANATIONS[match.status], match.ended && when(match.ended));
    if (live) {
      const theirs = playing && people.length === 2 ? "Their turn" : `${people[turn].name} to move`;
      status = myTurn ? "Your turn" : theirs;
      const away = people.find((_, seat) => !connected[seat] && !departureOf(steps, seat));
      detail = away
        ? [plainName(away.name), ` has up to ${site.grace} seconds to come back.`]
        : !playing && "You are watching.";
    }
    if (this.#status.textContent !== status) put(this.#status, plainName(status));
    this.#status.classList.toggle("live", live);
    this.#status.classList.toggle("mine", Boolean(myTurn) || match.result?.ranks[mine] === 0);
    put(this.#detail, detail);
    put(this.#facts, dotted(`Match ${match.id}`, match.rated ? "rated" : "unrated"));
    this.entitle(`${status} · ${this.game.title}`);
  }

  #offer(current) {
    const { match, people, live, playing, rematch } = this.#now;
    const download = { download: `${match.game}-${match.id}.json` };
    const offers = [
      [live && !current, () => button("Back to now", () => this.timeline.toEnd(), { class: "primary" })],
      [live && playing, () => button("Resign", () => resign(match))],
      [this.resumable, () => button("Continue", () => resume(match), { class: "primary" })],
      [rematch, () => button("Rematch", () => ask("rematch"), { class: "primary" })],
      [!playing && people.some(isMe), () => linkButton("Lobby", `/games/${match.game}`)],
      [!live, () => linkButton("Download", `/api/matches/${match.id}`, download)],
    ];
    const offered = offers.map(([open]) => Boolean(open)).join();
    if (offered !== this.#offered)
      put(
        this.#actions,
        offers.map(([open, make]) => open && make()),
      );
    this.#offered = offered;
  }
}
