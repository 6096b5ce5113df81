// Blokus: take a piece from the tray, turn it, and its ghost snaps to the places where it fits.

import { Board } from "./board.js";
import { at, badge, button, circle, count, html, picture, put, rectangle, square, svg } from "./elements.js";
import { area, cellsMarked, COLOURS, emblem, extent, flipped, grip, looksAlike, moved, outline, paved, rotated, shapeOf, tile, tiles, transformed } from "./polyominoes.js";
import { distance, following, nearest, sameCell, Surface } from "./surface.js";
import { drawPiece, Tray } from "./tray.js";
import { Zoom } from "./zoom.js";

/** How far, in cells, a ghost jumps to a place where it fits. */
const SNAP = 2.3;

export const blurb = "Fit in as many pieces as you can, corner to corner.";

export const optionFields = [
  { key: "players", label: "Players", values: [1, 2, 3, 4], default: 2 },
  { key: "size", label: "Largest piece", values: [1, 2, 3, 4, 5, 6, 7, 8], default: 5 },
];

export const rules = [
  "A colour's first piece covers its own corner of the board. Each later one must touch that " +
    "colour at a corner, and never along an edge. Dots show the corners that are open to you.",
  "A colour that cannot play is skipped. Each square on the board is a point, and playing every " +
    "piece adds an eighth. Two players have two colours each; three take turns at Green, which " +
    "scores for nobody.",
  "Take a piece from the tray, rotate or flip it, and click where it should go. On a touch " +
    "screen, tap to aim, then tap the piece or Place. Next fit goes through every place for it.",
  "With a keyboard: the arrows move the piece (further with Shift), R rotates, F flips, N and P " +
    "go to the next and the previous fit, Enter places it and Escape puts it back.",
];

export function icon() {
  const pieces = ["00./0../...", ".../.../11.", ".../.22/..2", "..3/.../..."];
  const drawn = pieces.map((rows, colour) => tiles(cellsMarked(rows.split("/"), String(colour)), colour));
  return picture("bd-icon", 4, square(4, "bd-slab", 0.6), at([-1, -1], drawn));
}

/** The colours that score for a seat. */
function coloursOf({ owners, scores }, seat) {
  return [0, 1, 2, 3].filter((colour) => owners[colour] === seat && !(scores.length === 3 && colour === 3));
}

export function seatBadge({ state }, seat) {
  const colours = coloursOf(state, seat);
  if (colours.length === 1) return badge(COLOURS[colours[0]], tile(colours[0], 0.86));
  const corners = [[-0.5, -0.5], [-0.5, 0.5], [0.5, 0.5], [0.5, -0.5]];
  const drawn = svg("g", { transform: "scale(0.5)" }, colours.map((colour) => at(corners[colour], tile(colour))));
  return badge(colours.length === 4 ? "All colours" : colours.map((colour) => COLOURS[colour]).join(" and "), drawn);
}

export const describeMove = ([piece, , x, y]) => `piece ${piece} at ${x},${y}`;

export const create = (element, page) => new Blokus(element, page);

