// Connect Four in a cube, shown twice: as beads on sixteen pegs, and as its four levels laid flat.

import { advised, Board, SECOND_TAP, winningLine } from "../../boards/board.js";
import {
  at,
  badge,
  circle,
  lettering,
  path,
  picture,
  put,
  rectangle,
  solid,
  square,
  svg,
} from "../../elements.js";
import { cellsOf, distance, KEYS_HELP, nearest, sameCell, Surface } from "../../boards/surface.js";

const SYMBOLS = "xo";
const NAMES = ["Red", "Gold"];
const LEVELS = [0, 1, 2, 3];
const COLUMNS = cellsOf(4);

export const blurb = "Four in a row, in three dimensions.";

export const firstLines = ["CONNECT ann 0", "GAME READY"];

export const rules = [
  "Take turns to drop a bead on one of the sixteen pegs. It falls to the lowest free level, and " +
    "a peg holds four.",
  "Four of your beads in a straight line win: flat on one level, up one peg, or climbing like " +
    "a staircase along a row, a column or a diagonal. A full cube with no line is a draw.",
  "The small grids show the same cube from above, level by level. Pale spots show where a bead would land, and you can play in either view.",
  SECOND_TAP,
  KEYS_HELP,
];

// Each row stands to the right of the one in front by more than a bead, so no peg hides another.
const BEAD_HEIGHT = 0.5;
const foot = ([x, y]) => [2 * x + 0.95 * (3 - y), 1.3 * y];
const onPeg = ([x, y, z]) => [foot([x, y])[0], foot([x, y])[1] - BEAD_HEIGHT * (z + 0.5)];

const FLAT_CELL = 0.62;
const onLevel = ([x, y, z]) => [-0.825 + 2.88 * z + FLAT_CELL * x, 6.2 + FLAT_CELL * y];

const letter = (x) => "ABCD"[x];
const nameOf = ([x, y]) => `${letter(x)}${y + 1}`;

/** Red is plain and Gold has a band, which from above is a ring. */
function bead(seat, extra = "") {
  return svg(
    "g",
    { class: `bd-bead bd-seat${seat} ${extra}` },
    solid(rectangle([-0.41, -0.245, 0.82, 0.49], null, 0.23)),
    seat ? path("M-0.4 0Q0 0.11 0.4 0", "bd-band") : null,
  );
}

function counter(seat, r, extra = "") {
  const ring = seat ? circle(r * 0.5, "bd-band") : null;
  return svg("g", { class: `bd-bead bd-seat${seat} ${extra}` }, solid(circle(r)), ring);
}

const drawPeg = () => rectangle([-0.055, -2.12, 0.11, 2.16], "bd-peg", 0.055);

export function icon() {
  const peg = (seats, x) => [
    at([x, 1], drawPeg()),
    seats.map((seat, z) => at([x, 0.8 - BEAD_HEIGHT * z], bead(seat))),
  ];
  return picture(
    "bd-icon",
    3.5,
    square(3.5, "bd-wood", 0.53),
    peg([0], -1),
    peg([1, 0], 0),
    peg([1, 1, 0], 1),
  );
}

export const seatBadge = (position, seat) => badge(NAMES[seat], counter(seat, 0.41));

export const describeMove = nameOf;

export function ending({ state: { line, turn } }, seat, over) {
  if (!over) return null;
  return line.length ? `${NAMES[1 - turn]} has four in a line.` : "The cube is full, with no line.";
}

export const create = (element, page) => new ConnectFour(element, page);

function locate(point) {
  const cells = COLUMNS.flatMap((column) => LEVELS.map((z) => [...column, z]));
  const away = (cell) => Math.min(distance(point, onPeg(cell)), distance(point, onLevel(cell)));
  return nearest(cells, away, 0.8)?.slice(0, 2);
}

function drawBase() {
  const corners = [
    [-0.42, -0.45],
    [3.42, -0.45],
    [3.42, 3.45],
    [-0.42, 3.45],
  ].map(foot);
  const lowered = corners.map(([x, y]) => [x, y + 0.22]);
  const rails = LEVELS.map(
    (n) => `M${foot([0, n])}L${foot([3, n])}M${foot([n, 0])}L${foot([n, 3])}`,
  );
  return [
    path(
      `M${[corners[0], corners[1], lowered[1], lowered[2], lowered[3], corners[3]].join("L")}Z`,
      "bd-wood-edge",
    ),
    path(`M${corners.join("L")}Z`, "bd-wood bd-base"),
    path(rails.join(""), "bd-rail"),
    COLUMNS.map((column) =>
      at(foot(column), svg("ellipse", { rx: 0.36, ry: 0.14, class: "bd-socket" }), drawPeg()),
    ),
    LEVELS.map((n) => [
      at(foot([n, 3.33]), lettering(letter(n), 0.32, "bd-carved")),
      at(foot([3.32, n]), lettering(n + 1, 0.32, "bd-carved")),
    ]),
  ];
}

