// Starts the site, and keeps what surrounds every page: the header, the banners and the toasts.

import { html, put } from "./elements.js";
import { Refusal } from "./http.js";
import { connect, on } from "./link.js";
import { accountPage } from "./pages/account.js";
import { homePage } from "./pages/home.js";
import { leaderboardPage } from "./pages/leaderboard.js";
import { lobbyPage } from "./pages/lobby.js";
import { matchPage } from "./pages/match.js";
import { missingPage } from "./pages/missing.js";
import { playerPage } from "./pages/player.js";
import { drawAgenda } from "./parts/agenda.js";
import { toast } from "./parts/dialogs.js";
import { glyph } from "./parts/glyphs.js";
import { matchPath, navigate, render, start } from "./router.js";
import { isMe, learn, site } from "./site.js";

const PAGES = new Map([
  ["", [homePage, "play"]],
  ["games", [lobbyPage, "play"]],
  ["matches", [matchPage, "play"]],
  ["leaderboard", [leaderboardPage, "leaderboard"]],
  ["player", [playerPage]],
  ["account", [accountPage, "account"]],
]);

const offline = document.getElementById("offline");

function choose(name) {
  const [page, section] = PAGES.get(name) ?? [missingPage];
  for (const link of document.querySelectorAll("[data-section]")) {
    link.ariaCurrent = link.dataset.section === section ? "page" : null;
  }
  return page;
}

on("hello", async (hello) => {
  // These scripts may not understand a hub that has been upgraded.
  if (site.version && site.version !== hello.version) location.reload();
  const before = site.me;
  await learn(hello);
  offline.hidden = true;
  const label = site.me.kind === "guest" ? "Log in" : site.me.name;
  put(document.getElementById("me"), glyph("person"), html("span", {}, label));
  if (before === null) start(choose);
  else if (!isMe(before)) render();
});

on("offline", ({ failures, reason }) => {
  // Most drops heal at the first try, and are not worth a banner.
  offline.hidden = failures < 2;
  offline.textContent = `${reason} Trying again…`;
});

on("agenda", (agenda) => {
  site.agenda = agenda;
  if (site.me) drawAgenda();
});

on("started", ({ id }) => {
  const playingHere = site.agenda.matches.some((match) => matchPath(match.id) === location.pathname);
  if (site.me && !playingHere && !document.hidden) navigate(matchPath(id));
});

on("notice", ({ text }) => toast(text));

on("said", ({ scope, sender, text }) => {
  if (scope !== "lobby" && !document.querySelector(".chat:not([hidden])")) toast(`${sender.name}: ${text}`);
});

addEventListener("navigated", drawAgenda);

addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof Refusal) {
    event.preventDefault();
    toast(event.reason.message);
  }
});

connect();
