// A match's address, which is first its table, then its board, and in the end its replay.

import { ask, on } from "../link.js";
import { Arena } from "../parts/arena.js";
import { fromHash } from "../parts/sharing.js";
import { WaitingRoom } from "../parts/waiting.js";
import { navigate } from "../router.js";
import { site } from "../site.js";
import { missingPage } from "./missing.js";

export function matchPage(page) {
  const { subject, signal } = page;
  if (!/^[1-9][0-9]{0,14}$/.test(subject)) return missingPage(page);
  let waiting = null;
  let arena = null;
  let tournament = null;
  // Whoever reloads a held match, or sits at it while the hub restarts, means to go on with it.
  let returning = page.arriving;

  const handlers = {
    hello() {
      returning = true;
      waiting?.reconnected();
    },
    table(table) {
      waiting ??= new WaitingRoom(page, table);
      waiting.update(table);
      ({ tournament } = table);
    },
    match(told) {
      const message = { ...told, mine: told.seat ?? null };
      const { id, game } = message.match;
      if (!site.games.has(game)) {
        missingPage(page, "That match is of a game that this server no longer has.");
        return;
      }
      arena ??= new Arena(page, message);
      arena.reset(message);
      if (returning && arena.resumable) ask("resume", { game, match: id });
      returning = false;
    },
    step: (message) => arena.step(message),
    links: ({ connected, keptFor }) => arena.amend({ connected, keptFor }),
    choices: ({ choices }) => arena.amend({ choices }),
    missing() {
      // One's place there also closes as its next match starts, which the next message then says.
      if (tournament) return void setTimeout(() => signal.aborted || navigate(`/tournaments/${tournament}`), 500);
      if (waiting) return missingPage(page, "The table has been closed.");
      // A mail's link to a challenge may be opened in a browser that is not logged in.
      const advice = site.me.kind === "guest" ? " If it is a challenge to you, log in to see it." : "";
      return missingPage(page, `There is no such table or match.${advice}`);
    },
  };
  for (const [type, handler] of Object.entries(handlers)) on(type, handler, signal);
  return { match: Number(subject), key: fromHash("key")?.slice(0, 64) };
}
