// A badge for chat that has come while its box is off the screen.

import { button, put } from "../elements.js";
import { glyph } from "./glyphs.js";

export function unreadBadge(log, signal) {
  let unread = 0;
  let inSight = true;
  const draw = () => {
    element.hidden = unread === 0;
    put(element, glyph("message"), `${unread} new`).ariaLabel = `Chat: ${unread} new`;
  };
  const element = button("", () => log.scrollIntoView({ block: "center" }), { class: "primary unread", hidden: "" });
  const look = (entries) => {
    inSight = entries.at(-1).intersectionRatio >= 0.5;
    if (inSight) unread = 0;
    draw();
  };
  const observer = new IntersectionObserver(look, { threshold: 0.5 });
  observer.observe(log);
  signal.addEventListener("abort", () => observer.disconnect());
  return {
    element,
    count() {
      if (!inSight) unread += 1;
      draw();
    },
  };
}
