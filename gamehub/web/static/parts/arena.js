// A match that has started, for its players and its watchers, live or from the store.

import { awaiting, isByDay } from "../days/news.js";
import { count, html, put } from "../elements.js";
import { ask, insist, on, probe } from "../link.js";
import { recall, remember } from "../preferences.js";
import { site } from "../site.js";
import { sound } from "../sounds.js";
import { dockAgenda } from "./agenda.js";
import { chatBox } from "./chat.js";
import { Clock } from "./clock.js";
import { announcement, endedByDeparture, roughly, whyItEnded } from "./endings.js";
import { fitToScreen } from "./fitting.js";
import { logBeside, runnerNote } from "./hosted.js";
import { howToPlay } from "./layout.js";
import { matchOffers, positionOffers } from "./offers.js";
import { plainName } from "./people.js";
import { Review } from "./review.js";
import { departureOf, Scoreboard } from "./scoreboard.js";
import { MoveSender } from "./sender.js";
import { fromHash } from "./sharing.js";
import { confirming, switches } from "./switches.js";
import { Timeline } from "./timeline.js";
import { Variation } from "./variation.js";
import { dotted, localDate, manner, verdict, when } from "./wording.js";

/** With the link's own patience, this shows a dead link within three seconds. */
const HEARTBEAT = 1200;
/** A wait for a claim is mentioned once the opponent has been silent for this long. */
const SILENCE = 300;

/** A player has the rules open beside the board, until it has closed them once. */
function rulesBeside(game, playing) {
  const rules = howToPlay(game);
  const key = `rules of ${game.name}`;
  rules.open = Boolean(playing) && recall(key) !== "known";
  // The "toggle" event comes in a later task, which a reload can overtake.
  rules.querySelector("summary").addEventListener("click", () => rules.open && remember(key, "known"));
  return rules;
}

export class Arena {
  /** The other moves that are being tried, if any are. */
  variation = null;
  /** The hub's latest word on the match: a "match" message, with what has come since laid over it. */
  #now = null;
  #frame = null;
  #wasLive = false;
  #hint = null;
  /** A move that waits for its player to confirm it. */
  #unconfirmed = null;
  #review = null;
  #announcement = null;
  #surface = html("div", { class: "card board" });
  #status = html("p", { class: "status", role: "status" });
  #detail = html("p", { class: "detail" });
  #facts = html("small");
  #limit = html("small");
  #actions = html("div", { class: "actions" });
  #note = html("p", { class: "note", role: "status" });
  #tools = html("div", { class: "actions" });
  #dock = html("div", { class: "dock" });
  #sender = new MoveSender(() => this.#redraw());

