// Blokus's tray: the four colours' standing, and the pieces that one of them has left.

import { at, badge, button, count, html, path, picture, put } from "../../elements.js";
import { following } from "../../boards/surface.js";
import { extent, shapeOf } from "./polyominoes.js";
import { COLOURS, tile } from "./tiles.js";

/** With more pieces than the classic game has, the tray shows one size at a time. */
const MOST_AT_ONCE = 21;
const ARROWS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** Draw a piece in a picture of at least `side` cells. It is one path, as there may be hundreds. */
export function drawPiece(shape, colour, side) {
  const corner = extent(shape).map((length) => (1 - length) / 2);
  const squares = path(
    shape.map(([x, y]) => `M${x} ${y}m-.35 -.35h.7v.7h-.7Z`).join(""),
    `bd-colour${colour}`,
  );
  return picture("bd-shape", Math.max(side, ...extent(shape)), at(corner, squares));
}

/** Replace a group's buttons. It is one stop for Tab, the arrows move in it, and focus is kept. */
function refill(group, buttons) {
  const focused = group.contains(document.activeElement) && document.activeElement.value;
  put(group, buttons);
  const stop =
    buttons.find((each) => (focused ? each.value === focused : each.ariaPressed === "true")) ??
    buttons[0];
  for (const each of buttons) each.tabIndex = each === stop ? 0 : -1;
  if (focused) stop?.focus({ preventScroll: true });
}

function group(className, label) {
  const onkeydown = (event) => {
    if (!(event.key in ARROWS)) return;
    const buttons = [...event.currentTarget.children];
    const next = following(buttons, buttons.indexOf(event.target), ARROWS[event.key]);
    [event.target.tabIndex, next.tabIndex] = [-1, 0];
    next.focus();
    event.preventDefault();
  };
  return html("div", { class: className, role: "toolbar", "aria-label": label, onkeydown });
}

export class Tray {
  colours = group("bd-colours", "Colours");
  sizes = group("bd-sizes", "Sizes of piece");
  pieces = group("bd-hand", "Pieces");
  #onTake;
  #shown;
  #inspected = null;
  #squares = null;
  #pressed = null;

  /** `onTake(piece, how)` hears of a piece taken by "click", "drag" or "keyboard". */
  constructor(onTake) {
    this.#onTake = onTake;
  }

  /**
   * `colour` is the one that the player has in hand or plays next, and `held` its chosen piece.
   * `usable` has the pieces that may be picked up.
   */
  draw(shown) {
    if (shown.colour !== this.#shown?.colour) this.#inspected = null;
    this.#shown = shown;
    const { state, held, usable } = shown;
    const colour = this.#inspected ?? shown.colour;
    const own = colour === shown.colour;
    let hand = state.hands[colour]
      .map((piece) => ({ piece, shape: shapeOf(state.pieces[piece]) }))
      .reverse();
    this.sizes.hidden = state.pieces.length <= MOST_AT_ONCE;
    if (!this.sizes.hidden) hand = this.#ofOneSize(hand, own ? usable : new Set());
    const take = (piece, how) => own && usable.has(piece) && this.#onTake(piece, how);
    const drawButton = ({ piece, shape }) =>
      button(
        drawPiece(shape, colour, Math.min(state.size, 5)),
        (event) => take(piece, event.detail ? "click" : "keyboard"),
        {
          onpointerdown: () => (this.#pressed = piece),
          onpointerleave: ({ buttons, pointerType }) => {
            if (buttons && pointerType === "mouse" && this.#pressed === piece) take(piece, "drag");
            this.#pressed = null;
          },
          value: piece,
          class: own && shown.choosing && !usable.has(piece) ? "bd-unfit" : null,
          "aria-label": `Piece ${piece}, ${count(shape.length, "square")}, ${extent(shape).join(" by ")}`,
          "aria-pressed": own && piece === held,
          "aria-disabled": !(own && usable.has(piece)),
        },
      );
    refill(
      this.colours,
      COLOURS.map((_, each) => this.#drawColour(each, each === colour)),
    );
    refill(this.pieces, hand.map(drawButton));
  }

  #drawColour(colour, pressed) {
    const { state } = this.#shown;
    const left = state.hands[colour].length;
    const out = state.blocked.includes(colour) || state.leavers.includes(state.owners[colour]);
    const toPlay = colour === state.colour && !state.over;
    const points = state.colour_scores[colour];
    const note = !left ? "all played" : out ? "out" : `${left} left`;
    const inspect = () => {
      this.#inspected = colour;
      this.draw(this.#shown);
    };
    // Its name is its own text, so that whoever speaks what is seen can press it.
    const unseen = (text) => html("span", { class: "bd-unseen" }, text);
    return button(
      [
        badge("", tile(colour)).element,
        unseen(`${COLOURS[colour]}${toPlay ? ", to play" : ""}: `),
        html("strong", {}, points),
        unseen(points === 1 ? " point, " : " points, "),
        html("small", {}, note),
      ],
      inspect,
      {
        value: colour,
        class: toPlay ? "bd-to-play" : null,
        "aria-pressed": pressed,
      },
    );
  }

  /** Draw the buttons for sizes, and return the pieces of the one chosen, or the largest of use. */
  #ofOneSize(hand, usable) {
    const sizesOf = (pieces) => [...new Set(pieces.map(({ shape }) => shape.length))];
    const sizes = sizesOf(hand);
    const useful = sizesOf(hand.filter(({ piece }) => usable.has(piece)));
    const chosen = sizes.includes(this.#squares) ? this.#squares : (useful[0] ?? sizes[0]);
    const drawButton = (squares) => {
      const choose = () => {
        this.#squares = squares;
        this.draw(this.#shown);
      };
      return button(squares, choose, {
        value: squares,
        "aria-label": count(squares, "square"),
        "aria-pressed": squares === chosen,
      });
    };
    refill(this.sizes, sizes.map(drawButton));
    // Among hundreds, the pieces that fit must not have to be hunted for.
    const rank = ({ piece }) => Number(!usable.has(piece));
    return hand.filter(({ shape }) => shape.length === chosen).sort((a, b) => rank(a) - rank(b));
  }

  /** Go back to showing the largest pieces that fit. */
  reset() {
    this.#squares = null;
  }
}
