// The terms of a match: choosing them, and putting them in words.

import { html } from "../elements.js";
import { site } from "../site.js";
import { field, segments } from "./forms.js";
import { describeOptions } from "./wording.js";

const USUAL_CLOCKS = ["none", "3+2", "5+3", "10+5", "3d/move"];
const DAY_CLOCKS = ["1d/move", "3d/move", "7d+1d"];
const ORDINALS = ["first", "second", "third", "fourth"];
const OTHER = "other";
const SIDES = { first: true, second: false, random: null };

const capitalised = (words) => words.map((word) => [word, word[0].toUpperCase() + word.slice(1)]);

/** The form's value `clock` is the spelling. */
export function clockField(chosen = "none", byDay = false) {
  const usual = byDay ? DAY_CLOCKS : USUAL_CLOCKS;
  const input = html("input", { name: "clock", value: chosen, required: "", autocomplete: "off" });
  const typed = field("Your own clock", input, byDay ? "7d+1d is 7 days, and one more a move. Or 2d/move." : "15+10 is 15 minutes, and 10 seconds more a move. Or 30s/move, or in days 7d+1d.");
  typed.hidden = usual.includes(chosen);
  const choose = ({ target: { value } }) => {
    typed.hidden = value !== OTHER;
    if (value !== OTHER) input.value = value;
  };
  const choices = capitalised([...usual, OTHER]);
  return [segments("Clock", "usual clock", choices, typed.hidden ? chosen : OTHER, choose), typed];
}

export function ratedField(chosen = "rated", onchange = null) {
  return segments("Stakes", "stakes", capitalised(["rated", "casual"]), chosen, onchange);
}

export const termsFields = ({ clock }, side = "first", byDay = false) => [
  clockField(clock, byDay),
  segments("You move", "side", capitalised(Object.keys(SIDES)), side),
  site.me.kind === "guest" ? html("small", {}, "A guest's matches are casual.") : ratedField(),
];

export const readTerms = ({ clock, side, stakes }) => ({
  clock: clock.trim(),
  first: SIDES[side],
  rated: stakes !== "casual",
});

export const describeClock = (clock) => (clock === "none" ? "no clock" : clock);

/** A table's terms, as the parts of a note. */
export function describeTerms({ game, options, clock, rated, hostSeat, host, seats }) {
  const order = hostSeat === null ? "random sides" : `${host} moves ${ORDINALS[hostSeat] ?? "later"}`;
  return [
    describeClock(clock),
    rated ? "rated" : "casual",
    seats.length > 1 && hostSeat !== undefined && html("bdi", {}, order),
    ...describeOptions(game, options),
  ];
}
