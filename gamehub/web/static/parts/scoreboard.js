// The seats of a match: who sits there, with which pieces, and their scores.

import { html } from "../elements.js";
import { get } from "../http.js";
import { sound } from "../sounds.js";
import { Clock } from "./clock.js";
import { reconciler } from "./layout.js";
import { person, rating, ratingChange } from "./people.js";
import { DEPARTURES, dotted } from "./wording.js";

/** Return why a seat gave its match up, if it did. A step is [seat, move, departure]. */
export const departureOf = (steps, seat) => steps.find((step) => step[0] === seat && step[2])?.[2];

export class Scoreboard {
  element = html("ol", { class: "seats", "aria-label": "Players" });
  #reconcile = reconciler(this.element, (seat) => this.#draw(seat));
  #badges = [];
  #standings = [];

  /** `changed()` is called when the players' ratings have come. */
  constructor(board, { people, mine }, signal, changed) {
    Object.assign(this, { board, changed });
    const clock = ({ name }, seat) => new Clock(`${name}'s clock`, signal, () => seat === mine && sound("low"));
    this.clocks = people.map(clock);
  }

  async loadRatings(id) {
    this.#standings = await get(`/data/ratings/match/${id}`);
    this.changed();
  }

  /** In the past, a clock stands as its seat's last move left it. A step ends with that, in ms. */
  #wind({ steps, live, times, turn, since, base, holiday }, index) {
    const current = index === steps.length && live;
    this.clocks.forEach((clock, seat) => {
      const left = steps.slice(0, index).findLast((step) => step[0] === seat)?.[4];
      const then = typeof left === "number" ? left / 1000 : base;
      clock.wind(current ? times?.[seat] : then, { since: since + 1000 * (holiday ?? 0), running: current && turn === seat, full: base });
    });
  }

  /** `frame` is the position being shown, which is not the match's own unless it is `current`. */
  update(now, frame, index, current) {
    const { match, people, steps, live, connected, mine } = now;
    this.#wind(now, index);
    this.#badges = people.map((_, seat) => this.board.seatBadge(frame.position, seat));
    const describe = (who, seat) => ({
      seat,
      who,
      own: seat === mine,
      label: this.#badges[seat].label,
      // A rated match that has ended has the rating that it left.
      standing: match.players[seat].rating
        ? { ...this.#standings[seat], ...match.players[seat] }
        : this.#standings[seat],
      trouble:
        current && !match.aborted && match.result?.ranks[seat] !== 0 && (DEPARTURES[departureOf(steps, seat)] ?? (live && !connected[seat] && "disconnected")),
      score: frame.scores[seat],
      moving: frame.turn === seat && (live || !current),
    });
    this.#reconcile(people.map(describe));
  }

  #draw({ seat, who, own, label, standing, trouble, score, moving }) {
    const note = html("small", {}, dotted(own && "You", label, trouble && html("span", { class: "trouble" }, trouble)));
    const rated = standing && html("span", { class: "rating", title: "Rating" }, rating(standing), ratingChange(standing));
    const named = html("div", { class: "named" }, own && html("b", { class: "you" }, "You"), person(who), rated);
    return html(
      "li",
      { "aria-current": moving ? "true" : null },
      this.#badges[seat].element,
      html("div", { class: "words" }, named, note),
      score !== undefined && html("b", { class: "score", title: "Score" }, String(score)),
      this.clocks[seat].element,
    );
  }
}
