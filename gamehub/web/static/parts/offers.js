// The buttons of a match: what its players and watchers can do just now.

import { button, html } from "../elements.js";
import { ask } from "../link.js";
import { matchPath, navigate } from "../router.js";
import { site } from "../site.js";
import { dialog } from "./dialogs.js";
import { linkButton, reconciler } from "./layout.js";
import { chosenBot, getReady, resume, sit } from "./seating.js";
import { sharePosition } from "./sharing.js";

function giveUp(verb, warning, submit = () => ask("resign")) {
  dialog({ title: `${verb}?`, fields: html("p", {}, warning), verb, kind: "danger", submit });
}

const primary = { class: "primary" };

/** Return a function that fills `element` with those of the `makers` whose names it finds true. */
function offers(element, makers) {
  const reconcile = reconciler(element, (name) => makers[name]());
  return (open) => reconcile(Object.keys(makers).filter((name) => open[name]));
}

/** The buttons beside the state of the match. */
export function matchOffers(element, arena, match) {
  const { game, id } = match;
  const loss = match.rated ? "You lose the match, and it counts for your rating." : "You lose the match.";
  return offers(element, {
    send: () => button("Send the move", () => arena.confirm(true), primary),
    cancel: () => button("Cancel", () => arena.confirm(false)),
    nextTurn: () => button("Next turn", () => navigate(matchPath(arena.nextTurn.id)), primary),
    now: () => button("Back to now", () => arena.timeline.toEnd(), primary),
    abort: () => button("Abort", () => giveUp("Abort", "The match ends for all its players. Not everybody has moved, so no rating changes.", () => ask("abort"))),
    resign: () => button("Resign", () => giveUp("Resign", loss)),
    claim: () => button("Claim the win", () => ask("claim", { game, match: id }), primary),
    resume: () => button("Continue", () => resume(match), primary),
    concede: () => button("Resign", () => giveUp("Resign", loss, () => ask("concede", { game, match: id }))),
    rematch: () => button("Rematch", () => (arena.byDay ? sit("rematch", match, {}) : ask("rematch")), primary),
    next: () => button("Next match", () => getReady(game, arena.tournament), primary),
    tournament: () => linkButton("Standings", `/tournaments/${arena.tournament}`),
    lobby: () => linkButton("Lobby", `/games/${game}`),
    download: () => linkButton("Download", `/api/matches/${id}/record`, { download: "" }),
  });
}

/** The buttons under the board, which are about the position on it. */
export function positionOffers(element, arena, { game, id }) {
  const playOn = () =>
    sit("playon", { game, match: id, steps: arena.branchPoint, bot: chosenBot(site.games.get(game).bots) });
  return offers(element, {
    takeBack: () => button("Take back", () => arena.takeBack()),
    hint: () => button("Hint", () => arena.askHint()),
    explore: () => button("Try other moves", () => arena.explore(true)),
    undo: () => button("Undo", () => arena.variation.undo(), { "data-repeats": "" }),
    leave: () => button("Back to the match", () => arena.explore(false), primary),
    playOn: () => button("Play on", playOn, { title: "Play on from here against the computer" }),
    link: () => button("Link", () => sharePosition(arena.timeline.index), { "aria-label": "Link to this position" }),
  });
}
