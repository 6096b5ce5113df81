// The Blokus piece that a player holds: how it lies, and the places that the server lists for it.

import { extent, grip, looksAlike, moved, shapeOf, transformed } from "./polyominoes.js";
import { distance, following, nearest } from "../../boards/surface.js";

/** How far a fit is from a cell. Of those that cover it, the one centred on it is the nearest. */
function remoteness(fit, cell) {
  return Math.min(...fit.cells.map((each) => distance(each, cell))) + distance(fit.grip, cell) / 10;
}

export class HeldPiece {
  /** Where it can go, each as {move, transform, cells, grip}; null until the server has said. */
  fits = null;
  transform = 0;
  #shapes;
  #tour = null;

  constructor(number, drawing) {
    this.number = number;
    this.#shapes = Array.from({ length: 8 }, (_, n) => transformed(shapeOf(drawing), n));
  }

  get shape() {
    return this.#shapes[this.transform];
  }

  learn(placements) {
    this.#tour = null;
    this.fits = placements?.map((move) => this.#lay(move)) ?? null;
  }

  /** The fits that need no turning. A symmetrical piece lies one way by several transforms. */
  get fitsAsItLies() {
    const alike = this.#shapes.map((shape) => looksAlike(shape, this.shape));
    return this.fits?.filter(({ transform }) => alike[transform]) ?? [];
  }

  /** Return the nearest of those to a cell, if one is within `reach`. */
  fitNear(cell, reach) {
    return nearest(this.fitsAsItLies, (fit) => remoteness(fit, cell), reach);
  }

  /** Hold the piece over a cell, inside a board of `side` cells, whether or not it fits there. */
  over(cell, side) {
    const corner = extent(this.shape).map((length, axis) =>
      Math.max(0, Math.min(cell[axis] - grip(this.shape)[axis], side - length)),
    );
    return this.#lay([this.number, this.transform, ...corner]);
  }

  /** Turn the piece to the fit after or before `shown`. A tour begins with the nearest to `aim`. */
  step(direction, shown, aim) {
    if (!shown || shown !== this.#tour?.stop) {
      const fits = this.fits.toSorted((a, b) => remoteness(a, aim) - remoteness(b, aim));
      this.#tour = { fits };
    }
    const { fits } = this.#tour;
    const stop = (this.#tour.stop = following(fits, fits.indexOf(shown), direction));
    this.transform = stop.transform;
    return stop;
  }

  #lay(move) {
    const [, transform, ...corner] = move;
    const shape = this.#shapes[transform];
    return { move, transform, cells: moved(shape, corner), grip: moved([grip(shape)], corner)[0] };
  }
}
