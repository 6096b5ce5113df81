// ATOM-4: coloured marbles in offset rows.

import { advised, Board, SECOND_TAP, winningLine } from "../../boards/board.js";
import {
  at,
  badge,
  circle,
  html,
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

const SIDE = 16;
const CELLS = cellsOf(SIDE);
const ROW_HEIGHT = Math.sqrt(3) / 2;
const WHEEL = [..."rygcbp"];
const GOALS = "WK";
const NAMES = ["White", "Black"];

/** On a small screen the marbles are drawn larger, by leaving out up to this many empty rings. */
const MOST_RINGS_HIDDEN = 3;
const SMALL_SCREEN = matchMedia("(max-width: 40rem), (max-height: 48rem)");

/** Each colour's name, and which of red, green and blue its dots show. */
const COLOURS = {
  K: ["black", ""],
  r: ["red", "r"],
  g: ["green", "g"],
  b: ["blue", "b"],
  y: ["yellow", "rg"],
  c: ["cyan", "gb"],
  p: ["purple", "rb"],
  W: ["white", "rgb"],
};
const colourName = (colour) => COLOURS[colour][0];

export const blurb = "Mix coloured light until four marbles in a row are yours.";

export const firstLines = ["ATOM4 CLNT 2.1 2.0", "NAME ann", "PLAY"];

export const rules = [
  "One player wants four white marbles in a line, the other four black ones. Nobody plays those " +
    "colours: they have to be mixed.",
  "The marble to play goes round the wheel. It must touch two marbles that touch each other, and " +
    "it changes its neighbours, reaching past any that have your own goal colour already.",
  "Colours mix like light, and a marble's dots show what is in it: red at the top, green on the " +
    "right, blue on the left. White plays red, green and blue, which add their dot. Black plays " +
    "yellow, cyan and purple, which take away the dot that they lack.",
  `Rings show where you can play: point at one to see what would change. ${SECOND_TAP} ` +
    "A small screen shows the middle of the board, and more as the marbles spread.",
  KEYS_HELP,
];

const centre = ([x, y]) => [x + (y % 2) / 2, y * ROW_HEIGHT];
const nameOf = ([x, y]) => `${x},${y}`;

/** The point `radius` from the middle, towards a colour's place on the wheel. */
function towards(colour, radius) {
  const angle = (WHEEL.indexOf(colour) * Math.PI) / 3;
  return [radius * Math.sin(angle), -radius * Math.cos(angle)];
}

function marble(colour, extra = "") {
  const dot = (primary) =>
    at(towards(primary, 0.2), circle(0.115, `bd-dot bd-${colourName(primary)}`));
  const dots = [...COLOURS[colour][1]].map(dot);
  return svg(
    "g",
    { class: `bd-marble bd-${colourName(colour)} ${extra}` },
    solid(circle(0.46)),
    dots,
  );
}

export function icon() {
  const marbles = [..."rgb"].map((colour) => at(towards(colour, 0.58), marble(colour)));
  return picture("bd-icon", 2.6, square(2.6, "bd-slate", 0.39), at([0, 0.14], marbles));
}

export const seatBadge = (position, seat) => badge(NAMES[seat], marble(GOALS[seat]));

export const describeMove = nameOf;

export function ending({ state: { line, turn } }, seat, over) {
  if (!over) return null;
  return line.length ? `${NAMES[1 - turn]} has four in a line.` : "The board is full, with no line.";
}

export const create = (element, page) => new Atom4(element, page);

function drawWheel(piece) {
  const place = (colour) =>
    at(towards(colour, 1.12), colour === piece && circle(0.58, "bd-now"), marble(colour));
  return picture(
    "bd-wheel",
    3.6,
    WHEEL.map(place),
    path("M-.33 .1A.35 .35 0 1 1 .1 .33m.2 .12l-.2 -.12l.1 -.22", "bd-arrow"),
  );
}

function describeChanges(changes) {
  const tally = new Map();
  for (const { was, becomes } of changes) {
    const change = `${colourName(was)} to ${colourName(becomes)}`;
    tally.set(change, (tally.get(change) ?? 0) + 1);
  }
  return (
    [...tally].map(([change, n]) => (n > 1 ? `${n} ${change}` : change)).join(", ") || "no change"
  );
}

/** The number of cells between a cell and the nearest edge. */
const ringOf = ([x, y]) => Math.min(x, y, SIDE - 1 - x, SIDE - 1 - y);

function boxWithout(rings) {
  const side = SIDE - 2 * rings;
  return [rings - 1.25, rings * ROW_HEIGHT - 1.2, side + 1.6, (side - 1) * ROW_HEIGHT + 2.05];
}

function drawGround(rings) {
  const cells = CELLS.filter((cell) => ringOf(cell) >= rings);
  const size = 0.36 - 0.025 * rings;
  const labels = ([n]) => [
    at([n + (rings % 2) / 2, rings * ROW_HEIGHT - 0.75], lettering(n, size)),
    at([rings - 0.8, n * ROW_HEIGHT], lettering(n, size)),
  ];
  return [
    rectangle(boxWithout(rings), "bd-slate", 0.45),
    cells.map((cell) => at(centre(cell), circle(0.3, "bd-hollow"))),
    cells.filter(([x, y]) => x === y).map(labels),
  ];
}

class Atom4 extends Board {
  #legend = html("div", { class: "bd-legend" });
  #ringsHidden = null;
  #reframe = () => this.state && this.#frame();

  constructor(element, page) {
    super(element, "atom4", page);
    this.surface = new Surface({
      label: "ATOM-4 board",
      box: boxWithout(0),
      exists: (cell) => ringOf(cell) >= this.#ringsHidden,
      side: SIDE,
      centre,
      locate: (point) => this.#locate(point),
      outline: () => circle(0.52),
      describe: (cell) => this.#describe(cell),
      onPoint: () => this.drawPreview(),
      onPick: (cell) => this.attempt(cell),
    });
    put(this.root, this.surface.element, this.#legend);
    SMALL_SCREEN.addEventListener("change", this.#reframe);
  }

  destroy() {
    SMALL_SCREEN.removeEventListener("change", this.#reframe);
    super.destroy();
  }

  #frame() {
    const marbles = CELLS.filter(([x, y]) => this.state.rows[y][x] !== ".");
    const spare = Math.min(MOST_RINGS_HIDDEN, ...marbles.map((cell) => ringOf(cell) - 1));
    const rings = SMALL_SCREEN.matches ? Math.max(0, spare) : 0;
    if (rings === this.#ringsHidden) return;
    this.#ringsHidden = rings;
    this.surface.drawing.setAttribute("viewBox", boxWithout(rings).join(" "));
    put(this.surface.layers.ground, drawGround(rings));
  }

  drawPosition() {
    const { rows, line, changed, piece, turn } = this.state;
    this.#frame();
    const draw = (cell) => {
      const colour = rows[cell[1]][cell[0]];
      if (colour === ".") return null;
      if (sameCell(cell, this.last?.move))
        return at(centre(cell), marble(colour, "bd-arrive"), circle(0.5, "bd-last"));
      return at(
        centre(cell),
        marble(colour, changed.some((each) => sameCell(each, cell)) ? "bd-turned" : ""),
      );
    };
    // Lines may cross, so each pair of winning neighbours is joined on its own.
    const points = line.map(centre);
    const links = points.flatMap((a, n) =>
      points
        .slice(n + 1)
        .filter((b) => distance(a, b) < 1.1)
        .map((b) => [a, b]),
    );
    put(this.surface.layers.pieces, CELLS.map(draw), links.length > 0 && winningLine(...links));
    const effect = turn
      ? `lose ${colourName(WHEEL[(WHEEL.indexOf(piece) + 3) % 6])}`
      : `gain ${colourName(piece)}`;
    const full = !rows.some((row) => row.includes("."));
    let heading = `${NAMES[turn]} plays ${colourName(piece)}: its neighbours ${effect}`;
    if (line.length) heading = `${NAMES[1 - turn]} has a line of four`;
    else if (full) heading = "The board is full";
    put(
      this.#legend,
      drawWheel(line.length || full ? null : piece),
      html("div", {}, html("strong", {}, heading), this.caption),
    );
  }

  drawChoices() {
    this.surface.offer(
      this.moves.map(({ move }) => ({
        cell: move,
        label: this.#describe(move),
        mark: circle(0.27, "bd-opening"),
      })),
    );
  }

  drawAdvice(move) {
    return at(centre(move), advised(circle(0.4)));
  }

  drawPreview() {
    const { pointed, layers } = this.surface;
    const choice = this.#choiceAt(pointed);
    const change = ({ cell, becomes }) =>
      at(centre(cell), marble(becomes), circle(0.5, "bd-would"));
    put(
      layers.preview,
      choice && [
        at(centre(pointed), circle(0.33, "bd-slate"), marble(this.state.piece, "bd-ghost")),
        choice.changes.map(change),
      ],
    );
    if (choice) this.preview(`At ${nameOf(pointed)}: ${describeChanges(choice.changes)}.`);
    else this.prompt("Choose a ring.");
  }

  news() {
    const { last, seat } = this;
    if (last)
      return `${NAMES[last.seat]} played ${nameOf(last.move)}: ${describeChanges(last.changes)}.`;
    return seat === null
      ? ""
      : `You win by mixing four ${colourName(GOALS[seat])} marbles in a line.`;
  }

  /** The cells are small, so a near miss counts as the legal cell beside it. */
  #locate(point) {
    const away = (cell) => distance(point, centre(cell));
    return (
      nearest(
        this.moves.map(({ move }) => move),
        away,
        0.8,
      ) ?? nearest(CELLS, away, 0.6)
    );
  }

  #choiceAt(cell) {
    return this.moves.find(({ move }) => sameCell(move, cell));
  }

  #describe(cell) {
    const choice = this.#choiceAt(cell);
    if (choice) return `Play ${nameOf(cell)}: ${describeChanges(choice.changes)}`;
    return `${nameOf(cell)}, ${COLOURS[this.state.rows[cell[1]][cell[0]]]?.[0] ?? "empty"}`;
  }
}
