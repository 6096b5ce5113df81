// The board in a browser: nine buttons. The server says which of them may be pressed.

export const blurb = "Three in a row wins.";

export const rules = [
  "X goes first. Take turns to mark an empty cell.",
  "Three of your marks in a row, a column or a diagonal win. A full board is a draw.",
];

export const firstLines = ["PLAY ann", "MARK 4"];

function element(tag, className, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

export const icon = () => element("span", "ttt-icon", "XO");

export function seatBadge(position, seat) {
  return { element: element("b", "ttt-badge", "XO"[seat]), label: ["Crosses", "Noughts"][seat] };
}

export const describeMove = (cell) => `${"ABC"[cell % 3]}${Math.floor(cell / 3) + 1}`;

export function create(parent, { play }) {
  const grid = parent.appendChild(element("div", "ttt-grid"));
  const buttons = Array.from({ length: 9 }, (_, cell) => {
    const button = grid.appendChild(element("button", "ttt-cell"));
    // A disabled button would lose the keyboard's focus.
    button.addEventListener("click", () => button.ariaDisabled === "false" && play(cell));
    return button;
  });
  return {
    update({ position, choices }) {
      const marks = position.state.rows.join("");
      buttons.forEach((button, cell) => {
        button.textContent = marks[cell].replace(".", "");
        button.ariaLabel = `${describeMove(cell)}, ${button.textContent || "empty"}`;
        button.ariaDisabled = String(!choices?.moves.includes(cell));
        button.classList.toggle("ttt-last", position.last?.move === cell);
      });
    },
    destroy: () => grid.remove(),
  };
}
