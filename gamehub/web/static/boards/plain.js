// The board of any game that has none of its own: its state as it comes, its moves as buttons.

import { at, badge, button, circle, html, lettering, picture, put, square } from "./elements.js";

export const blurb = "A game that was added to this server.";

export const rules = [
  "This game has no board of its own, so its position is shown as the server describes it.",
  "When you can move, your moves appear as buttons. Choose one to play it.",
];

export function icon() {
  const tiles = [[-1, -1], [1, -1], [-1, 1], [1, 1]].map(([x, y]) =>
    at([x * 0.75, y * 0.75], x === y ? square(1.2, "bd-token", 0.25) : circle(0.6, "bd-token")),
  );
  return picture("bd-icon", 4, square(4, "bd-slab", 0.6), tiles);
}

export function seatBadge(position, seat) {
  return badge(`Seat ${seat + 1}`, circle(0.46, "bd-token"), lettering(seat + 1, 0.6, "bd-on-token"));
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

function drawGrid(name, rows, before) {
  const cell = (value, x, y) => {
    const changed = before?.[y] !== undefined && before[y][x] !== value;
    const text = [null, ".", " "].includes(value) ? "" : String(value);
    return html("td", { class: changed ? "bd-changed" : null }, text);
  };
  const header = (scope, number) => html("th", { scope }, number);
  return html(
    "table",
    { class: "bd-grid", "aria-label": name },
    html("tr", {}, html("th"), rows[0].map((_, x) => header("col", x))),
    rows.map((row, y) => html("tr", {}, header("row", y), row.map((value, x) => cell(value, x, y)))),
  );
}

function partsOf(state) {
  return isScalar(state) || Array.isArray(state) ? { position: state } : state;
}

function drawState({ state, last }, earlier) {
  const grids = [];
  const facts = [];
  for (const [name, value] of Object.entries(partsOf(state))) {
    const rows = gridOf(value);
    if (rows) grids.push(drawGrid(name, rows, earlier && gridOf(partsOf(earlier.state)[name])));
    else facts.push([name.replaceAll("_", " "), describeMove(value)]);
  }
  if (last) facts.push(["last move", describeMove(last.move)]);
  const fact = ([name, text]) => html("div", {}, html("dt", {}, name), html("dd", {}, text));
  return [grids, html("dl", { class: "bd-facts" }, facts.map(fact))];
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
  const shown = html("div", { class: "bd-state", tabindex: 0, role: "group", "aria-label": "Position" });
  const moves = html("div", { class: "bd-moves", tabindex: -1, role: "group", "aria-label": "Your moves" });
  const form = typedMove(play);
  const root = html("div", { class: "bd bd-plain" }, shown, moves, form);
  let drawn = {};
  element.append(root);
  return {
    update({ position, choices }) {
      if (JSON.stringify(position) !== JSON.stringify(drawn.position)) {
        put(shown, drawState(position, drawn.position));
      }
      if (JSON.stringify(choices) !== JSON.stringify(drawn.choices)) {
        if (moves.contains(document.activeElement)) moves.focus();
        put(moves, choices?.moves.map((move) => button(describeMove(move), () => play(move))));
      }
      form.hidden = !choices?.more;
      drawn = { position, choices };
    },
    destroy: () => root.remove(),
  };
}
