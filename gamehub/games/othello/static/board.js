// Othello: discs on green cloth.

import { advised, Board, coordinates } from "../../boards/board.js";
import {
  at,
  badge,
  button,
  circle,
  count,
  html,
  picture,
  put,
  rectangle,
  solid,
  square,
  svg,
} from "../../elements.js";
import { cellsOf, KEYS_HELP, sameCell, Surface } from "../../boards/surface.js";

const PASS = 64;
const SYMBOLS = "xo";
const NAMES = ["Black", "White"];

export const blurb = "Outflank discs to turn them over. The most discs wins.";

export const firstLines = ["HELLO~my client", "LOGIN~ann", "QUEUE"];

export const rules = [
  "Black goes first. Put a disc so that a straight run of your opponent's discs lies between it " +
    "and another of yours. Every such run turns to your colour.",
  "Dots show where you can play. If there is nowhere, you pass.",
  "When neither player can move, whoever has more discs wins. A corner can never be turned.",
  KEYS_HELP,
];

const cellOf = (move) => [move % 8, Math.floor(move / 8)];
const letter = (x) => "ABCDEFGH"[x];
const nameOf = ([x, y]) => `${letter(x)}${y + 1}`;

function disc(seat, extra = "") {
  return svg(
    "g",
    { class: `bd-disc bd-seat${seat} ${extra}` },
    solid(circle(0.41)),
    circle(0.3, "bd-groove"),
  );
}

export function icon() {
  const discs = cellsOf(2).map(([x, y]) => at([x - 0.5, y - 0.5], disc(x === y ? 1 : 0)));
  return picture("bd-icon", 2.5, square(2.5, "bd-cloth", 0.38), discs);
}

export const seatBadge = (position, seat) => badge(NAMES[seat], disc(seat));

export const describeMove = (move) => (move === PASS ? "pass" : nameOf(cellOf(move)));

export function ending({ state: { rows, scores } }, seat, over) {
  if (!over) return null;
  if (scores.includes(0)) return `${NAMES[scores.indexOf(0)]} has no disc left.`;
  return rows.join("").includes(".") ? "Neither player can move." : "The board is full.";
}

export const create = (element, page) => new Othello(element, page);

class Othello extends Board {
  #pass = button("Pass", () => this.playByButton(PASS), { class: "primary" });

  constructor(element, page) {
    super(element, "othello", page);
    this.surface = new Surface({
      label: "Othello board",
      box: [-0.95, -0.95, 8.9, 8.9],
      side: 8,
      confirms: () => true,
      describe: (cell) => this.#describe(cell),
      onPoint: () => this.drawPreview(),
      // A pass is the only move when there is one, so any square will do for it.
      onPick: (cell) => this.attempt(this.#pass.hidden ? cell[0] + 8 * cell[1] : PASS),
    });
    put(
      this.surface.layers.ground,
      rectangle([-0.95, -0.95, 8.9, 8.9], "bd-cloth-edge", 0.26),
      cellsOf(8).map((cell) => at(cell, square(0.96, "bd-cloth", 0.06))),
      cellsOf(2).map(([x, y]) => at([1.5 + 4 * x, 1.5 + 4 * y], circle(0.07, "bd-cloth-edge"))),
      coordinates(8, { size: 0.23, column: letter, row: (y) => y + 1, top: -0.71, left: -0.71 }),
    );
    put(
      this.root,
      this.surface.element,
      html("div", { class: "bd-bar" }, this.caption, this.#pass),
    );
  }

  drawPosition() {
    const { last } = this;
    const discs = cellsOf(8).map((cell, index) => {
      const seat = this.#seatAt(cell);
      if (seat < 0) return null;
      if (index === last?.move)
        return at(cell, disc(seat, "bd-arrive"), circle(0.1, "bd-last-dot"));
      return at(cell, disc(seat, last?.flips.includes(index) ? "bd-turned" : ""));
    });
    put(this.surface.layers.pieces, discs);
  }

  drawChoices() {
    const squares = this.moves.filter(({ move }) => move !== PASS).map(({ move }) => cellOf(move));
    this.surface.offer(
      squares.map((cell) => ({ cell, label: this.#describe(cell), mark: circle(0.12, "bd-spot") })),
    );
    this.#pass.hidden = !this.moves.some(({ move }) => move === PASS);
    if (!this.#pass.hidden) this.surface.say(`${this.news()} You have nowhere to play: Enter passes.`);
  }

  drawAdvice(move) {
    return move !== PASS && at(cellOf(move), advised(circle(0.36)));
  }

  drawPreview() {
    const { pointed, layers } = this.surface;
    const choice = this.#choiceAt(pointed);
    const turning = (index) => at(cellOf(index), circle(0.16, `bd-turning bd-seat${this.seat}`));
    put(
      layers.preview,
      choice && [at(pointed, disc(this.seat, "bd-ghost")), choice.flips.map(turning)],
    );
    if (!this.#pass.hidden) this.prompt("You have nowhere to play.");
    else if (choice) this.tell(`${nameOf(pointed)} turns ${count(choice.flips.length, "disc")}.`);
    else this.prompt("Choose a square with a dot.");
  }

  news() {
    if (!this.last) return "";
    const { seat, move, flips } = this.last;
    if (move === PASS) return `${NAMES[seat]} had nowhere to play, and passed.`;
    return `${NAMES[seat]} played ${describeMove(move)} and turned ${count(flips.length, "disc")}.`;
  }

  #seatAt([x, y]) {
    return SYMBOLS.indexOf(this.state.rows[y][x]);
  }

  #choiceAt(cell) {
    return this.moves.find(({ move }) => sameCell(cellOf(move), cell));
  }

  #describe(cell) {
    const choice = this.#choiceAt(cell);
    if (choice) return `Play ${nameOf(cell)}, turning ${count(choice.flips.length, "disc")}`;
    return `${nameOf(cell)}, ${NAMES[this.#seatAt(cell)] ?? "empty"}`;
  }
}
