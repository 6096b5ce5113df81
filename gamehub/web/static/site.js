// What the hub has told this page about itself and about the visitor.

import { loadBoard } from "./boards/index.js";

export const site = {
  version: null,
  me: null,
  /** By name. Each has the hub's description of it, and its `board` module. */
  games: new Map(),
  registration: false,
  grace: 0,
  /** Whether only accounts may play, and whether the hub holds tournaments. */
  required: false,
  tournaments: false,
  agenda: { tables: [], matches: [], calls: [] },
  /** The account's matches and tables by the day, and its holiday. */
  days: { matches: [], tables: [] },
  /** Whether the hub sends mail, and whom to ask for a password if it does not. */
  mail: false,
  contact: "",
};

export async function learn({ games, ...facts }) {
  const withBoard = async (game) => {
    const board = await loadBoard(game);
    return [game.name, { ...game, board, builtIn: game.ownBoard }];
  };
  const loaded = new Map(await Promise.all(games.map(withBoard)));
  Object.assign(site, facts, { games: loaded });
}

export const isMe = (person) => person?.name === site.me.name && person.kind === site.me.kind;

/** The history may hold matches of a game that has since been uninstalled. */
export const titleOf = (game) => site.games.get(game)?.title ?? game;

export const whomToAsk = () => site.contact || "a moderator, your teacher or this server's operator";
