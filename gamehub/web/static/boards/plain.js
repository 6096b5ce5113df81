// The board of any game that has none of its own: its state as it comes, its moves as buttons.

import { at, badge, button, circle, html, lettering, picture, put, square } from "../elements.js";

export const blurb = "A game that was added to this server.";

export const rules = [
  "This game has no board of its own, so its position is shown as the server describes it.",
  "When you can move, your moves appear as buttons, on the grid or under it. Choose one to play it.",
];

export function icon() {
  const tiles = [
    [-1, -1],
    [1, -1],
    [-1, 1],
    [1, 1],
  ].map(([x, y]) =>
    at([x * 0.75, y * 0.75], x === y ? square(1.2, "bd-token", 0.25) : circle(0.6, "bd-token")),
  );
  return picture("bd-icon", 4, square(4, "bd-slab", 0.6), tiles);
}

export function seatBadge(position, seat) {
  return badge(
    `Seat ${seat + 1}`,
    circle(0.46, "bd-token"),
    lettering(seat + 1, 0.6, "bd-on-token"),
  );
}

const isScalar = (value) => value === null || typeof value !== "object";

export function describeMove(move) {
  if (Array.isArray(move) && move.every(isScalar)) return move.map(String).join(", ");
  return typeof move === "string" ? move : JSON.stringify(move);
}

/** Return a value's rows of cells if it is a rectangle of characters or scalars, else null. */
function gridOf(value) {
  if (!Array.isArray(value) || value.length < 2) return null;
  const rows = value.map((row) => (typeof row === "string" ? [...row] : row));
  const fits = (row) => Array.isArray(row) && row.length === rows[0].length && row.every(isScalar);
  return rows.every(fits) && rows[0].length > 1 ? rows : null;
}

const isEmpty = (value) => [null, ".", " ", ""].includes(value);

/**
 * Return the move for each "x,y" of a grid, if every move names an empty cell, either by its
 * number row by row or as [x, y]. Otherwise the moves mean something else, and there are none.
 */
function movesByCell(rows, moves) {
  const width = rows[0].length;
  const cellOf = (move) =>
    Number.isInteger(move) ? [move % width, Math.floor(move / width)] : move;
  const fits = (cell) =>
    Array.isArray(cell) && cell.length === 2 && isEmpty(rows[cell[1]]?.[cell[0]]);
  return new Map(
    moves.map(cellOf).every(fits) ? moves.map((move) => [String(cellOf(move)), move]) : [],
  );
}

/** `buttonAt(cell)` may return a button to stand in an empty cell. */
function drawGrid(name, rows, before, buttonAt) {
  const cell = (value, x, y) => {
    const changed = before?.[y] !== undefined && before[y][x] !== value;
    return html(
      "td",
      { class: changed ? "bd-changed" : null },
      isEmpty(value) ? buttonAt([x, y]) : String(value),
    );
  };
  const small = Math.max(rows.length, rows[0].length) <= 4;
  const header = (scope, number) => html("th", { scope }, number);
  return html(
    "table",
    { class: small ? "bd-grid bd-small" : "bd-grid", "aria-label": name },
    !small &&
      html(
        "tr",
        {},
        html("td", { class: "bd-blank" }),
        rows[0].map((_, x) => header("col", x)),
      ),
    rows.map((row, y) =>
      html(
        "tr",
        {},
        !small && header("row", y),
        row.map((value, x) => cell(value, x, y)),
      ),
    ),
  );
}

const isWord = (move) => typeof move === "string" || move === null;

function partsOf(state) {
  return isScalar(state) || Array.isArray(state) ? { position: state } : state;
}

function drawPosition({ state, last }, earlier, moves, play) {
  const parts = Object.entries(partsOf(state));
  const grids = parts.filter(([, value]) => gridOf(value));
  const facts = parts.filter(([, value]) => !gridOf(value));
  if (last) facts.push(["last move", last.move]);
  const inCells = grids.length === 1 ? movesByCell(gridOf(grids[0][1]), moves.filter((move) => !isWord(move))) : new Map();
  const others = inCells.size ? moves.filter(isWord) : moves;
  const offer = (move) => button(describeMove(move), () => play(move));
  const buttonAt = (cell) => inCells.has(String(cell)) && offer(inCells.get(String(cell)));
  const grid = ([name, value]) =>
    drawGrid(name, gridOf(value), earlier && gridOf(partsOf(earlier.state)[name]), buttonAt);
  const fact = ([name, value]) =>
    html("div", {}, html("dt", {}, name.replaceAll("_", " ")), html("dd", {}, describeMove(value)));
  return [
    grids.map(grid),
    html("dl", { class: "bd-facts" }, facts.map(fact)),
    (others.length > 0 || !inCells.size) &&
      html(
        "div",
        { class: "bd-moves", role: "group", "aria-label": "Your moves" },
        others.map(offer),
      ),
  ];
}

function typedMove(play) {
  const input = html("input", { required: "", oninput: () => input.setCustomValidity("") });
  const onsubmit = (event) => {
    event.preventDefault();
    let move;
    try {
      move = JSON.parse(input.value);
    } catch {
      input.setCustomValidity("Write the move as JSON.");
      input.reportValidity();
      return;
    }
    play(move);
  };
  const label = html("label", {}, "There are more moves than fit here. Type one as JSON: ", input);
  return html("form", { class: "bd-bar", onsubmit }, label, html("button", {}, "Play"));
}

export function create(element, { play }) {
  const shown = html("div", {
    class: "bd-state",
    tabindex: 0,
    role: "group",
    "aria-label": "Position",
  });
  const form = typedMove(play);
  const root = html("div", { class: "bd bd-plain" }, shown, form);
  let drawn = {};
  let earlier = null;
  element.append(root);
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  return {
    update({ position, choices }) {
      if (same({ position, choices }, drawn)) return;
      if (!same(position, drawn.position)) earlier = drawn.position;
      drawn = { position, choices };
      // The buttons are about to go, and would take the keyboard's place with them.
      if (shown.contains(document.activeElement)) shown.focus({ preventScroll: true });
      put(shown, drawPosition(position, earlier, choices?.moves ?? [], play));
      form.hidden = !choices?.more;
    },
    destroy: () => root.remove(),
  };
}
