// The shapes of Blokus pieces, and how each colour's squares look. A shape is a list of cells.

import { at, circle, path, square, svg } from "./elements.js";

export const COLOURS = ["Blue", "Yellow", "Red", "Green"];

/** Return the cells of some rows of text that hold `symbol`. */
export function cellsMarked(rows, symbol) {
  return rows.flatMap((row, y) => [...row].flatMap((each, x) => (each === symbol ? [[x, y]] : [])));
}

/** Read a piece as the server draws it, such as "##/#.". */
export const shapeOf = (drawing) => cellsMarked(drawing.split("/"), "#");

export const extent = (shape) =>
  [0, 1].map((axis) => Math.max(...shape.map((cell) => cell[axis])) + 1);

export const moved = (shape, [dx, dy]) => shape.map(([x, y]) => [x + dx, y + dy]);

/** A transform's bits, in order, swap left and right, top and bottom, and x and y. */
export function transformed(shape, transform) {
  const [width, height] = extent(shape);
  return shape
    .map(([x, y]) => [transform & 1 ? width - 1 - x : x, transform & 2 ? height - 1 - y : y])
    .map(([x, y]) => (transform & 4 ? [y, x] : [x, y]));
}

export const looksAlike = (a, b) =>
  a.map(String).sort().join(" ") === b.map(String).sort().join(" ");

/** The transform that shows a piece mirrored, left for right. */
export const flipped = (transform) => transform ^ (transform & 4 ? 2 : 1);

/** The transform that shows a piece a quarter turn clockwise: x and y swapped, then mirrored. */
export const rotated = (transform) => flipped(transform ^ 4);

/** The square nearest to a shape's middle, by which it is held. */
export function grip(shape) {
  const [x, y] = extent(shape).map((length) => (length - 1) / 2);
  const away = (cell) => Math.hypot(cell[0] - x, cell[1] - y);
  return shape.reduce((best, cell) => (away(cell) < away(best) ? cell : best));
}

/** Each colour has an emblem, so that nobody needs to tell hues apart. */
export function emblem(colour) {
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
