// Starts the site, and keeps what surrounds every page: the header, the banners and the toasts.

import { awaiting, challenges, loadDays } from "./days/news.js";
import { button, html, put } from "./elements.js";
import { post, Refusal } from "./http.js";
import { connect, on } from "./link.js";
import { notifyOf } from "./notifications.js";
import { accountPage } from "./pages/account.js";
import { assignmentsPage } from "./pages/assignments.js";
import { botsPage } from "./pages/bots.js";
import { groupPage } from "./pages/group.js";
import { homePage } from "./pages/home.js";
import { leaderboardPage } from "./pages/leaderboard.js";
import { learnPage } from "./pages/learn.js";
import { lobbyPage } from "./pages/lobby.js";
import { mailPage } from "./pages/mail.js";
import { matchPage } from "./pages/match.js";
import { missingPage } from "./pages/missing.js";
import { moderationPage } from "./pages/moderation.js";
import { playerPage } from "./pages/player.js";
import { tournamentsPage } from "./pages/tournaments.js";
import { drawAgenda, noteEnd } from "./parts/agenda.js";
import { Clock } from "./parts/clock.js";
import { toast } from "./parts/dialogs.js";
import { glyph } from "./parts/glyphs.js";
import { loginPath, matchPath, navigate, render, start } from "./router.js";
import { isMe, learn, site } from "./site.js";
import { sound } from "./sounds.js";

const PAGES = new Map([
  ["", [homePage, "play"]],
  ["games", [lobbyPage, "play"]],
  ["learn", [learnPage, "play"]],
  ["matches", [matchPage, "play"]],
  ["bots", [botsPage, "bots"]],
  ["assignments", [assignmentsPage, "bots"]],
  ["tournaments", [tournamentsPage, "tournaments"]],
  ["leaderboard", [leaderboardPage, "leaderboard"]],
  ["groups", [groupPage, "leaderboard"]],
  ["player", [playerPage]],
  ["account", [accountPage, "account"]],
  ["mail", [mailPage, "account"]],
  ["moderation", [moderationPage, "account"]],
]);

const offline = document.getElementById("offline");
/** Most drops heal at the first try, and are not worth a banner. */
const UNNOTICED = 1200;
let offlineTimer = null;

function sayOffline(...words) {
  clearTimeout(offlineTimer);
  offlineTimer = null;
  put(offline, words).hidden = words.length === 0;
}

function choose(name) {
  const [page, section] = PAGES.get(name) ?? [missingPage];
  for (const link of document.querySelectorAll("[data-section]")) {
    link.ariaCurrent = link.dataset.section === section ? "page" : null;
  }
  return page;
}

/** When the link was first found to be silent or down. */
let lostAt = null;

on("hello", async (hello) => {
  // These scripts may not understand a hub that has been upgraded.
  if (site.version && site.version !== hello.version) location.reload();
  lostAt = null;
  const before = site.me;
  await learn(hello);
  const label = site.me.kind === "guest" ? "Log in" : site.me.name;
  put(document.getElementById("me"), glyph("person"), html("span", {}, label));
  if (before && !isMe(before)) site.days = { matches: [], tables: [] };
  if (before === null) start(choose);
  else if (!isMe(before)) render();
  loadDays();
});

on("turns", () => {
  const waiting = awaiting().length + challenges().length;
  const badge = put(document.getElementById("waiting"), waiting);
  badge.hidden = waiting === 0;
  badge.parentElement.ariaLabel = waiting ? `gamehub ${waiting} waiting for you` : "gamehub";
  drawAgenda();
  notifyOf(site.agenda);
});

const grace = new Clock("Time left to come back", new AbortController().signal, () => {});

/** Say what a lost link will cost, and how soon. */
function stakes() {
  const { matches } = site.agenda;
  if (matches.length === 0) return null;
  grace.wind(site.grace, { since: lostAt });
  const cost = matches.some(({ lostByLeaving }) => lostByLeaving) ? "you may lose your match" : "your match is put on hold";
  return html("span", {}, "Unless you are back in ", grace.element, `, ${cost}.`);
}

/** Somebody who is kept out must not lock a shared computer. */
const logOut = () => site.me?.kind !== "guest" && button("Log out", () => post("/session/logout").then(() => location.assign("/")));

on("offline", ({ failures, reason, forbidden }) => {
  lostAt ??= performance.now();
  const say = () => (forbidden ? sayOffline(reason, logOut()) : sayOffline(`${reason} Trying again…`, stakes()));
  if (failures > 1 || !offline.hidden || forbidden) say();
  else offlineTimer ??= setTimeout(say, UNNOTICED);
});
on("silent", (silent) => {
  lostAt = silent ? (lostAt ?? performance.now()) : null;
  if (!silent) return sayOffline();
  sayOffline("The server is not answering…", stakes());
});
on("banned", ({ text }) => sayOffline(text, button("Try again", () => location.reload()), logOut()));
on("ended", ({ id }) => site.me && noteEnd(id));

on("agenda", (agenda) => {
  // During another match the banner may be off the screen.
  for (const { tournament, title } of agenda.calls) {
    const isNew = !site.agenda.calls.some((call) => call.tournament === tournament);
    if (isNew && document.querySelector(".arena")) toast(`Your match in ${title} is ready.`);
  }
  site.agenda = agenda;
  if (site.me) drawAgenda();
  notifyOf(agenda);
});

on("started", ({ id }) => {
  const playingHere = site.agenda.matches.some((match) => matchPath(match.id) === location.pathname);
  // A tournament's match has another id than the table at which one waited for it.
  const waitingHere = site.agenda.tables.some((table) => matchPath(table.id) === location.pathname);
  sound("start");
  if (site.me && !playingHere && (waitingHere || !document.hidden)) navigate(matchPath(id));
});

on("notice", ({ text }) => toast(text));

on("said", ({ scope, sender, text }) => {
  if (scope !== "lobby" && !isMe(sender) && !document.querySelector(".chat:not([hidden])")) toast(`${sender.name}: ${text}`);
});

addEventListener("navigated", () => {
  drawAgenda();
  document.getElementById("me").href = site.me.kind === "guest" ? loginPath() : "/account";
});

// Following the link itself would draw the page anew.
document.querySelector(".skip").addEventListener("click", (event) => {
  event.preventDefault();
  (document.querySelector(".board [tabindex='0']") ?? document.getElementById("main")).focus();
});

// The second half of a double click would do a thing twice, or press whatever has come in the button's place.
addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("button") && !event.target.closest(".stepper, .bd, [data-repeats]")) {
    event.preventDefault();
    event.stopPropagation();
  }
}, { capture: true });

addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof Refusal) {
    event.preventDefault();
    toast(event.reason.message);
  }
});

connect();
