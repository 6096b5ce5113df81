// The board of a game that has described it in Python. `diagram` is from web/live/diagramview.py.

import { at, badge, button, circle, html, lettering, path, picture, put, solid, square, svg } from "../elements.js";
import { advised, Board } from "./board.js";
import * as plain from "./plain.js";
import { KEYS_HELP, sameCell, Surface } from "./surface.js";
import { tiling } from "./tilings.js";

const column = (x) => (x >= 26 ? column(Math.floor(x / 26) - 1) : "") + String.fromCharCode(65 + (x % 26));
const nameOf = ([x, y]) => `${column(x)}${y + 1}`;
const rowsOf = (state) => state.rows.map((row) => [...row].map((symbol) => (symbol === null ? "." : String(symbol))));
const isCell = (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isInteger);

/** Return {from, to} or {to} for a move that is made on the board, and else {label}. */
function readGesture(form, state) {
  const width = state.rows[0].length;
  if (Number.isInteger(form)) return { to: [form % width, Math.floor(form / width)] };
  const numbers = Array.isArray(form) ? form.flat() : [];
  const [from, to] = [numbers.slice(0, 2), numbers.slice(2)];
  if (isCell(numbers)) return { to: from };
  if (isCell(from) && isCell(to)) return { from, to };
  return { label: plain.describeMove(form) };
}

const wordsFor = ({ from, to, label }) => label ?? (from ? `${nameOf(from)} → ${nameOf(to)}` : nameOf(to));

