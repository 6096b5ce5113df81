// A running match in small, as a link to it.

import { html, put } from "../elements.js";
import { get } from "../http.js";
import { every } from "../polling.js";
import { matchPath } from "../router.js";
import { site } from "../site.js";
import { joined, plainName } from "./people.js";

const REFRESH = 2;

export function miniBoard(id, signal) {
  const surface = html("div", { class: "mini-surface", inert: "" });
  const caption = html("span", { class: "mini-caption" }, `Match ${id}`);
  const watching = new AbortController();
  let board = null;
  async function load() {
    const now = await get(`/data/position/${id}`);
    if (now === null) watching.abort();
    if (now === null || signal.aborted) return;
    board ??= site.games.get(now.game).board.create(surface, { play() {}, query() {} });
    board.update({ position: now.position, choices: null, seat: null, advice: null });
    put(caption, joined([...new Set(now.names)].map(plainName), " v "));
  }
  signal.addEventListener("abort", () => {
    watching.abort();
    board?.destroy();
  });
  every(REFRESH, load, watching.signal);
  return html("a", { class: "mini", href: matchPath(id) }, surface, caption);
}
