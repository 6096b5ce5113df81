// The two halves of a match of Thud: their points, and the offer to end one.

import { badge, button, html } from "../../elements.js";
import { NAMES, piece } from "./figures.js";

/** The points of each half. A column is a player, who has the other side in the second half. */
export function drawScores({ half, score, first_half: first, scores, sides }, seat) {
  const halves = half === 1 ? [score, null] : [first, score];
  const points = (player, n) => {
    const side = player === n ? "D" : "T";
    const taken = halves[n]?.[side === "D" ? "dwarfs" : "trolls"] ?? "–";
    const icon = html(
      "span",
      { role: "img", "aria-label": `as ${NAMES[side]}s` },
      badge("", piece(side)).element,
    );
    return html("td", { class: n + 1 === half ? "bd-current" : null }, icon, taken);
  };
  const who = (player) =>
    seat === null ? `Now ${NAMES[sides[player]]}s` : player === seat ? "You" : "Opponent";
  const row = (player) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, who(player)),
      points(player, 0),
      points(player, 1),
      html("td", {}, scores[player]),
    );
  const headings = ["First half", "Second half", "Total"].map((text) =>
    html("th", { scope: "col" }, text),
  );
  return [html("tr", {}, html("td"), headings), row(0), row(1)];
}

const ALL_TAKEN = 32;

function whyItEnded({ dwarfs, trolls }, { move }) {
  if (move === "accept") return "both players agreed to end it";
  if (dwarfs === ALL_TAKEN) return "the last Troll was taken";
  return trolls === ALL_TAKEN ? "the last Dwarf was taken" : "a side could not move";
}

export function ending({ state, last }, seat, over) {
  if (over) return `The second half is over: ${whyItEnded(state.score, last)}.`;
  if (!last?.new_half) return null;
  const { dwarfs, trolls } = state.first_half;
  const next = seat === null ? "The players change sides" : `You now play the ${NAMES[state.sides[seat]]}s`;
  return `Half time: ${whyItEnded(state.first_half, last)}. Dwarfs ${dwarfs}, Trolls ${trolls}. ${next}.`;
}

/** `words` are those that `seat` may `say` now. */
export function drawOffer({ offered_by: offerer, half, sides, over }, seat, words, say) {
  const stake = half === 1 ? "the half" : "the match";
  const option = (word, label, attributes) => words.includes(word) && button(label, () => say(word), attributes);
  if (offerer === null || over) return option("offer", `Offer to end ${stake}`);
  const who = offerer === seat ? "You have offered" : `The ${NAMES[sides[offerer]]}s offer`;
  return [
    html("strong", {}, `${who} to end ${stake}.`),
    option("accept", "Accept", { class: "primary" }),
    option("decline", "Decline"),
  ];
}
