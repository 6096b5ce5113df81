// The boards' one door. Each board is a module that exports:
//
//   blurb, rules, optionFields   a line, the paragraphs of "how to play", and a table's options
//   firstLines                   what to type to try its protocol by hand, if that can be done
//   icon()                       a picture of the game
//   seatBadge(position, seat)    {element, label}: the pieces that a seat plays
//   describeMove(move, position)   a few words for the list of moves
//   create(element, {play, query})   {update({position, choices, seat, advice}), destroy()}
//
// and, if it likes:
//
//   drawMove(move, position)     a small picture to stand beside those words
//   ending(position, seat, over)   a sentence on why the rules stopped play here, or null. If the
//                                match is not `over`, as after a half, it is shown over the board.
//
// The `position` that comes with a move is the one before it, or any that followed from it.
// `advice` is null, or the computer's move in this position, which a board may mark.
// `position` and `choices` are made by the game's view.py.

import { html, lighting } from "../elements.js";

let styled;

function loadStyles(href) {
  return new Promise((resolve) => {
    document.head.append(
      html("link", { rel: "stylesheet", href, onload: resolve, onerror: resolve }),
    );
  });
}

const loaded = new Map();

/** A script that did not arrive fails with a TypeError, and only a reload asks for it again. */
function importOrRecover(path) {
  return import(path).catch((error) => {
    if (error instanceof TypeError) dispatchEvent(new Event("scriptmissing"));
    throw error;
  });
}

async function load({ name, ownBoard, diagram }) {
  if (!styled) document.body.append(lighting());
  styled ??= loadStyles("/static/boards/boards.css");
  const folder = `/static/games/${name}`;
  const plain = () => (diagram ? importOrRecover("./diagram.js").then((module) => module.boardFor(diagram)) : importOrRecover("./plain.js"));
  const [board] = await Promise.all([
    // One game's broken script must not take the others' pages with it.
    ownBoard ? importOrRecover(`${folder}/board.js`).catch((error) => (reportError(error), plain())) : plain(),
    ownBoard && loadStyles(`${folder}/board.css`),
    styled,
  ]);
  return { optionFields: [], ...board };
}

export function loadBoard(game) {
  if (!loaded.has(game.name)) loaded.set(game.name, load(game));
  return loaded.get(game.name);
}
