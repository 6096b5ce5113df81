// Why a match stopped, and what can be done about one that has stalled.

import { button, count, html } from "../elements.js";

const UNFINISHED = {
  held: "It goes on when all its players have come back.",
  interrupted: "It was cut off, with no result.",
  abandoned: "It was given up, with no result.",
};
const UNITS = [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]];

const SENTENCES = {
  resigned: "resigned",
  timeout: "ran out of time",
  left: "left the match, or lost the connection for too long",
};
const BOT_FAILURE = "crashed, played an illegal move or passed a limit; its log says which";
const ABORTS = { ...SENTENCES, resigned: "aborted the match", timeout: "did not move in time" };

/** Whether a departure ended the match, so that `whyItEnded` has said all about its manner. */
export const endedByDeparture = ({ match, steps }) => Boolean(match.result && steps.at(-1)?.[2]);

/** Say who gave up, at the end of a match. Where several did, the last may have outlasted the rest. */
function departure({ match, people, steps, mine }) {
  const [seat, , why] = steps.at(-1);
  const who = seat === mine ? "You" : people[seat].name;
  const failure = why === "left" && people[seat].kind === "hosted" ? BOT_FAILURE : null;
  if (match.aborted) return `${who} ${failure ?? ABORTS[why]}. Not everybody had moved, so no rating changes.`;
  return match.result.ranks[seat] === 0 ? "The others had all given up." : `${who} ${failure ?? SENTENCES[why]}.`;
}

/** `position` is the last one, or undefined while that is on its way. */
export function whyItEnded(now, board, position) {
  const { match, steps, mine } = now;
  if (!match.result) return UNFINISHED[match.status];
  if (!endedByDeparture(now)) return position && board.ending?.(position, mine, true);
  const [ending, [seat]] = [departure(now), steps.at(-1)];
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
