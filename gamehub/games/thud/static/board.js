// Thud: Dwarfs and Trolls on an octagon. The rules count from 1, and the surface from 0.

import { at, circle, count, html, path, put, square } from "../../elements.js";
import { advised, Board, coordinates, SECOND_TAP } from "../../boards/board.js";
import { cellsOf, KEYS_HELP, sameCell, Surface } from "../../boards/surface.js";
import { NAMES, piece } from "./figures.js";
import { drawOffer, drawScores } from "./halves.js";

export { icon, seatBadge } from "./figures.js";
export { ending } from "./halves.js";

const SIDE = 15;
const ENEMY = { D: "T", T: "D" };
const OCTAGON = "M4.2 -.8H9.8L14.8 4.2V9.8L9.8 14.8H4.2L-.8 9.8V4.2Z";

export const blurb = "Thirty-two Dwarfs against eight Trolls. Then change sides.";

export const rules = [
  "A Dwarf goes any distance in a straight line. It takes a Troll by being hurled onto it, from " +
    "as many cells away as there are Dwarfs in the line that it leads.",
  "A Troll steps one cell, and takes every Dwarf that it then touches. It can be shoved as many " +
    "cells as there are Trolls in the line that it leads, but only to take something.",
  "A Troll is worth 4 points and a Dwarf 1. A half ends when you both agree, or a side cannot " +
    "move. Then you change sides, and the higher total wins.",
  `Choose a piece, then where it goes: dots are plain moves, and red rings take. ${SECOND_TAP}`,
  `${KEYS_HELP} Escape puts a piece down.`,
];

const fromRules = (cell) => cell.map((n) => n - 1);
const origin = (move) => fromRules(move.slice(0, 2));
const destination = (move) => fromRules(move.slice(2));
const nameOf = ([x, y]) => `${x + 1},${y + 1}`;

export function describeMove(move) {
  if (typeof move !== "string") return `${nameOf(origin(move))} → ${nameOf(destination(move))}`;
  return { offer: "offer to end", accept: "accept", decline: "decline" }[move];
}

export const create = (element, page) => new Thud(element, page);

function slide(element, [fromX, fromY], [toX, toY]) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const transform = [`translate(${fromX - toX}px, ${fromY - toY}px)`, "none"];
  element.animate({ transform }, { duration: 260, easing: "ease-out" });
}

const cross = (cell, className) =>
  at(fromRules(cell), path("M-.26 -.26L.26 .26M.26 -.26L-.26 .26", className));

class Thud extends Board {
  #held = null;
  #rows = null;
  #scores = html("table", { class: "bd-scores", "aria-label": "Points" });
  #offer = html("div", { class: "bd-bar bd-offer", role: "status" });

