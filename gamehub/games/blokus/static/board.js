// Blokus: take a piece from the tray, turn it, and its ghost snaps to the places where it fits.

import { at, button, circle, count, html, lettering, put, rectangle, svg } from "../../elements.js";
import { HeldPiece } from "./held.js";
import { cellsMarked, flipped, moved, rotated, shapeOf, transformed } from "./polyominoes.js";
import { area, COLOURS, drawGrid, outline, paved, tile, tiles } from "./tiles.js";
import { drawPiece, Tray } from "./tray.js";
import { Zoom } from "./zoom.js";
import { advised, Board } from "../../boards/board.js";
import { sameCell, Surface } from "../../boards/surface.js";

export { icon, seatBadge } from "./tiles.js";

/** How far, in cells, a ghost jumps to a place where it fits. */
const SNAP = 2.3;

export const blurb = "Fit in as many pieces as you can, corner to corner.";

export const optionFields = [
  { key: "players", label: "Players", values: [1, 2, 3, 4] },
  { key: "size", label: "Largest piece", values: [1, 2, 3, 4, 5, 6, 7, 8] },
];

export const rules = [
  "A colour's first piece covers its own corner of the board. Each later one must touch that " +
    "colour at a corner, and never along an edge. Dots show the corners that are open to you.",
  "A colour that cannot play is skipped. Each square on the board is a point, and playing every " +
    "piece adds an eighth. Two players have two colours each; three take turns at Green, which " +
    "scores for nobody.",
  "Take a piece from the tray, rotate or flip it, and click where it should go: a tint shows " +
    "where it fits. On a touch screen, tap to aim, then tap the piece or Place. Next fit turns " +
    "the piece for you, and tries each place from the nearest on.",
  "With a keyboard: the arrows move the piece (further with Shift), R rotates, F flips, N and P " +
    "go to the next and the previous fit, Enter places it and Escape puts it back.",
];

const cellsOf = ([piece, transform, ...corner], { pieces }) =>
  moved(transformed(shapeOf(pieces[piece]), transform), corner).toSorted((a, b) => a[1] - b[1] || a[0] - b[0]);

/** A move does not name its colour. It is on the board by now, or else is the one to play. */
function colourOf(move, state) {
  const [[x, y]] = cellsOf(move, state);
  return state.rows[y][x] === "." ? state.colour : Number(state.rows[y][x]);
}

export const describeMove = (move, { state }) =>
  `${COLOURS[colourOf(move, state)]} ${cellsOf(move, state)[0]}`;

export const drawMove = (move, { state }) =>
  drawPiece(transformed(shapeOf(state.pieces[move[0]]), move[1]), colourOf(move, state), 4);

export const ending = (position, seat, over) => (over ? "No colour can play any more." : null);

/** Number the columns and rows: all of them, or on a large board about a dozen. */
function drawCoordinates(side, gutter) {
  const every = side > 20 ? 5 * Math.round(side / 60) : 1;
  const labelled = Array.from({ length: Math.ceil(side / every) }, (_, n) => n * every);
  const [edge, size] = [-0.5 - gutter / 2, gutter * 0.62];
  return labelled.map((n) => [at([n, edge], lettering(n, size)), at([edge, n], lettering(n, size))]);
}

export const create = (element, page) => new Blokus(element, page);

