// What the boards of the built-in games share: the frame, and knowing what to draw again.

import { at, html, lettering, path, put } from "../elements.js";

export const SECOND_TAP = "On a touch screen, tap once to see a move and again to play it.";

/**
 * A subclass sets `surface` (by the end of its first `drawPosition` at the latest) and provides
 * drawPosition(), drawChoices(), drawPreview() and news(), which puts the last move in words.
 * drawAdvice(move) returns the marks for the computer's move. They read `state`, `last`, `choices` and `seat`.
 */
export class Board {
  state = null;
  last = null;
  choices = null;
  seat = null;
  caption = html("p", { class: "bd-caption" });
  #drawn = {};

  constructor(element, name, { play, query }) {
    Object.assign(this, { play, query, root: html("div", { class: `bd bd-${name}` }) });
    element.append(this.root);
  }

  get moves() {
    return this.choices?.moves ?? [];
  }

  get toMove() {
    return this.moves.length > 0;
  }

  /** Play a move in one's turn. One that was not offered is sent too: the server says why not. */
  attempt(move) {
    if (this.toMove) this.play(move);
  }

  /** The button is about to go, and would take the keyboard's place with it. */
  playByButton(move) {
    this.surface.drawing.focus({ preventScroll: true });
    this.play(move);
  }

  /** The page may repeat itself, which must neither replay an animation nor drop a selection. */
  update({ position, choices = null, seat = null, advice = null }) {
    const drawn = this.#drawn;
    const now = { position: JSON.stringify(position), choices: JSON.stringify([choices, seat, advice]) };
    Object.assign(this, { state: position.state, last: position.last, choices, seat });
    this.#drawn = now;
    if (now.position !== drawn.position) {
      this.drawPosition();
      this.surface.say(this.news());
    } else if (now.choices === drawn.choices) return;
    put(this.surface.layers.hint, advice !== null && this.drawAdvice(advice));
    this.drawChoices();
    this.drawPreview();
  }

  drawAdvice() {
    return null;
  }

  destroy() {
    this.root.remove();
  }

  /** With no move in view, give the news, and tell a player whose turn it is what to do. */
  prompt(advice) {
    this.tell(this.news(), this.toMove && advice);
  }

  /** Describe the move in view. */
  preview(text) {
    this.tell(text, this.surface.byFinger && "Tap again to play.");
  }

  /** Write the line under the board. */
  tell(text, advice) {
    put(this.caption, text, advice && html("span", { class: "bd-advice" }, ` ${advice}`));
  }
}

/** Label the top and the left of a grid. `column` and `row` turn an index into its label. */
export function coordinates(side, { size, column, row, top, left }) {
  return Array.from({ length: side }, (_, n) => [
    at([n, top], lettering(column(n), size)),
    at([left, n], lettering(row(n), size)),
  ]);
}

/** Mark the computer's move with a shape, edged so that it shows on any board. */
export function advised(shape) {
  const edge = shape.cloneNode();
  edge.setAttribute("class", "bd-advised-edge");
  shape.setAttribute("class", "bd-advised");
  return [edge, shape];
}

/** Strokes through lists of points, with an edge so that they show on any piece. */
export function winningLine(...strokes) {
  const d = strokes.map((points) => `M${points.join("L")}`).join("");
  return [path(d, "bd-line-edge"), path(d, "bd-line")];
}
