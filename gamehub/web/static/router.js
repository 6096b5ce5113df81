// Moving between pages without loading the document again.

import { html, put } from "./elements.js";
import { view } from "./link.js";

const main = document.getElementById("main");
let choose = null;
let leaving = new AbortController();

/**
 * `chooser(name)` gives the page for a path's first segment. A page is a function that fills
 * `root`, stops listening when `signal` aborts, and returns what it wants to `view`, if anything.
 */
export function start(chooser) {
  choose = chooser;
  addEventListener("popstate", () => render());
  document.addEventListener("click", follow);
  render({ arriving: true });
}

export function render({ arriving = false } = {}) {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [, name, subject = ""] = location.pathname.split("/");
  const root = html("div", { class: "page" });
  const entitle = (title) => {
    if (!signal.aborted) document.title = title ? `${title} · gamehub` : "gamehub";
  };
  put(main, root);
  const query = new URLSearchParams(location.search);
  view(choose(name)({ root, subject, query, signal, entitle, arriving }) ?? {});
  dispatchEvent(new Event("navigated"));
}

export function navigate(path) {
  if (path === location.pathname + location.search) return;
  history.pushState(null, "", path);
  render();
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
}

export const matchPath = (id) => `/matches/${id}`;

/** Where to log in, so as to come back here. */
export function loginPath() {
  const here = location.pathname + location.search + location.hash;
  if (location.pathname === "/account") return here;
  return here === "/" ? "/account" : `/account?${new URLSearchParams({ next: here })}`;
}

function follow(event) {
  const link = event.target.closest("a[href^='/']:not([download], [target])");
  if (!link || event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  navigate(link.getAttribute("href"));
}