/** Whether dark ink shows better than light on a colour. A canvas spells out a short one such as #c32. */
function isPale(colour) {
  const canvas = Object.assign(document.createElement("canvas").getContext("2d"), { fillStyle: colour });
  const [red, green, blue] = canvas.fillStyle.match(/\w\w/g).map((digits) => parseInt(digits, 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140;
}

function drawPiece({ colour, letter, pale }, extra = "") {
  const marks = letter && lettering(letter, colour ? 0.46 : 0.72, colour && !pale ? "bd-on-dark" : "bd-on-pale");
  return svg("g", { class: `bd-piece ${extra}`, fill: colour || null }, colour && solid(circle(0.39)), marks);
}

export function boardFor(diagram) {
  const pieces = new Map(Object.entries(diagram.pieces).map(([symbol, piece]) => [symbol, { ...piece, pale: piece.colour && isPale(piece.colour) }]));
  const ofSeat = (seat) => [...pieces.values()].find((piece) => piece.seat === seat);
  const describeMove = (move, { state }) => (diagram.ownGestures ? plain.describeMove(move) : wordsFor(readGesture(move, state)));

  function icon() {
    const { cells, centre, outline, box } = tiling(diagram.cells, [[".", "."], [".", "."]]);
    const [left, top, width, height] = box(0, 0);
    const shown = [...pieces.values()];
    const tiles = cells.map((cell, n) => at(centre(cell), outline(0.96, "bd-wood"), shown.length > 0 && drawPiece(shown[[0, 1, 1, 0][n] % shown.length])));
    return picture("bd-icon", width + 0.6, square(width + 0.6, "bd-wood-edge", 0.4), at([-left - width / 2, -top - height / 2], tiles));
  }

  function seatBadge(position, seat) {
    const piece = ofSeat(seat);
    return piece ? badge(piece.name, !piece.colour && circle(0.46, "bd-wood"), drawPiece(piece)) : plain.seatBadge(position, seat);
  }

  return {
    blurb: diagram.blurb || plain.blurb,
    rules: [...diagram.rules, KEYS_HELP],
    icon,
    seatBadge,
    describeMove,
    create: (element, page) => new DiagramBoard(element, page, { ...diagram, pieces, ofSeat }),
  };
}

class DiagramBoard extends Board {
  /** The cell from which a move has been begun. */
  #held = null;
  #options = [];
  #rows = null;
  #shape = null;
  #buttons = html("div", { class: "bd-bar", role: "group", "aria-label": "Other moves" });

  constructor(element, page, diagram) {
    super(element, "diagram", page);
    this.diagram = diagram;
  }

  #build() {
    const grid = (this.grid = tiling(this.diagram.cells, this.#rows));
    const { cells, centre, outline } = grid;
    const box = grid.box(0.75, 0.35);
    this.surface = new Surface({
      label: "Board",
      box,
      side: Math.max(...cells.flat()) + 1,
      start: cells[Math.floor(cells.length / 2)],
      centre,
      locate: grid.locate,
      exists: ([x, y]) => (this.#rows[y]?.[x] ?? " ") !== " ",
      outline: () => outline(0.92),
      confirms: (cell) => !this.#optionAt(cell) || sameCell(cell, this.surface.pointed),
      describe: (cell) => this.#describe(cell),
      onPoint: () => this.drawPreview(),
      onPick: (cell) => this.#pick(cell),
      onDrag: (cell) => this.#leaves(cell) && this.#hold(cell),
      keys: { escape: () => this.#hold(null) },
    });
    this.root.style.setProperty("--bd-aspect", box[2] / box[3]);
    const wood = ([x, y]) => (this.diagram.cells === "checkered" && (x + y) % 2 ? "bd-wood-dark" : "bd-wood");
    const edges = this.diagram.edges ? grid.edges() : [];
    edges.forEach((edge, n) => edge.setAttribute("stroke", this.diagram.edges[n]));
    const label = (cell, [dx, dy], text) => at([centre(cell)[0] + dx, centre(cell)[1] + dy], lettering(text, 0.18 + box[2] / 70));
    put(
      this.surface.layers.ground,
      cells.map((cell) => at(centre(cell), outline(1, "bd-wood-edge"))),
      edges,
      cells.map((cell) => at(centre(cell), outline(0.955, wood(cell)))),
      this.#rows[0].map((_, x) => label([x, 0], [0, -0.98], column(x))),
      this.#rows.map((_, y) => label([0, y], [-0.95, 0], y + 1)),
    );
    put(this.root, this.surface.element, this.caption, this.#buttons);
  }

  #gestureOf({ move, gesture }) {
    return readGesture(gesture ?? move, this.state);
  }

  #pieceAt([x, y]) {
    const symbol = this.#rows[y][x];
    return symbol === "." ? null : (this.diagram.pieces.get(symbol) ?? { name: symbol, letter: symbol });
  }

  drawPosition() {
    this.#rows = rowsOf(this.state);
    const shape = this.#rows.map((row) => row.map((symbol) => symbol === " ")).join(";");
    if (shape !== this.#shape) this.#build();
    this.#shape = shape;
    const { cells, centre, outline } = this.grid;
    const { from, to } = this.last ? this.#gestureOf(this.last) : {};
    const draw = (cell) => this.#pieceAt(cell) && at(centre(cell), drawPiece(this.#pieceAt(cell), sameCell(cell, to) ? "bd-arrive" : ""));
    const line = this.state.line?.filter?.(isCell) ?? [];
    put(this.surface.layers.marks, [from, to].map((cell) => cell && at(centre(cell), outline(0.955, "bd-played"))));
    put(this.surface.layers.pieces, cells.map(draw), line.map((cell) => at(centre(cell), circle(0.13, "bd-winning"))));
  }

  drawChoices() {
    const taken = new Set();
    // A move that has no cell, or the same cells as an earlier one, gets a button.
    this.#options = this.moves.map((choice) => {
      const gesture = this.#gestureOf(choice);
      const lies = gesture.to && this.#rows[gesture.to[1]]?.[gesture.to[0]] && !taken.has(wordsFor(gesture));
      taken.add(wordsFor(gesture));
      return { move: choice.move, ...(lies ? gesture : { label: gesture.label ?? plain.describeMove(choice.move) }) };
    });
    if (!this.#leaves(this.#held)) this.#held = null;
    const named = this.#options.filter(({ label }) => label);
    put(this.#buttons, named.map(({ move, label }) => button(label[0].toUpperCase() + label.slice(1), () => this.playByButton(move))));
    this.#drawTargets();
  }

  #drawTargets() {
    const mark = (cell) => {
      if (sameCell(cell, this.#held)) return circle(0.45, "bd-chosen");
      if (this.#optionAt(cell)) return this.#pieceAt(cell) ? circle(0.45, "bd-chosen") : circle(0.09, "bd-spot");
      return null;
    };
    const open = this.grid.cells.filter((cell) => this.#optionAt(cell) || (this.#held ? sameCell(cell, this.#held) : this.#leaves(cell)));
    this.surface.offer(open.map((cell) => ({ cell, label: this.#describe(cell), mark: mark(cell) })));
  }

  drawAdvice(move) {
    const offered = this.moves.find((choice) => JSON.stringify(choice.move) === JSON.stringify(move));
    const { from, to } = offered || !this.diagram.ownGestures ? this.#gestureOf(offered ?? { move }) : {};
    const { centre } = this.grid;
    return to && [from && advised(path(`M${centre(from)}L${centre(to)}`)), at(centre(to), advised(circle(0.36)))];
  }

  drawPreview() {
    const { pointed, layers } = this.surface;
    const option = this.#optionAt(pointed);
    const piece = option && (option.from ? this.#pieceAt(option.from) : this.diagram.ofSeat(this.seat));
    put(layers.preview, piece && at(this.grid.centre(pointed), drawPiece(piece, "bd-ghost")));
    if (option) this.preview(`${wordsFor(option)}.`);
    else if (this.#held) this.tell("Choose where it goes.");
    else if (this.#options.some(({ from }) => from)) this.prompt("Choose a piece.");
    else this.prompt(this.#options.some(({ to }) => to) ? "Choose a cell with a dot." : "Choose a move below.");
  }

  news() {
    if (!this.last) return "";
    const gesture = this.#gestureOf(this.last);
    return `${this.diagram.ofSeat(this.last.seat)?.name ?? `Seat ${this.last.seat + 1}`} ${gesture.label ? `chose “${gesture.label}”` : `played ${wordsFor(gesture)}`}.`;
  }

  #leaves(cell) {
    return this.#options.some(({ from }) => sameCell(from, cell));
  }

  #optionAt(cell) {
    return this.#options.find(({ from, to }) => sameCell(to, cell) && (this.#held ? sameCell(from, this.#held) : !from));
  }

  #pick(cell) {
    const option = this.#optionAt(cell);
    this.#hold(!option && this.#leaves(cell) && !sameCell(cell, this.#held) ? cell : null);
    if (option) this.play(option.move);
  }

  #hold(cell) {
    this.#held = cell;
    this.#drawTargets();
    this.drawPreview();
  }

  #describe(cell) {
    const option = this.#optionAt(cell);
    return option ? `Play ${wordsFor(option)}` : `${nameOf(cell)}, ${this.#pieceAt(cell)?.name ?? "empty"}`;
  }
}
