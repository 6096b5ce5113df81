// Results, options and times, in words.

import { html } from "../elements.js";
import { site } from "../site.js";

const ENDINGS = { resigned: "by resignation", timeout: "on time", left: "by forfeit", line: "with a line" };
const UNFINISHED = {
  playing: "Being played",
  held: "On hold",
  interrupted: "Interrupted",
  abandoned: "Abandoned",
};
const UNITS = [
  ["day", 86400],
  ["hour", 3600],
  ["minute", 60],
];
const RELATIVE_FOR = 7 * 86400;

export const DEPARTURES = { resigned: "resigned", timeout: "ran out of time", left: "left" };

/** Say how a match stands, from `seat`'s side if one is given. */
export function verdict({ status, result, players, aborted }, seat = null) {
  if (!result) return UNFINISHED[status];
  if (aborted) return "Aborted";
  if (players.length === 1) return "Finished";
  if (result.winner !== null) return result.ranks[seat] === 0 ? "You won" : `${result.winner} won`;
  if (result.ranks.every((rank) => rank === 0)) return "Drawn";
  if (result.ranks[seat] === 0) return "You share first place";
  const first = [...new Set(players.filter((_, each) => result.ranks[each] === 0).map(({ name }) => name))];
  return first.length > 1 ? `${new Intl.ListFormat("en").format(first)} share first place` : `${first[0]} won`;
}

export function manner({ result, players, aborted }) {
  if (!result || aborted || (players.length === 1 && result.reason !== "score")) return "";
  if (Object.hasOwn(ENDINGS, result.reason)) return ENDINGS[result.reason];
  // A plugged-in game that keeps no score has its own word for how it ended.
  if (result.scores.length === 0) return result.reason === "full" ? "" : `(${result.reason})`;
  const scores = result.scores.map((score, seat) => [result.ranks[seat], score]).sort(([a], [b]) => a - b);
  return scores.map(([, score]) => score).join("–") + (scores.length === 1 ? " points" : "");
}

export function describeOptions(game, options) {
  const fields = site.games.get(game)?.board.optionFields ?? [];
  return fields.map(({ key, label }) => `${label}:\u00a0${options[key]}`);
}

/** Join the parts of a note, leaving out the empty ones. */
export const dotted = (...parts) =>
  parts
    .flat()
    .filter(Boolean)
    .flatMap((part, n) => (n ? [" · ", part] : [part]));

export function when(timestamp) {
  const date = new Date(timestamp);
  const age = (Date.now() - date) / 1000;
  const [unit, length] = UNITS.find(([, seconds]) => age >= seconds) ?? [];
  let text = "just now";
  if (age >= RELATIVE_FOR) text = date.toLocaleDateString("en", { dateStyle: "medium" });
  else if (unit) text = new Intl.RelativeTimeFormat("en").format(-Math.floor(age / length), unit);
  return html("time", { datetime: timestamp, title: date.toString() }, text);
}

export const localDate = (moment) =>
  new Date(moment).toLocaleString("en", { weekday: "short", day: "numeric", month: "short", year: "numeric", hour: "2-digit", minute: "2-digit", hour12: false, timeZoneName: "short" });
