// How Blokus looks: each colour's squares, and what is made of them.

import { at, badge, circle, path, picture, rectangle, square, svg } from "../../elements.js";
import { cellsMarked } from "./polyominoes.js";

export const COLOURS = ["Blue", "Yellow", "Red", "Green"];

/** The corner of the board in which each colour starts. */
const HOMES = [
  [0, 0],
  [0, 1],
  [1, 1],
  [1, 0],
];

/** Each colour has an emblem, so that nobody needs to tell hues apart. */
function emblem(colour) {
  const outlines = [
    null,
    "M0 -.2L.2 .15H-.2Z",
    "M0 -.22L.22 0L0 .22L-.22 0Z",
    "M-.2 -.06h.14v-.14h.12v.14h.14v.12h-.14v.14h-.12v-.14h-.14Z",
  ];
  return colour ? path(outlines[colour], "bd-emblem") : circle(0.16, "bd-emblem");
}

export function tile(colour, side = 0.94) {
  return svg("g", { class: `bd-colour${colour}` }, square(side, "bd-body", 0.14), emblem(colour));
}

export const tiles = (cells, colour) => cells.map((cell) => at(cell, tile(colour)));

export function area(cells, className) {
  return path(cells.map(([x, y]) => `M${x - 0.5} ${y - 0.5}h1v1h-1Z`).join(""), className);
}

export function outline(cells, className) {
  const inside = new Set(cells.map(String));
  const sides = [
    [0, -1, -0.5, -0.5, "h1"],
    [0, 1, -0.5, 0.5, "h1"],
    [-1, 0, -0.5, -0.5, "v1"],
    [1, 0, 0.5, -0.5, "v1"],
  ];
  const edges = cells.flatMap(([x, y]) =>
    sides
      .filter(([dx, dy]) => !inside.has(`${x + dx},${y + dy}`))
      .map(([, , left, top, line]) => `M${x + left} ${y + top}${line}`),
  );
  return path(edges.join(""), className);
}

let patterns = 0;

/** Fill a figure by repeating a one-cell drawing. The largest board has too many to draw singly. */
export function paved(figure, ...drawing) {
  const id = `bd-pattern-${patterns++}`;
  const attributes = { id, x: -0.5, y: -0.5, width: 1, height: 1, patternUnits: "userSpaceOnUse" };
  figure.setAttribute("fill", `url(#${id})`);
  return [svg("pattern", attributes, at([0.5, 0.5], drawing)), figure];
}

/** The empty cells, with each colour's own corner marked. */
export function drawGrid(side) {
  const home = (corner, colour) => {
    const mark = [square(0.8, "bd-body", 0.12), emblem(colour)];
    const cell = corner.map((n) => n * (side - 1));
    return at(cell, svg("g", { class: `bd-home bd-colour${colour}` }, mark));
  };
  const cells = paved(rectangle([-0.5, -0.5, side, side]), square(0.92, "bd-cell", 0.14));
  return [cells, HOMES.map(home)];
}

export function icon() {
  const rows = ["00.33", "0...3", "....3", "1.2..", "1.222"];
  const drawn = COLOURS.map((_, colour) => tiles(cellsMarked(rows, String(colour)), colour));
  return picture("bd-icon", 6.2, square(6.2, "bd-slab", 0.93), at([-2, -2], drawn));
}

/** The colours that score for a seat. */
function coloursOf({ owners, scores }, seat) {
  return [0, 1, 2, 3].filter(
    (colour) => owners[colour] === seat && !(scores.length === 3 && colour === 3),
  );
}

export function seatBadge({ state }, seat) {
  const colours = coloursOf(state, seat);
  if (colours.length === 1) return badge(COLOURS[colours[0]], tile(colours[0], 0.86));
  const place = (colour) => HOMES[colour].map((n) => n - 0.5);
  const drawn = svg(
    "g",
    { transform: "scale(0.5)" },
    colours.map((colour) => at(place(colour), tile(colour))),
  );
  return badge(
    colours.length === 4 ? "All colours" : colours.map((colour) => COLOURS[colour]).join(" and "),
    drawn,
  );
}
