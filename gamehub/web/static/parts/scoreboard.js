// The seats of a match: who sits there, with which pieces, and their scores.

import { html } from "../elements.js";
import { reconciler } from "./layout.js";
import { person } from "./people.js";
import { DEPARTURES, dotted } from "./wording.js";

/** Return why a seat gave its match up, if it did. A step is [seat, move, departure]. */
export const departureOf = (steps, seat) => steps.find((step) => step[0] === seat && step[2])?.[2];

export class Scoreboard {
  element = html("ol", { class: "seats", "aria-label": "Players" });
  #reconcile = reconciler(this.element, (seat) => this.#draw(seat));
  #badges = [];

  constructor(board) {
    this.board = board;
  }

  /** `frame` is the position being shown, which is not the match's own unless it is `current`. */
  update({ match, people, steps, live, connected }, mine, frame, current) {
    this.#badges = people.map((_, seat) => this.board.seatBadge(frame.position, seat));
    const describe = (who, seat) => ({
      seat,
      who,
      notes: [
        seat === mine && "You",
        this.#badges[seat].label,
        match.players[seat].rating && `rated ${match.players[seat].rating}`,
      ],
      trouble:
        current && (DEPARTURES[departureOf(steps, seat)] ?? (live && !connected[seat] && "disconnected")),
      score: frame.scores[seat],
      moving: frame.turn === seat && (live || !current),
    });
    this.#reconcile(people.map(describe));
  }

  #draw({ seat, who, notes, trouble, score, moving }) {
    const note = html("small", {}, dotted(notes, trouble && html("span", { class: "trouble" }, trouble)));
    return html(
      "li",
      { "aria-current": moving ? "true" : null },
      this.#badges[seat].element,
      html("div", { class: "words" }, person(who), note),
      score !== undefined && html("b", { class: "score", title: "Score" }, String(score)),
    );
  }
}
