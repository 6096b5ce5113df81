// The seats of a match: who sits there, their pieces and scores, and the mover's clock.

import { html } from "../boards/elements.js";
import { reconciler } from "./layout.js";
import { person } from "./people.js";
import { DEPARTURES, dotted, minutes } from "./wording.js";

const SHORT_OF_TIME = 30;

export class Scoreboard {
  element = html("ol", { class: "seats", "aria-label": "Players" });
  #clock = html("span", { class: "clock", role: "timer", title: "Time left for this move" });
  #deadline = null;
  #reconcile = reconciler(this.element, (seat) => this.#draw(seat));
  #badges = [];

  constructor(board, signal) {
    this.board = board;
    const timer = setInterval(() => this.#tick(), 250);
    signal.addEventListener("abort", () => clearInterval(timer));
  }

  /** Start the mover's clock at that many seconds, or hide it. */
  wind(seconds) {
    this.#deadline = seconds == null ? null : performance.now() + seconds * 1000;
  }

  /** `frame` is the position being shown, which is not the match's own unless it is `current`. */
  update({ match, people, steps, live, connected, seat: mine }, frame, current) {
    this.#badges = people.map((_, seat) => this.board.seatBadge(frame.position, seat));
    const seats = people.map((who, seat) => {
      const departure = current && steps.find((step) => step[0] === seat && step[2])?.[2];
      return {
        seat,
        who,
        notes: [this.#badges[seat].label, seat === mine && "you", match.players[seat].rating && `rated ${match.players[seat].rating}`],
        trouble: departure ? DEPARTURES[departure] : live && !connected[seat] && "disconnected",
        score: frame.scores[seat],
        moving: frame.turn === seat && (live || !current),
      };
    });
    this.#reconcile(seats);
    if (live && current) this.element.querySelector(".moving .timing")?.append(this.#clock);
    else this.#clock.remove();
    this.#tick();
  }

  #draw({ seat, who, notes, trouble, score, moving }) {
    const note = html("small", {}, dotted(notes, trouble && html("span", { class: "trouble" }, trouble)));
    return html(
      "li",
      { class: moving ? "moving" : null, "aria-current": moving ? "true" : null },
      this.#badges[seat].element,
      html("div", { class: "words" }, person(who), note),
      html("span", { class: "timing" }),
      score !== undefined && html("b", { class: "score", title: "Score" }, String(score)),
    );
  }

  #tick() {
    const left = this.#deadline && (this.#deadline - performance.now()) / 1000;
    this.#clock.hidden = left === null;
    this.#clock.textContent = minutes(left);
    this.#clock.classList.toggle("trouble", left < SHORT_OF_TIME);
  }
}