class Blokus extends Board {
  /** The piece in hand, and how it lies. */
  #held = null;
  #transform = 0;
  /** The piece whose places have been asked for and have not come yet. */
  #asked = null;
  #colour = null;
  /** Where the piece in hand can go, each as {move, transform, cells, grip}. */
  #fits = [];
  #tray = new Tray((piece, event) => this.#take(piece, event));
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
    const box = [-0.5 - margin, -0.5 - margin, side + 2 * margin, side + 2 * margin];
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
      if (this.#held === null) return;
      event.preventDefault();
      this.#turn(rotated);
    });
    const last = side - 1;
    const homes = [[0, 0], [0, last], [last, last], [last, 0]];
    put(
      layers.ground,
      rectangle(box, "bd-slab", 1.6 * margin),
      paved(rectangle([-0.5, -0.5, side, side]), square(0.92, "bd-cell", 0.14)),
      homes.map((cell, colour) => at(cell, svg("g", { class: `bd-home bd-colour${colour}` }, square(0.8, "bd-body", 0.12), emblem(colour)))),
    );
    this.zoom = new Zoom(element, side, () => this.#focusPoint());
    const { colours, sizes, pieces } = this.#tray;
    put(
      this.root,
      html("div", { class: "bd-table" },
        html("div", { class: "bd-main" }, element, this.zoom.controls, this.caption),
        html("div", { class: "bd-side" }, this.#controls, sizes, pieces, colours),
      ),
    );
  }

  drawPosition() {
    const { rows } = this.state;
    this.#asked = null;
    if (!this.surface) this.#build(rows.length);
    put(
      this.surface.layers.pieces,
      COLOURS.map((_, colour) => paved(area(cellsMarked(rows, String(colour))), tile(colour))),
      this.last && outline(this.last.cells, "bd-last"),
    );
  }

  get #toMove() {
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
    const usable = new Set(this.#toMove ? choices.placeable : playing ? state.hands[colour] : []);
    if (colour !== this.#colour || !usable.has(this.#held)) this.#held = null;
    this.#colour = colour;
    this.#controls.hidden = !playing;
    this.#tray.draw({ state, colour, usable, held: this.#held, choosing: this.#toMove });
    this.#findFits();
    const corners = choices?.corners ?? [];
    put(this.surface.layers.marks, paved(area(corners), circle(0.2, `bd-corner bd-colour${colour}`)));
  }

  /** Use the server's list of places for the piece in hand, asking for it if need be. */
  #findFits() {
    const wanted = this.#held !== null && this.#toMove;
    const known = wanted && this.choices.piece === this.#held;
    const shapes = known && [0, 1, 2, 3, 4, 5, 6, 7].map((transform) => this.#shape(transform));
    this.#fits = (known ? this.choices.placements : []).map((move) => {
      const [, transform, ...corner] = move;
      return { move, transform, cells: moved(shapes[transform], corner), grip: moved([grip(shapes[transform])], corner)[0] };
    });
    const asking = wanted && !known ? this.#held : null;
    const isNew = asking !== null && asking !== this.#asked;
    this.#asked = asking;
    if (isNew) this.query({ piece: asking });
  }

  #shape(transform = this.#transform) {
    return transformed(shapeOf(this.state.pieces[this.#held]), transform);
  }

  /** The place nearest to the pointer where the piece fits as it lies, if one is near. */
  #ghost() {
    const { pointed } = this.surface;
    if (!pointed || !this.#fits.length) return null;
    const shape = this.#shape();
    const alike = [0, 1, 2, 3, 4, 5, 6, 7].map((transform) => looksAlike(this.#shape(transform), shape));
    const fits = this.#fits.filter(({ transform }) => alike[transform]);
    // Of the places that cover the pointer, the one that is centred on it wins.
    const away = (fit) => Math.min(...fit.cells.map((cell) => distance(cell, pointed))) + distance(fit.grip, pointed) / 10;
    return nearest(fits, away, Math.max(SNAP, this.zoom.cellsPerFinger));
  }

  drawPreview() {
    const { pointed, layers } = this.surface;
    const holding = this.#held !== null;
    const ghost = this.#ghost();
    if (ghost) put(layers.preview, svg("g", { class: "bd-ghost" }, tiles(ghost.cells, this.#colour)), outline(ghost.cells, "bd-fits"));
    else if (holding && pointed) put(layers.preview, this.#drawAstray(pointed));
    else put(layers.preview);
    put(this.#inHand, holding && drawPiece(this.#shape(), this.#colour, 3));
    const { rotate, flip, next, place } = this.#buttons;
    rotate.disabled = flip.disabled = !holding;
    next.disabled = !this.#fits.length;
    place.disabled = !ghost;
    this.tell(this.#advice(ghost), Boolean(ghost));
  }

  #drawAstray(pointed) {
    const shape = this.#shape();
    const held = grip(shape);
    const room = extent(shape).map((length) => this.state.rows.length - length);
    const cells = moved(shape, pointed.map((n, axis) => Math.max(0, Math.min(n - held[axis], room[axis]))));
    return [area(cells, "bd-astray"), outline(cells, "bd-would")];
  }

  #advice(ghost) {
    const { last } = this;
    if (!this.#toMove) return last ? `${COLOURS[last.colour]} played ${count(last.cells.length, "square")}.` : "";
    if (this.#held === null) return `${COLOURS[this.#colour]} to play: take a piece.`;
    if (ghost) return "It fits here.";
    if (!this.#fits.length) return "";
    return `${this.surface.pointed ? "Not here, as it lies. " : ""}It fits in ${count(this.#fits.length, "way")}.`;
  }

  #describe([x, y]) {
    const content = `${x},${y}, ${COLOURS[this.state.rows[y][x]] ?? "empty"}`;
    const ghost = this.#ghost();
    return ghost ? `${content}. Fits on ${ghost.cells.join("; ")}` : content;
  }

  #focusPoint() {
    return this.surface.pointed ?? this.choices?.corners[0] ?? this.last?.cells[0] ?? [0, 0];
  }

  #take(piece, event) {
    this.#hold(piece === this.#held ? null : piece);
    const byKeyboard = !event.detail;
    if (byKeyboard && this.#held !== null) this.surface.drawing.focus();
  }

  #hold(piece) {
    [this.#held, this.#transform] = [piece, 0];
    this.surface.point(null);
    this.drawChoices();
    this.drawPreview();
  }

  #turn(change) {
    this.#transform = change(this.#transform);
    this.drawPreview();
    if (this.surface.pointed) this.surface.say(this.#describe(this.surface.pointed));
  }

  #cycle(direction) {
    const fit = following(this.#fits, this.#fits.indexOf(this.#ghost()), direction);
    if (!fit) return;
    this.#transform = fit.transform;
    this.surface.goTo(fit.grip);
    this.drawPreview();
  }

  #place() {
    const ghost = this.#ghost();
    if (!ghost) return;
    // The keyboard goes back to the tray, where the next move begins.
    const byKeyboard = this.root.querySelector(":focus-visible");
    this.#tray.reset();
    this.#hold(null);
    if (byKeyboard) this.#tray.pieces.querySelector("[tabindex='0']")?.focus({ preventScroll: true });
    this.play(ghost.move);
  }
}
