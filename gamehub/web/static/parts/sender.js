// A player's move on its way to the hub. One that the link loses is sent again.

import { ask, Disconnected } from "../link.js";

/** A move that is confirmed sooner is not worth a word. */
const UNNOTICED = 500;

export class MoveSender {
  /** Whether a move has been waiting for its confirmation long enough to say so. */
  overdue = false;
  #waiting = null;
  #timer = null;

  constructor(changed) {
    this.changed = changed;
  }

  /** `ply` is the number of moves so far, by which the hub knows a move that comes twice. */
  async send(move, ply) {
    const mine = (this.#waiting = { move, ply });
    this.#timer ??= setTimeout(() => this.#setOverdue(true), UNNOTICED);
    try {
      await ask("move", mine);
    } catch (error) {
      if (error instanceof Disconnected) return;
      this.#settle(mine);
      throw error;
    }
    this.#settle(mine);
  }

  /** The hub has told the whole match anew. `ply` is null if the visitor cannot move in it. */
  resync(ply) {
    if (this.#waiting?.ply === ply) this.send(this.#waiting.move, ply);
    else if (this.#waiting) this.#settle(this.#waiting);
  }

  #settle(move) {
    if (move !== this.#waiting) return;
    clearTimeout(this.#timer);
    this.#waiting = this.#timer = null;
    if (this.overdue) this.#setOverdue(false);
  }

  #setOverdue(overdue) {
    this.overdue = overdue;
    this.changed();
  }
}
