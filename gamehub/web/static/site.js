// What the hub has told this page about itself and about the visitor.

import { loadBoard, OWN_BOARDS } from "./boards/index.js";

export const site = {
  version: null,
  me: null,
  /** By name. Each has the hub's description of it, and its `board` module. */
  games: new Map(),
  registration: false,
  grace: 0,
  agenda: { tables: [], matches: [] },
};

export async function learn({ version, me, games, registration, grace }) {
  const withBoard = async (game) => {
    const board = await loadBoard(game.name);
    return [game.name, { ...game, board, builtIn: OWN_BOARDS.includes(game.name) }];
  };
  const place = ({ name }) => (OWN_BOARDS.includes(name) ? OWN_BOARDS.indexOf(name) : OWN_BOARDS.length);
  const loaded = new Map(await Promise.all(games.toSorted((a, b) => place(a) - place(b)).map(withBoard)));
  Object.assign(site, { version, me, games: loaded, registration, grace });
}

export const isMe = (person) => person?.name === site.me.name && person.kind === site.me.kind;

/** The history may hold matches of a game that has since been uninstalled. */
export const titleOf = (game) => site.games.get(game)?.title ?? game;
