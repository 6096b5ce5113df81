// The pieces of Thud.

import { at, badge, circle, path, picture, solid, square, svg } from "../../elements.js";

export const NAMES = { D: "Dwarf", T: "Troll", "*": "the Thudstone", ".": "empty" };

const FIGURES = {
  // A horned helmet over a beard.
  D: () => [
    solid(circle(0.42)),
    path(
      "M-.17 -.03a.17 .19 0 0 1 .34 0ZM-.16 -.07q-.16 -.03 -.11 -.2q.04 .09 .15 .1ZM.16 -.07q.16 -.03 .11 -.2q-.04 .09 -.15 .1Z",
      "bd-figure",
    ),
    path("M-.16 .03h.1l.06 .05l.06 -.05h.1q0 .16 -.16 .27q-.16 -.11 -.16 -.27Z", "bd-figure"),
  ],
  // A boulder with a brow and tusks.
  T: () => [
    solid(path("M-.24 -.42H.22L.42 -.2V.27L.28 .42H-.28L-.42 .27V-.22Z")),
    path(
      "M-.27 -.2l.21 .08v.08h-.19ZM.27 -.2l-.21 .08v.08h.19ZM-.24 .25l.03 -.21l.09 .14h.24l.09 -.14l.03 .21Z",
      "bd-figure",
    ),
  ],
  "*": () => [
    solid(path("M0 -.42L.34 -.12L.24 .38H-.24L-.34 -.12Z")),
    path("M0 -.42L.34 -.12L.24 .38H.04L.08 -.08Z", "bd-figure"),
  ],
};

export function piece(symbol, extra = "") {
  const kind = { D: "dwarf", T: "troll", "*": "stone" }[symbol];
  return svg("g", { class: `bd-${kind} ${extra}` }, FIGURES[symbol]());
}

export function icon() {
  return picture(
    "bd-icon",
    2,
    square(2, "bd-wood", 0.3),
    at([0.34, -0.32], piece("T")),
    at([-0.38, 0.38], piece("D")),
  );
}

export function seatBadge({ state }, seat) {
  return badge(`${NAMES[state.sides[seat]]}s`, piece(state.sides[seat]));
}
