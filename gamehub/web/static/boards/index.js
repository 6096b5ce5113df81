// The boards' one door. Each board is a module that exports:
//
//   blurb, rules, optionFields   a line, the paragraphs of "how to play", and a table's options
//   icon()                       a picture of the game
//   seatBadge(position, seat)    {element, label}: the pieces that a seat plays
//   describeMove(move)           a few words for the list of moves
//   create(element, {play, query})   {update({position, choices, seat}), destroy()}
//
// `position` and `choices` are made by the module of the same name in gamehub/web/views.

import { html, lighting } from "../elements.js";

/** In the order in which pages list them: the easiest to learn first. */
export const OWN_BOARDS = ["othello", "connect4", "atom4", "blokus", "thud"];

let styled;

function loadStyles() {
  document.body.append(lighting());
  return new Promise((resolve) => {
    const href = new URL("boards.css", import.meta.url);
    document.head.append(
      html("link", { rel: "stylesheet", href, onload: resolve, onerror: resolve }),
    );
  });
}

export async function loadBoard(gameName) {
  styled ??= loadStyles();
  const name = OWN_BOARDS.includes(gameName) ? gameName : "plain";
  const [board] = await Promise.all([import(`./${name}.js`), styled]);
  return { optionFields: [], ...board };
}
