// The cells of a described board: where each lies, its shape, and the outer edges of them all.

import { path, svg } from "../elements.js";
import { distance, nearest } from "./surface.js";

const ROW = Math.sqrt(3) / 2;
const SQUARE = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
const HEXAGON = [0, 1, 2, 3, 4, 5].map((n) => [Math.sin((n * Math.PI) / 3), -Math.cos((n * Math.PI) / 3)].map((v) => v / Math.sqrt(3)));
const TILINGS = {
  squares: { corners: SQUARE, centre: (cell) => cell },
  checkered: { corners: SQUARE, centre: (cell) => cell },
  hexagons: { corners: HEXAGON, centre: ([x, y]) => [x + y / 2, y * ROW] },
  "staggered hexagons": { corners: HEXAGON, centre: ([x, y]) => [x + (y % 2) / 2, y * ROW] },
};

const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];

/** `rows` are lists of symbols, with a space where there is no cell. */
export function tiling(kind, rows) {
  const { corners, centre } = TILINGS[kind];
  const cells = rows.flatMap((row, y) => row.flatMap((symbol, x) => (symbol === " " ? [] : [[x, y]])));
  const [xs, ys] = [0, 1].map((axis) => cells.map((cell) => centre(cell)[axis]));
  const locate = (point) => nearest(cells, (cell) => distance(centre(cell), point), corners === SQUARE ? 0.71 : 0.58);
  return {
    cells,
    centre,
    locate,
    outline: (scale, className) => svg("polygon", { points: corners.map((corner) => corner.map((v) => v * scale)).join(" "), class: className }),
    /** The viewBox that has `before` cells free on the top and the left, and `after` on the other sides. */
    box(before, after) {
      const [left, top] = [Math.min(...xs) - 0.5 - before, Math.min(...ys) - 0.5 - before];
      return [left, top, Math.max(...xs) + 0.5 + after - left, Math.max(...ys) + 0.5 + after - top];
    },
    /** Two paths: the top and the bottom of the board, and its other sides. */
    edges() {
      const strokes = ["", ""];
      for (const middle of cells.map(centre)) {
        corners.forEach((corner, n) => {
          const next = corners[(n + 1) % corners.length];
          const beyond = plus(middle, plus(corner, next));
          const flank = beyond[1] > Math.min(...ys) - 0.1 && beyond[1] < Math.max(...ys) + 0.1;
          if (!locate(beyond)) strokes[Number(flank)] += `M${plus(middle, corner)}L${plus(middle, next)}`;
        });
      }
      return strokes.map((d) => path(d, "bd-edge"));
    },
  };
}
