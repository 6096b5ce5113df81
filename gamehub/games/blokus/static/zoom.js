// Magnifying a large board. The browser does the panning, so fingers and wheels work as usual.

import { button, html } from "../../elements.js";

/** A board is magnified until about this many cells are in sight. */
const FEWEST_CELLS = 16;
const FINGER_PIXELS = 24;

export class Zoom {
  #frame;
  #side;
  #interest;
  #factor = 1;
  #out = button("Zoom out", () => this.#set(this.#factor / 2));
  #in = button("Zoom in", () => this.#set(this.#factor * 2));
  controls = html("div", { class: "bd-bar bd-zoom" }, this.#out, this.#in);

  /** `frame` holds a drawing of `side` cells; `interest()` returns the cell to keep in sight. */
  constructor(frame, side, interest) {
    [this.#frame, this.#side, this.#interest] = [frame, side, interest];
    this.controls.hidden = side < 2 * FEWEST_CELLS;
    this.#show();
  }

  get cellsPerFinger() {
    return (FINGER_PIXELS * this.#side) / this.#frame.scrollWidth;
  }

  #show() {
    this.#frame.dataset.zoom = this.#factor;
    this.#out.disabled = this.#factor === 1;
    this.#in.disabled = this.#side / this.#factor < 2 * FEWEST_CELLS;
  }

  #set(factor) {
    this.#factor = factor;
    this.#show();
    this.centre();
  }

  centre() {
    const frame = this.#frame;
    const [x, y] = this.#interest().map((n) => (n + 0.5) / this.#side);
    frame.scrollTo(
      x * frame.scrollWidth - frame.clientWidth / 2,
      y * frame.scrollHeight - frame.clientHeight / 2,
    );
  }
}