  constructor({ root, signal, entitle }, message) {
    const { match, people, playing } = message;
    const game = (this.game = site.games.get(match.game));
    Object.assign(this, { entitle, signal, byDay: isByDay(match.clock) });
    remember("game", game.name);
    this.scoreboard = new Scoreboard(game.board, message, signal, () => this.#redraw());
    this.clock = new Clock("Time left for this move", signal, () => this.#myTurn && sound("low"));
    this.grace = new Clock("Time left to come back", signal, () => {});
    this.chat = chatBox("room", (text) => ask("talk", { text }), signal);
    this.timeline = new Timeline({
      id: match.id,
      board: game.board,
      nameOf: (seat) => people[seat].name,
      show: (frame) => this.#arrive(frame),
      signal,
    });
    this.offerForMatch = matchOffers(this.#actions, this, match);
    this.offerForPosition = positionOffers(this.#tools, this, match);
    const title = html("h1", {}, html("a", { href: `/games/${game.name}` }, game.title));
    const awaitsBot = () => this.#now?.live && people[this.#now.turn].kind === "hosted";
    const trouble = runnerNote(match, people, awaitsBot, signal);
    const summary = html(
      "section",
      { class: "card summary", "aria-label": "Match" },
      html("header", {}, title, this.#facts, switches(this.byDay && playing)),
      this.scoreboard.element,
      html("div", { class: "state" }, this.#status, this.#detail, trouble, html("span", { class: "limit" }, this.#limit, this.clock.element), this.#actions),
    );
    const rest = html(
      "div",
      { class: "stack rest" },
      html("div", { class: "tools" }, this.#tools, this.#note),
      this.#dock,
      this.timeline.element,
      logBeside(match, people),
      this.chat.element,
      rulesBeside(game, playing),
    );
    put(root, html("div", { class: "arena" }, summary, this.#surface, rest));
    this.board = game.board.create(this.#surface, {
      play: (move) => void (this.variation ? this.variation.play(move) : this.#play(move)),
      query: (query) => void (this.variation ? this.variation.query(query) : insist("query", { query }, signal)),
    });
    on("turns", () => this.#redraw(), signal);
    const heartbeat = setInterval(() => this.#beat(), HEARTBEAT);
    signal.addEventListener("abort", () => {
      clearInterval(heartbeat);
      dockAgenda(null);
      this.board.destroy();
    });
  }

  /** Whether it is on hold, and the visitor can ask to go on with it. */
  get resumable() {
    const { match, steps, mine } = this.#now;
    return match.status === "held" && mine !== null && !departureOf(steps, mine);
  }

  get tournament() {
    return this.#now.tournament;
  }

  /** The steps that lead to the position shown, without a resignation that has just followed. */
  get branchPoint() {
    const { index } = this.timeline;
    return this.#now.steps[index - 1]?.[2] ? index - 1 : index;
  }

  get #myTurn() {
    const { live, playing, turn, mine } = this.#now;
    return Boolean(live && playing && turn === mine);
  }

  get #ply() {
    return this.#now.steps.filter(([, , departure]) => !departure).length;
  }

  /** Seconds until the visitor may claim the match from a silent opponent, or null. */
  get #claimIn() {
    const { claim = null, since } = this.#now;
    return claim === null ? null : claim - (performance.now() - since) / 1000;
  }

  reset(message) {
    const first = this.#now === null;
    const { match, steps, live, playing } = message;
    const linked = first && /^[0-9]+$/.test(fromHash("move")) ? Number(fromHash("move")) : undefined;
    const starting = !this.#wasLive && playing;
    const ending = this.#wasLive && !live;
    if (live && steps.length > this.#now?.steps.length) sound("move");
    this.#now = { ...message, since: performance.now(), linked: performance.now() };
    Object.assign(this.timeline, { given: match.opening, aborted: match.aborted });
    this.#hint = this.#unconfirmed = null;
    this.#wasLive = live;
    this.timeline.reset(steps, message.position && message, linked);
    this.#sender.resync(playing ? this.#ply : null);
    dockAgenda(playing ? this.#dock : null);
    if (first || ending) this.scoreboard.loadRatings(match.id);
    if (match.result && !this.#review) this.#offerReview();
    this.#announcement?.remove();
    if (playing) this.#recallBreak();
    if (ending) {
      sound("end");
      // A small screen has room for the board or for the result, and not always for both.
      scrollTo(0, 0);
    } else if (starting) {
      fitToScreen(this.#surface, this.signal);
      if (navigator.userActivation?.hasBeenActive) this.#focusBoard();
    }
  }

  step(message) {
    const steps = [...this.#now.steps, message.step];
    this.#now = { ...this.#now, ...message, steps, since: performance.now(), linked: performance.now() };
    this.#hint = this.#unconfirmed = null;
    this.timeline.add(message.step, message);
    if (!message.live) return;
    sound("move");
    if (!message.step[2] && this.#announce(message.position, steps.length)) sound("end");
  }

  /** Lay a break in play over the board, if the position after `index` steps is one that has not been read. */
  #announce(position, index) {
    const text = this.game.board.ending?.(position, this.#now.mine, false);
    if (!text) return false;
    const read = () => {
      remember("break", `${this.#now.match.id} ${index}`);
      this.#focusBoard();
    };
    this.#announcement?.remove();
    this.#surface.append((this.#announcement = announcement(text, read)));
    return true;
  }

  /** Announce a break that has come since the player's last move, for it may have been on another page. */
  async #recallBreak() {
    const { steps, mine, match } = this.#now;
    const own = steps.findLastIndex(([seat]) => seat === mine) + 1;
    for (let index = steps.length; this.game.board.ending && index >= Math.max(1, own); index -= 1) {
      const position = await this.timeline.positionAt(index);
      if (!position || steps !== this.#now.steps || recall("break") === `${match.id} ${index}`) return;
      if (this.#announce(position, index)) return;
    }
  }

  amend(fields) {
    Object.assign(this.#now, fields, fields.keptFor && { linked: performance.now() });
    this.#redraw();
  }

  async askHint() {
    const { ply, move } = await ask("hint");
    if (ply === this.#ply) this.#hint = move;
    this.#redraw();
  }

  /** Begin or stop trying other moves, from the position that is shown. */
  explore(wanted) {
    this.variation = wanted ? new Variation(this.timeline.index, () => this.#redraw(), this.signal) : null;
    this.#redraw();
    this.#focusBoard();
  }

  takeBack() {
    return ask("takeback", { ply: this.#ply });
  }

  #play(move) {
    this.#announcement?.remove();
    if (!(this.byDay && confirming())) return this.#sender.send(move, this.#ply);
    this.#unconfirmed = move;
    this.#redraw();
    return this.#actions.querySelector("button").focus();
  }

  /** Send the move that has been chosen, or forget it. */
  confirm(wanted) {
    const move = this.#unconfirmed;
    this.#unconfirmed = null;
    this.#redraw();
    this.#focusBoard();
    return wanted && this.#sender.send(move, this.#ply);
  }

  /** The most urgent of the visitor's other matches by the day that await it, if this one does not. */
  get nextTurn() {
    const mine = this.byDay && this.#now.mine !== null && !this.#myTurn;
    return mine ? awaiting().find(({ id }) => id !== this.#now.match.id) : undefined;
  }

  #beat() {
    if (this.#now.playing) probe();
    if (this.#claimIn !== null) this.#redraw();
  }

  #focusBoard() {
    this.#surface.querySelector("[tabindex='0'], button")?.focus({ preventScroll: true });
  }

  #offerReview() {
    const { match, people, steps, mine } = this.#now;
    if (this.game.bots.length === 0 || steps.every(([, , departure]) => departure)) return;
    const { timeline, signal } = this;
    const names = people.map(({ name }) => name);
    const changed = () => this.#redraw();
    this.#review = new Review({ id: match.id, names, steps, seat: mine ?? 0, timeline, changed, signal });
    this.#dock.after(this.#review.element);
  }

  #arrive(frame) {
    this.#frame = frame;
    if (this.variation?.steps !== this.timeline.index) this.variation = null;
    this.#redraw();
  }

  #redraw() {
    if (!this.#frame || this.signal.aborted) return;
    const now = this.#now;
    const { index, atEnd } = this.timeline;
    const tried = this.variation?.frame;
    const frame = tried ?? this.#frame;
    const describe = (move) => this.game.board.describeMove(move, this.#frame.position);
    const better = this.#review?.show(index, describe, this.variation?.moves.length > 0) ?? null;
    const [hint, chosen] = atEnd ? [this.#hint, this.#unconfirmed] : [null, null];
    this.board.update({
      position: frame.position,
      choices: tried ? tried.choices : (atEnd && chosen === null && now.choices) || null,
      seat: tried ? tried.turn : now.mine,
      advice: this.variation?.moves.length ? null : (chosen ?? hint ?? better),
    });
    this.scoreboard.update(now, frame, index, atEnd && !tried);
    let note = hint !== null && `Hint: you could play ${describe(hint)}.`;
    if (tried) note = tried.turn === null ? "The match would end here." : "Move for either side. The match stays as it was.";
    if (this.#note.textContent !== (note || "")) put(this.#note, note);
    this.#tell();
    this.#offer(atEnd);
    this.chat.element.hidden = !now.chats;
    this.#surface.classList.toggle("reviewed", Boolean(now.match.ended) && !this.variation);
  }

  /** Until its first move, tell a player who asked for a rated match why this one is not. */
  #whyCasual() {
    const { match, people, steps, mine, playing, askedRated } = this.#now;
    if (!playing || !askedRated || match.rated || site.me.kind === "guest" || people.length === 1) return null;
    if (steps.some(([seat]) => seat === mine)) return null;
    const guest = people.find(({ kind }) => kind === "guest");
    return `This match is casual, because ${guest ? `${guest.name} is a guest` : "one player has several seats"}.`;
  }

  #liveDetail() {
    const { people, steps, playing, connected, claim, silent } = this.#now;
    const { holiday, turn, mine } = this.#now;
    if (this.#unconfirmed !== null) return `Not sent yet: ${this.game.board.describeMove(this.#unconfirmed, this.#now.position)}.`;
    if (holiday) return [plainName(turn === mine ? "You are" : `${people[turn].name} is`), ` on holiday until ${localDate(this.#told + 1000 * holiday)}.`];
    const away = people.findIndex((_, seat) => !connected[seat] && !departureOf(steps, seat));
    if (away >= 0) {
      this.grace.wind(this.#now.keptFor[away] ?? site.grace, { since: this.#now.linked });
      return [plainName(people[away].name), " has ", this.grace.element, " to come back."];
    }
    const hurry = this.#now.firstMove && `${turn === mine ? "Make your first move" : "The first move must come"} in time, or the match is aborted.`;
    if (hurry || this.#whyCasual()) return [this.#whyCasual(), hurry].filter(Boolean).join(" ");
    if (!playing) return "You are watching. The players see your chat only after the match.";
    return this.#claimIn !== null && silent + claim - this.#claimIn > SILENCE && this.#aboutClaim();
  }

  /** The date of the hub's latest word, in milliseconds. */
  get #told() {
    return Date.now() - (performance.now() - this.#now.since);
  }

  #aboutClaim() {
    if (this.#claimIn === null) return null;
    return this.#claimIn > 0 ? `You can claim the win in ${roughly(this.#claimIn)}.` : "Your opponent's time to answer is up.";
  }

  #tell() {
    const now = this.#now;
    const { match, people, live, playing, turn, mine, clock, times, since } = now;
    let status = verdict(match, mine);
    let detail;
    if (live) {
      const theirs = playing && people.length === 2 ? "Their turn" : `${people[turn].name} to move`;
      status = this.#sender.overdue ? "Move not confirmed…" : this.#myTurn ? "Your turn" : theirs;
      detail = this.#liveDetail();
    } else {
      const why = whyItEnded(now, this.game.board, this.timeline.last);
      const facts = dotted(!endedByDeparture(now) && manner(match), match.ended && when(match.ended), this.#aboutClaim());
      detail = [why && html("span", { class: "why" }, plainName(why)), facts];
    }
    // Beside a seat's own clock, a limit for the move matters only if it is the sooner one.
    this.clock.wind(live && (!times || clock < times[turn] - 1) ? clock : null, { since, full: times ? 40 : Infinity });
    put(this.#limit, now.firstMove ? "First move" : "This move").parentElement.hidden = this.clock.element.hidden;
    if (this.#status.textContent !== status) put(this.#status, plainName(status));
    this.#status.classList.toggle("live", live);
    this.#status.classList.toggle("trouble", live && this.#sender.overdue);
    this.#status.classList.toggle("mine", this.#myTurn || match.result?.ranks[mine] === 0);
    put(this.#detail, detail);
    const opening = match.opening > 0 && `${count(match.opening, "move")} given`;
    put(this.#facts, dotted(match.clock !== "none" && match.clock, match.rated ? "rated" : match.ended ? "unrated" : "casual", opening));
    this.entitle(`${status} · ${this.game.title}`);
  }

  #offer(current) {
    const { match, live, playing, rematch, mine, abortable, takeBack, hints, tournament } = this.#now;
    const competed = Boolean(tournament) && !live && !this.resumable;
    const asking = this.#unconfirmed !== null;
    this.offerForMatch(asking ? { send: true, cancel: true } : {
      nextTurn: this.nextTurn,
      now: live && !current,
      abort: playing && abortable,
      resign: playing && !abortable,
      claim: this.#claimIn !== null && this.#claimIn <= 0,
      resume: this.resumable,
      concede: this.resumable,
      rematch: rematch && !competed,
      next: competed && mine !== null && !this.byDay,
      tournament: competed,
      lobby: !playing && mine !== null && !competed,
      download: !live,
    });
    const open = Boolean(match.result) && !this.variation && this.#frame.turn !== null;
    this.offerForPosition({
      takeBack: playing && takeBack,
      hint: playing && hints && current,
      explore: open,
      undo: this.variation?.moves.length > 0,
      leave: this.variation !== null,
      playOn: open && this.game.bots.length > 0 && match.players.length > 1,
      link: !live && !this.variation,
    });
  }
}