  constructor(element, page) {
    super(element, "thud", page);
    this.surface = new Surface({
      label: "Thud board",
      box: [-1.5, -1.5, 16.5, 16.5],
      side: SIDE,
      exists: (cell) => this.#symbolAt(cell) !== " ",
      confirms: (cell) => !this.#choiceAt(cell) || sameCell(cell, this.surface.pointed),
      describe: (cell) => this.#describe(cell),
      onPoint: () => this.drawPreview(),
      onPick: (cell) => this.#pick(cell),
      onDrag: (cell) => this.#movesFrom(cell).length && this.#hold(cell),
      keys: { escape: () => this.#hold(null) },
    });
    put(
      this.root,
      this.surface.element,
      this.caption,
      html("div", { class: "bd-footer" }, this.#scores, this.#offer),
    );
  }

  drawPosition() {
    const { layers } = this.surface;
    // An offer or its refusal leaves the board as it is, with the marks of the move before.
    const rows = this.state.rows.join();
    if (rows === this.#rows && ["offer", "decline"].includes(this.last?.move)) return;
    this.#rows = rows;
    const floor = cellsOf(SIDE).filter((cell) => this.#symbolAt(cell) !== " ");
    const label = (n) => n + 1;
    put(
      layers.ground,
      path(OCTAGON, "bd-wood-edge"),
      floor.map(([x, y]) => at([x, y], square(1, (x + y) % 2 ? "bd-wood" : "bd-wood-dark"))),
      coordinates(SIDE, { size: 0.36, column: label, row: label, top: -1.25, left: -1.25 }),
    );
    // A move that ended the first half was made on a board that has been cleared since.
    const move = Array.isArray(this.last?.move) && !this.last.new_half ? this.last.move : null;
    const draw = (cell) => {
      if (this.#symbolAt(cell) === ".") return null;
      const figure = piece(this.#symbolAt(cell));
      if (move && sameCell(cell, destination(move))) slide(figure, origin(move), cell);
      return at(cell, figure);
    };
    put(layers.pieces, floor.map(draw));
    put(
      layers.marks,
      move && [
        path(`M${origin(move)}L${destination(move)}`, "bd-trail"),
        at(origin(move), circle(0.13, "bd-last-dot")),
        at(destination(move), square(1, "bd-arrived")),
        this.last.takes.map((cell) => cross(cell, "bd-taken")),
      ],
    );
  }

  drawChoices() {
    if (!this.#movesFrom(this.#held).length) this.#held = null;
    this.#drawTargets();
    put(this.#scores, drawScores(this.state, this.seat));
    const words = this.choices?.words ?? [];
    put(this.#offer, drawOffer(this.state, this.seat, words, (word) => this.playByButton(word)));
    if (words.includes("accept")) this.#offer.scrollIntoView({ block: "nearest" });
  }

  drawAdvice(move) {
    if (!Array.isArray(move)) return null;
    const [from, to] = [origin(move), destination(move)];
    return [advised(path(`M${from}L${to}`)), at(to, advised(circle(0.42)))];
  }

  drawPreview() {
    const { pointed, layers } = this.surface;
    const choice = this.#choiceAt(pointed);
    put(
      layers.preview,
      choice && [
        at(pointed, piece(this.state.side, "bd-ghost")),
        choice.takes.map((cell) => cross(cell, "bd-doomed")),
      ],
    );
    if (choice)
      this.preview(`${describeMove(choice.move)}${this.#taking(choice.takes, this.state.side)}.`);
    else if (this.#held) this.tell(`Choose where the ${NAMES[this.state.side]} goes.`);
    else
      this.prompt(
        `Choose a ${NAMES[this.state.side]}${this.moves.some(({ takes }) => takes.length) ? ". Those in a frame can take" : ""}.`,
      );
  }

  #drawTargets() {
    const target = (cell, mark) => ({ cell, mark, label: this.#describe(cell) });
    const goals = this.#movesFrom(this.#held).map(({ move, takes }) =>
      target(destination(move), takes.length ? circle(0.42, "bd-strike") : circle(0.14, "bd-spot")),
    );
    const movers = cellsOf(SIDE).filter((cell) =>
      this.#held ? sameCell(cell, this.#held) : this.#movesFrom(cell).length,
    );
    const mark = (cell) => {
      if (this.#held) return square(1.04, "bd-held", 0.14);
      return this.#movesFrom(cell).some(({ takes }) => takes.length) && square(1, "bd-ready", 0.12);
    };
    this.surface.offer([...movers.map((cell) => target(cell, mark(cell))), ...goals]);
  }

  news() {
    const { last, state } = this;
    if (last?.new_half) return "Half time: the players have changed sides.";
    if (last?.move === "decline") return "The offer was declined.";
    if (!Array.isArray(last?.move)) return "";
    const side = state.sides[last.seat];
    return `${NAMES[side]} ${describeMove(last.move)}${this.#taking(last.takes, side)}.`;
  }

  #taking(takes, side) {
    return takes.length ? `, taking ${count(takes.length, NAMES[ENEMY[side]])}` : "";
  }

  #pick(cell) {
    const held = this.#held;
    if (this.#movesFrom(cell).length && !sameCell(cell, held)) {
      this.#hold(cell);
      this.surface.say(`Holding the ${NAMES[this.state.side]} on ${nameOf(cell)}`);
      return;
    }
    const isMove = held && this.#symbolAt(cell) !== this.state.side;
    // After a slip of the finger the piece stays in hand.
    if (!isMove || this.#choiceAt(cell)) this.#hold(null);
    if (isMove) this.attempt([...held, ...cell].map((n) => n + 1));
  }

  #hold(cell) {
    this.#held = cell;
    this.#drawTargets();
    this.drawPreview();
  }

  #symbolAt([x, y]) {
    return this.state.rows[y][x];
  }

  #movesFrom(cell) {
    return this.moves.filter(({ move }) => sameCell(origin(move), cell));
  }

  #choiceAt(cell) {
    return this.#movesFrom(this.#held).find(({ move }) => sameCell(destination(move), cell));
  }

  #describe(cell) {
    const choice = this.#choiceAt(cell);
    if (choice) return `Move to ${nameOf(cell)}${this.#taking(choice.takes, this.state.side)}`;
    return `${nameOf(cell)}, ${NAMES[this.#symbolAt(cell)]}`;
  }
}
