// Names. Each is isolated, so that right-to-left text in one cannot reorder the line round it.

import { html } from "../elements.js";
import { glyph } from "./glyphs.js";

export const playerPath = (name) => `/player?${new URLSearchParams({ name })}`;

/** A word of so many letters may have to be broken anywhere. */
const LONG_WORD = /[^\s_.-]{16}/;

/** A name such as Zoe_van_Dijk breaks between its words, if it must. */
export function plainName(name) {
  const words = String(name).split(/(?<=_)(?!_)/).flatMap((word, index) => (index ? [html("wbr"), word] : [word]));
  return html("bdi", { class: LONG_WORD.test(name) ? "long" : null }, words);
}

/** A link to somebody's page. The API says `verified`, where the socket gives a `kind`. */
export function person({ name, kind, verified = ["account", "key", "hosted"].includes(kind) }) {
  const mark = verified && glyph("verified", "verified");
  return html("a", { class: "person", href: playerPath(name) }, plainName(name), mark);
}

/** A rating, with a question mark while it is unsure. */
export const rating = ({ rating, provisional }) => `${rating}${provisional ? "?" : ""}`;

export function ratingChange({ change }) {
  if (typeof change !== "number") return null;
  return html("b", { class: change < 0 ? "lost" : "won" }, ` ${change < 0 ? "−" : "+"}${Math.abs(change)}`);
}

export function joined(items, separator) {
  return items.flatMap((item, index) => (index ? [separator, item] : [item]));
}

/** The players of a match, once each: a house bot may hold several seats. */
export function versus(people) {
  const distinct = [...new Map(people.map((each) => [each.name, each])).values()];
  return joined(distinct.map(person), " v ");
}