class Blokus extends Board {
  #held = null;
  /** The colour in the tray. */
  #colour = null;
  /** Whether the places of the piece in hand have been asked for and have not come yet. */
  #asking = false;
  /** The colour that was last brought into sight. */
  #inSight = null;
  #dragging = false;
  #tray = new Tray((piece, how) => this.#take(piece, how));
  #inHand = html("div", { class: "bd-in-hand" });
  #keys = {
    r: () => this.#turn(rotated),
    f: () => this.#turn(flipped),
    n: () => this.#cycle(1),
    p: () => this.#cycle(-1),
    escape: () => this.#hold(null),
  };
  #buttons = {
    rotate: button("Rotate", this.#keys.r, { "aria-keyshortcuts": "R" }),
    flip: button("Flip", this.#keys.f, { "aria-keyshortcuts": "F" }),
    next: button("Next fit", this.#keys.n, { "aria-keyshortcuts": "N" }),
    place: button("Place", () => this.#place(), { class: "primary" }),
  };
  #controls = html("div", { class: "bd-controls" }, this.#inHand, Object.values(this.#buttons));

  constructor(element, page) {
    super(element, "blokus", page);
    // The piece can be turned while the focus is still in the tray.
    this.root.addEventListener("keydown", (event) => {
      const plain = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey);
      if (plain) this.#keys[event.key.toLowerCase()]?.();
    });
  }

  #build(side) {
    const margin = side / 60;
    const gutter = side / 22;
    const box = [-0.5 - gutter, -0.5 - gutter, side + gutter + margin, side + gutter + margin];
    this.surface = new Surface({
      label: "Blokus board",
      box,
      side,
      confirms: (cell) => this.#ghost()?.cells.some((each) => sameCell(each, cell)),
      keepsPointer: true,
      describe: (cell) => this.#describe(cell),
      onPoint: () => this.drawPreview(),
      onPick: () => this.#place(),
      keys: this.#keys,
    });
    const { drawing, element, layers } = this.surface;
    drawing.addEventListener("contextmenu", (event) => {
      if (!this.#held) return;
      event.preventDefault();
      this.#turn(rotated);
    });
    this.root.addEventListener("pointerdown", () => (this.#dragging = false));
    drawing.addEventListener("pointerup", () => this.#dragging && this.#place());
    put(layers.ground, rectangle(box, "bd-slab", 1.6 * margin), drawGrid(side), drawCoordinates(side, gutter));
    this.zoom = new Zoom(element, side, () => this.#focusPoint());
    const { colours, sizes, pieces } = this.#tray;
    put(
      this.root,
      html(
        "div",
        { class: "bd-table" },
        html("div", { class: "bd-main" }, element, this.zoom.controls, this.caption),
        html("div", { class: "bd-side" }, this.#controls, sizes, pieces, colours),
      ),
    );
  }

  drawPosition() {
    const { rows } = this.state;
    this.#asking = false;
    if (!this.surface) this.#build(rows.length);
    put(
      this.surface.layers.pieces,
      COLOURS.map((_, colour) => paved(area(cellsMarked(rows, String(colour))), tile(colour))),
      this.last && outline(this.last.cells, "bd-last"),
    );
    // A player with several colours would be left looking at the last one's part of the board.
    if (this.toMove && this.state.colour !== this.#inSight) this.zoom.centre();
    if (this.toMove) this.#inSight = this.state.colour;
  }

  get toMove() {
    return Boolean(this.choices?.placeable.length);
  }

  /** The colour to play, or while others are thinking, the one that this seat plays next. */
  #nextColour() {
    const { colour, owners, blocked } = this.state;
    const coming = [0, 1, 2, 3].map((ahead) => (colour + ahead) % 4);
    return coming.find((each) => owners[each] === this.seat && !blocked.includes(each)) ?? colour;
  }

  drawChoices() {
    const { state, choices } = this;
    const colour = this.#nextColour();
    const playing = Boolean(choices) && !state.over && state.owners[colour] === this.seat;
    const usable = new Set(this.toMove ? choices.placeable : playing ? state.hands[colour] : []);
    if (colour !== this.#colour || !usable.has(this.#held?.number)) this.#held = null;
    this.#colour = colour;
    this.#controls.hidden = !playing;
    this.#tray.draw({ state, colour, usable, held: this.#held?.number, choosing: this.toMove });
    this.#learnFits();
    this.#drawHeld();
  }

  drawAdvice(move) {
    return advised(outline(cellsOf(move, this.state)));
  }

  /** Use the server's list of places for the piece in hand, asking for it if need be. */
  #learnFits() {
    const held = this.#held;
    const known = this.toMove && this.choices.piece === held?.number;
    held?.learn(known ? this.choices.placements : null);
    const asked = this.#asking;
    this.#asking = Boolean(held) && this.toMove && !known;
    if (this.#asking && !asked) this.query({ piece: held.number });
  }

  /** Draw what changes when the piece in hand is taken or turned. */
  #drawHeld() {
    const held = this.#held;
    const colour = `bd-colour${this.#colour}`;
    put(
      this.surface.layers.marks,
      held &&
        area(
          held.fitsAsItLies.flatMap(({ cells }) => cells),
          `bd-reach ${colour}`,
        ),
      paved(area(this.choices?.corners ?? []), circle(0.17, `bd-corner ${colour}`)),
    );
    put(this.#inHand, held && drawPiece(held.shape, this.#colour, 3));
    const { rotate, flip, next } = this.#buttons;
    rotate.disabled = flip.disabled = !held;
    next.disabled = !held?.fits;
  }

  /** The fit that a click would play. */
  #ghost() {
    const { pointed } = this.surface;
    return pointed && this.#held?.fitNear(pointed, Math.max(SNAP, this.zoom.cellsPerFinger));
  }

  /** The piece as it hangs from the pointer. */
  #astray() {
    const { pointed } = this.surface;
    return pointed && this.#held?.over(pointed, this.state.rows.length);
  }

  drawPreview() {
    const { preview } = this.surface.layers;
    const [ghost, astray] = [this.#ghost(), this.#astray()];
    if (ghost)
      put(
        preview,
        svg("g", { class: "bd-ghost" }, tiles(ghost.cells, this.#colour)),
        outline(ghost.cells, "bd-fits"),
      );
    else
      put(preview, astray && [area(astray.cells, "bd-astray"), outline(astray.cells, "bd-would")]);
    this.#buttons.place.disabled = !ghost;
    if (this.#asking) this.tell("");
    else if (!this.#held?.fits) this.prompt(`Take a ${COLOURS[this.#colour].toLowerCase()} piece.`);
    else if (ghost) this.preview("It fits here.");
    else if (this.#held.fitsAsItLies.length) this.tell("Aim at a tinted place, or turn the piece.");
    else this.tell("It does not fit this way round: rotate or flip it.");
  }

  news() {
    const { last } = this;
    if (last) return `${COLOURS[last.colour]} played ${count(last.cells.length, "square")}.`;
    return /\d/.test(this.state.rows.join("")) ? "" : "Each colour starts in its own corner.";
  }

  #describe([x, y]) {
    const content = `${x},${y}, ${COLOURS[this.state.rows[y][x]] ?? "empty"}`;
    const ghost = this.#ghost();
    return ghost ? `${content}. Fits on ${ghost.cells.join("; ")}` : content;
  }

  #focusPoint() {
    return this.surface.pointed ?? this.choices?.corners[0] ?? this.last?.cells[0] ?? [0, 0];
  }

  #take(piece, how) {
    this.#dragging = how === "drag";
    if (piece !== this.#held?.number) this.#hold(piece);
    else if (how === "click") this.#hold(null);
    if (how === "keyboard") this.surface.drawing.focus();
  }

  #hold(piece) {
    this.#held = piece === null ? null : new HeldPiece(piece, this.state.pieces[piece]);
    this.#asking = false;
    this.surface.point(null);
    this.drawChoices();
    this.drawPreview();
  }

  #turn(change) {
    if (!this.#held) return;
    this.#held.transform = change(this.#held.transform);
    this.#drawHeld();
    this.drawPreview();
    if (this.surface.pointed) this.surface.say(this.#describe(this.surface.pointed));
  }

  #cycle(direction) {
    if (!this.#held?.fits) return;
    this.surface.goTo(this.#held.step(direction, this.#ghost(), this.#focusPoint()).grip);
    this.#drawHeld();
    this.drawPreview();
  }

  #place() {
    const ghost = this.#ghost();
    if (!ghost) {
      if (this.#astray()) this.attempt(this.#astray().move);
      return;
    }
    // The keyboard goes back to the tray, where the next move begins.
    const byKeyboard = this.root.querySelector(":focus-visible");
    this.#tray.reset();
    this.#hold(null);
    if (byKeyboard)
      this.#tray.pieces.querySelector("[tabindex='0']")?.focus({ preventScroll: true });
    this.play(ghost.move);
  }
}
