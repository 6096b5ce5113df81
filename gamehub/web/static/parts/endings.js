// Why a match stopped, and what can be done about one that has stalled.

import { button, count, html } from "../elements.js";
import { DEPARTURES } from "./wording.js";

const UNFINISHED = {
  held: "It goes on when all its players have come back.",
  interrupted: "It was cut off, with no result.",
  abandoned: "It was given up, with no result.",
};
const UNITS = [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]];

/** Whether a match was given up before every seat had moved. */
export function wasAborted({ match, steps }) {
  const movers = new Set(steps.slice(match.opening).filter(([, , departure]) => !departure).map(([seat]) => seat));
  return Boolean(match.result && steps.at(-1)?.[2]) && movers.size < match.players.length;
}

/** `position` is the last one, or undefined while that is on its way. */
export function whyItEnded(now, board, position) {
  const { match, people, steps, mine } = now;
  if (!match.result) return UNFINISHED[match.status];
  const [seat, , departure] = steps.at(-1) ?? [];
  if (!departure) return position && board.ending?.(position, mine, true);
  const deed = `${seat === mine ? "You" : people[seat].name} ${DEPARTURES[departure]}`;
  const ending = wasAborted(now) ? `${deed} before everybody had moved, so the match is unrated.` : `${deed}.`;
  const { refused } = match;
  const ply = steps.filter((step) => !step[2]).length;
  const stuck = refused?.seat === seat && refused.ply === ply;
  return stuck ? `${ending} The last move sent was refused: ${refused.reason}` : ending;
}

export function roughly(seconds) {
  const [unit, length] = UNITS.find(([, each]) => seconds >= each) ?? UNITS.at(-1);
  return count(Math.max(1, Math.round(seconds / length)), unit);
}

/** A break in play, to be laid over the board until it has been read. */
export function announcement(text, dismissed) {
  const dismiss = () => {
    element.remove();
    dismissed();
  };
  const go = button("Go on", dismiss, { class: "primary" });
  const element = html("div", { class: "announcement", role: "alert" }, html("p", {}, text), go);
  return element;
}
