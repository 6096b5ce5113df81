// Trying other moves from a position of a finished match. The hub works each position out.

import { insist } from "../link.js";

export class Variation {
  moves = [];
  /** The position that the moves lead to, with the choices of whoever is to move. */
  frame = null;

  /** It branches off after `steps` steps of the match. `changed()` is called for each new frame. */
  constructor(steps, changed, signal) {
    Object.assign(this, { steps, changed, signal });
    this.#go([]);
  }

  play(move) {
    return this.#go([...this.moves, move]);
  }

  query(query) {
    return this.#go(this.moves, query);
  }

  undo() {
    return this.#go(this.moves.slice(0, -1));
  }

  async #go(moves, query = null) {
    const from = this.moves;
    const frame = await insist("explore", { steps: this.steps, moves, query }, this.signal);
    // An answer about a position that has since been left is of no use.
    if (from !== this.moves) return;
    Object.assign(this, { moves, frame });
    this.changed();
  }
}
