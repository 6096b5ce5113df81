// Small line drawings, 24 units across.

import { path, svg } from "../elements.js";

const STROKES = {
  person: "M12 4a4 4 0 1 0 0 8a4 4 0 0 0 0-8M4.5 20c1-3.5 4-5 7.5-5s6.5 1.5 7.5 5",
  verified: "M12 3l7.5 3v5.5c0 4.5-3 8-7.5 9.5c-4.5-1.5-7.5-5-7.5-9.5V6zM8.5 12l2.5 2.5l4.5-5",
  tick: "M5 12.5l4.5 4.5L19 7.5",
  lock: "M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3",
  message: "M4 5h16v11H10l-4 4v-4H4z",
  first: "M6 6v12M18 6l-7 6l7 6",
  previous: "M15 6l-7 6l7 6",
  next: "M9 6l7 6l-7 6",
  last: "M18 6v12M6 6l7 6l-7 6",
  play: "M8 5l11 7l-11 7z",
  sound: "M4 9.5h3.5L12 5.5v13l-4.5-4H4zM15.5 9a4 4 0 0 1 0 6M18 6.5a7.5 7.5 0 0 1 0 11",
  bell: "M5 17h14l-1.5-2.5V10a5.5 5.5 0 0 0-11 0v4.5zM10 20h4",
  struck: "M3 3l18 18",
  block: "M12 4a8 8 0 1 0 0 16a8 8 0 0 0 0-16M6.5 6.5l11 11",
  pause: "M8.5 5v14M15.5 5v14",
};

/** Without a label, a glyph is decoration. */
export function glyph(name, label) {
  const meaning = label ? { role: "img", "aria-label": label } : { "aria-hidden": true };
  const attributes = { class: `glyph glyph-${name}`, viewBox: "0 0 24 24", ...meaning };
  return svg("svg", attributes, label && svg("title", {}, label), path(STROKES[name]));
}