function drawLevel(z) {
  const name = ["Level 1, bottom", "Level 2", "Level 3", "Level 4, top"][z];
  return [
    at(onLevel([1.5, -1.15, z]), lettering(name, 0.31)),
    at(onLevel([1.5, 1.5, z]), square(4 * FLAT_CELL + 0.16, "bd-wood", 0.18)),
    COLUMNS.map((column) => at(onLevel([...column, z]), circle(0.08, "bd-socket"))),
  ];
}

class ConnectFour extends Board {
  constructor(element, page) {
    super(element, "connect4", page);
    this.surface = new Surface({
      label: "Connect Four cube",
      box: [-1.45, -2.4, 11.75, 11],
      side: 4,
      centre: (column) => onPeg([...column, 1.5]),
      locate,
      outline: () => rectangle([-0.5, -1.22, 1, 2.44], null, 0.3),
      describe: (column) => this.#describe(column),
      onPoint: () => this.drawPreview(),
      onPick: (column) => this.attempt(column),
    });
    put(this.surface.layers.ground, drawBase(), LEVELS.map(drawLevel));
    put(this.root, this.surface.element, this.caption);
  }

  drawPosition() {
    const { line } = this.state;
    const latest = this.last && [...this.last.move, this.last.level];
    const draw = (cell) => {
      const seat = this.#seatAt(cell);
      if (seat < 0) return null;
      const isLatest = String(cell) === String(latest);
      const faded =
        line.length && !line.some((each) => String(each) === String(cell)) ? "bd-faded" : "";
      return [
        at(
          onPeg(cell),
          bead(seat, isLatest ? "bd-drop" : faded),
          isLatest && rectangle([-0.47, -0.3, 0.94, 0.6], "bd-last", 0.29),
        ),
        at(onLevel(cell), counter(seat, 0.25, faded), isLatest && circle(0.32, "bd-last")),
      ];
    };
    const flat = line.length > 0 && line.every(([, , z]) => z === line[0][2]);
    put(
      this.surface.layers.pieces,
      LEVELS.map((z) => COLUMNS.map((column) => draw([...column, z]))),
      line.length > 0 && winningLine(line.map(onPeg)),
      flat
        ? winningLine(line.map(onLevel))
        : line.map((cell) => at(onLevel(cell), circle(0.33, "bd-last"))),
    );
  }

  drawChoices() {
    this.surface.offer(this.moves.map(({ move }) => ({ cell: move, label: this.#describe(move) })));
    const landings = this.moves.map(({ move, level }) => [...move, level]);
    put(
      this.surface.layers.marks,
      landings.map((cell) => at(onLevel(cell), circle(0.15, "bd-spot"))),
    );
  }

  drawAdvice(column) {
    const cell = [...column, LEVELS.find((z) => this.#seatAt([...column, z]) < 0)];
    return [
      at(onPeg(cell), advised(rectangle([-0.41, -0.245, 0.82, 0.49], null, 0.23))),
      at(onLevel(cell), advised(circle(0.24))),
    ];
  }

  drawPreview() {
    const { pointed, layers } = this.surface;
    const choice = this.#choiceAt(pointed);
    const cell = choice && [...pointed, choice.level];
    put(
      layers.preview,
      pointed && at(foot(pointed), rectangle([-0.52, -2.26, 1.04, 2.5], "bd-same-peg", 0.3)),
      pointed &&
        LEVELS.map((z) => at(onLevel([...pointed, z]), square(FLAT_CELL, "bd-same-peg", 0.14))),
      cell && [
        at(onPeg(cell), bead(this.seat, "bd-ghost")),
        at(onLevel(cell), counter(this.seat, 0.25, "bd-ghost")),
      ],
    );
    if (choice) this.preview(`${nameOf(pointed)}, level ${choice.level + 1}.`);
    else this.prompt("Choose a peg.");
  }

  news() {
    const { last, state } = this;
    if (state.line.length) {
      const ends = [state.line[0], state.line[3]].map(
        (cell) => `${nameOf(cell)} level ${cell[2] + 1}`,
      );
      return `${NAMES[this.#seatAt(state.line[0])]} has four in a line, from ${ends.join(" to ")}.`;
    }
    return last
      ? `${NAMES[last.seat]} played ${nameOf(last.move)}, level ${last.level + 1}.`
      : "Four in any straight line wins.";
  }

  #seatAt([x, y, z]) {
    return SYMBOLS.indexOf(this.state.levels[z][y][x]);
  }

  #choiceAt(column) {
    return this.moves.find(({ move }) => sameCell(move, column));
  }

  #describe(column) {
    const beads = LEVELS.map((z) => NAMES[this.#seatAt([...column, z])]).filter(Boolean);
    const held = beads.length ? `from the bottom ${beads.join(", ")}` : "empty";
    return `${this.#choiceAt(column) ? "Play " : ""}${nameOf(column)}, ${held}`;
  }
}
