// The shapes of Blokus pieces. A shape is a list of cells.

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
