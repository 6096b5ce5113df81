// The shapes from which pages are built.

import { html } from "../elements.js";

export function card(title, ...content) {
  return html("section", { class: "card", "aria-label": title }, html("h2", {}, title), content);
}

export function fold(title, ...content) {
  return html(
    "details",
    { class: "card" },
    html("summary", {}, title),
    html("div", { class: "prose" }, content),
  );
}

export function howToPlay({ board, name, lesson }) {
  const learn = lesson.length > 0 && !location.pathname.startsWith("/learn/");
  return fold(
    "How to play",
    board.rules.map((text) => html("p", {}, text)),
    learn && html("p", {}, linkButton("Take the lesson", `/learn/${name}`)),
  );
}

export function linkButton(label, href, attributes = {}) {
  return html("a", { class: "button", href, ...attributes }, label);
}

/** Links of which one is current. Each choice is [label, href, isCurrent]. */
export function tabs(label, choices) {
  const tab = ([text, href, current]) => html("a", { href, "aria-current": current ? "page" : null }, text);
  return html("nav", { class: "tabs", "aria-label": label }, choices.map(tab));
}

/** A line of a list: a picture, a text with a note under it, and some buttons. */
export function row({ picture, text, note, actions }) {
  const words = html("div", { class: "words" }, html("div", {}, text), note && html("small", {}, note));
  return html("li", {}, picture, words, actions && html("div", { class: "actions" }, actions));
}

/**
 * Return a function that makes `list` show some items. The line of an item that has not changed
 * is left alone, so that an update takes neither the focus nor a half-made click from it.
 */
export function reconciler(list, draw) {
  let lines = new Map();
  return (items) => {
    const keyed = items.map((item) => [JSON.stringify(item), item]);
    const next = new Map(keyed.map(([key, item]) => [key, lines.get(key) ?? draw(item)]));
    for (const [key, line] of lines) if (!next.has(key)) line.remove();
    [...next.values()].forEach((line, index) => {
      if (list.children[index] !== line) list.insertBefore(line, list.children[index] ?? null);
    });
    lines = next;
  };
}

/** A card with a list that changes. `total` counts the items that are not listed too. */
export function listCard(title, emptyText, draw) {
  const list = html("ul", { class: "rows" });
  const footer = html("p", { class: "empty", hidden: "" });
  const reconcile = reconciler(list, draw);
  return {
    element: card(title, list, footer),
    update(items, total = items.length) {
      reconcile(items);
      footer.textContent = items.length ? `and ${total - items.length} more` : emptyText;
      footer.hidden = items.length > 0 && total === items.length;
    },
  };
}
