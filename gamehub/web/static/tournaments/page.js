// One tournament, live.

import { button, count, html, put } from "../elements.js";
import { get, Refusal } from "../http.js";
import { on } from "../link.js";
import { missingPage } from "../pages/missing.js";
import { card, linkButton, listCard, reconciler, row } from "../parts/layout.js";
import { miniBoard } from "../parts/miniboard.js";
import { plainName } from "../parts/people.js";
import { describeClock } from "../parts/terms.js";
import { describeOptions, dotted, when } from "../parts/wording.js";
import { every } from "../polling.js";
import { site, titleOf } from "../site.js";
import { Controls } from "./controls.js";
import { bracket, crossTable, pairingLine, standingsTable, strengthChart } from "./tables.js";
import { duration, entrants, FORMATS, isUnderWay, statusTag } from "./words.js";

const REFRESH = 1;
const SECONDS_A_SCREEN = 10;
const MOST_BOARDS = 6;
const FIRST_PLACES = 100;
const PROJECTED = { columns: 16, rounds: 3 };

/** Return a function that draws in `element`, but leaves it alone while its data stays the same. */
function part(element, draw) {
  let drawn;
  return (data) => {
    const key = JSON.stringify(data);
    if (key === drawn) return;
    drawn = key;
    const { scrollLeft = 0 } = element.querySelector(".tn-scroll") ?? {};
    const focused = [...element.querySelectorAll("button, [tabindex]")].find((each) => each.matches(":focus"));
    put(element, data && draw(data));
    element.hidden = element.childElementCount === 0;
    element.querySelector(".tn-scroll")?.scrollTo(scrollLeft, 0);
    const same = (each) => each.tagName === focused?.tagName && (each.ariaLabel || each.textContent === focused.textContent);
    [...element.querySelectorAll("button, [tabindex]")].find(same)?.focus({ preventScroll: true });
  };
}

/** Return a function that shows some running matches. A board stays for as long as its match. */
function boards(element, signal) {
  const shown = new Map();
  signal.addEventListener("abort", () => shown.forEach(({ leaving }) => leaving.abort()));
  return (ids) => {
    for (const [id, { board, leaving }] of shown) {
      if (ids.includes(id)) continue;
      leaving.abort();
      board.remove();
      shown.delete(id);
    }
    for (const id of ids.filter((each) => !shown.has(each)).slice(0, MOST_BOARDS - shown.size)) {
      const leaving = new AbortController();
      shown.set(id, { leaving, board: element.appendChild(miniBoard(id, leaving.signal)) });
    }
  };
}

/** Nobody scrolls a projector: show the next screenful of `element`, and after its end the top. */
function turnPage(element) {
  const unseen = element.getBoundingClientRect().bottom - innerHeight;
  scrollTo(0, unseen > 0.03 * innerHeight ? scrollY + Math.min(unseen, 0.8 * innerHeight) : 0);
}

/** Return the cross table or the bracket, if any. A projector cannot scroll sideways. */
function chartOf({ tournament, cross_table: cells, bracket: rounds, round }, projected) {
  if (cells) return projected && cells.length > PROJECTED.columns ? null : { cells, names: tournament.standings.map(({ name }) => name) };
  if (!rounds || !projected) return rounds;
  const toPlay = Math.ceil(Math.log2(tournament.entrants)) - round + 1;
  return rounds.slice(-Math.max(toPlay, PROJECTED.rounds)).slice(0, PROJECTED.rounds);
}

function facts({ tournament: it, last_round: round, decided, matches }) {
  const until = it.ends && isUnderWay(it) && `until ${new Date(it.ends).toLocaleString()}`;
  return dotted(
    titleOf(it.game),
    FORMATS[it.format] ?? "Series",
    describeClock(it.clock),
    describeOptions(it.game, it.options),
    it.openings > 0 && `openings of ${count(it.openings, "move")}`,
    entrants(it.entrants),
    it.rounds && round > 0 && `round ${round} of ${it.rounds}`,
    matches > 0 && `${decided} of ${matches} matches decided`,
    until,
  );
}

function news({ tournament: { status, note, standings, open, format, starts }, delay }) {
  const first = standings.filter(({ rank, wins, draws }) => rank === 1 && wins + draws > 0).map(({ name }) => name);
  const others = first.length > 5 ? [`${first.length} entrants`] : first;
  const winners = `${new Intl.ListFormat("en").format(others)} ${first.length > 1 ? "share first place" : "wins"}.`;
  const text = {
    open: `It begins ${starts ? `at ${new Date(starts).toLocaleString()}` : "when an organiser starts it"}.${open ? " Anybody with an account may join." : ""}`,
    running: format === "ladder" && open && "To join, ask for a match under your name or token.",
    paused: "No match starts, and nobody forfeits, until an organiser resumes it.",
    finished: format !== "series" && (first.length > 0 ? winners : "Nobody wins."),
  }[status];
  return [delay, text, note].filter(Boolean).join(" ") || null;
}

const awaitedLine = ({ name, opponent, left }) =>
  row({
    text: plainName(name),
    note: opponent ? [plainName(opponent), " is ready"] : "The opponent is awaited too",
    actions: html("span", { class: "tn-score" }, left),
  });

export function tournamentPage(page) {
  const { root, subject: id, query, signal, entitle } = page;
  const projected = query.has("projector");
  let choice = { entrant: query.get("entrant") };
  let [overview, me, everybody, asked] = [null, {}, false, 0];
  const controls = new Controls(id, () => load(true));

  const [title, summary, tag] = [html("h1", {}, "Tournament"), html("p", {}), html("span", {})];
  const [bar, notice] = [html("div", { class: "actions" }), html("p", { class: "tn-news", role: "status" })];
  const [places, strengths, chart, rulings] = ["Standings", "Strength", "Results", "Rulings"].map((name) =>
    html("section", { class: "card", "aria-label": name, hidden: "" }),
  );
  const [grid, more] = [html("div", { class: "tn-boards" }), html("p", { class: "empty" })];
  const running = card("Being played", grid, more);
  const awaited = listCard("Awaited", "", awaitedLine);
  awaited.element.classList.toggle("tn-awaited", projected);
  const [picker, list, rest] = [html("div", { class: "tn-picker" }), html("ul", { class: "rows" }), html("p", { class: "empty" })];
  const pairings = html("section", { class: "card tn-pairings", "aria-label": "Pairings" }, picker, list, rest);
  const links = html(
    "div",
    { class: "actions" },
    linkButton(projected ? "Leave the projector's view" : "Projector", `/tournaments/${id}${projected ? "" : "?projector"}`),
    linkButton("Standings as CSV", `/api/tournaments/${id}/standings.csv`, { download: "" }),
  );
  const side = html("div", { class: "stack" }, awaited.element, running, pairings, rulings);
  const tables = html("div", { class: "stack" }, places, strengths, chart);
  const body = html("div", { class: "tn-body", hidden: "" }, tables, side);
  root.classList.add(projected ? "tn-projected" : "tn-page");
  put(root, html("header", { class: "heading" }, html("div", {}, html("div", { class: "tn-title" }, title, tag), summary), bar), notice, body, links);

  async function choose(chosen) {
    choice = chosen;
    await load();
    pairings.scrollIntoView({ block: "nearest" });
  }
  const drawBar = part(bar, (it) => [controls.forEntrant(it), controls.forOrganiser(it, () => overview.tournament)]);
  const drawStrengths = part(strengths, (data) => [html("h2", {}, "Strength"), strengthChart(data)]);
  const drawNews = part(notice, plainName);
  const drawBoards = boards(grid, signal);
  const drawPairings = reconciler(list, ({ pairing, open }) => pairingLine(pairing, open && ((it) => controls.ruling(it))));
  const drawPlaces = part(places, (data) => [
    html("h2", {}, data.started ? "Standings" : "Entrants"),
    data.places.length ? standingsTable(data, (entrant) => choose({ entrant })) : html("p", { class: "empty" }, "Nobody yet."),
    data.cut && button("Show everybody", () => draw((everybody = true))),
    html("small", { class: "tn-rules" }, data.rules),
  ]);
  const drawChart = part(chart, (data) =>
    data.cells ? [html("h2", {}, "Cross table"), crossTable(data)] : [html("h2", {}, "Bracket"), bracket(data)],
  );
  const drawRulings = part(rulings, (all) => [
    html("h2", {}, "Rulings"),
    html("ul", { class: "rows" }, all.toReversed().map(({ time, text }) => row({ text: plainName(text), note: when(time) }))),
  ]);
  const drawPicker = part(picker, ({ entrant, round, last }) => {
    const turn = (label, name, to) =>
      button(label, () => choose({ round: to }), { class: "square", "data-repeats": "", "aria-label": name, disabled: to < 1 || to > last ? "" : null });
    if (entrant) return [html("h2", {}, plainName(entrant), "'s pairings"), button("All", () => choose({}))];
    if (!round) return html("h2", {}, "Latest pairings");
    return [html("h2", {}, `Round ${round}`), turn("‹", "Earlier round", round - 1), turn("›", "Later round", round + 1)];
  });

  function draw() {
    const { tournament: it, columns, rules } = overview;
    const { game, status, format, open, standings } = it;
    const cut = !everybody && standings.length > FIRST_PLACES;
    const listed = standings.filter(({ name }, index) => !cut || index < FIRST_PLACES || name === site.me.name);
    put(title, plainName(it.title));
    put(tag, statusTag(status));
    put(summary, facts(overview));
    const readyAt = site.agenda.tables.find(({ tournament }) => tournament === it.id)?.id;
    const playing = site.agenda.matches.find((match) => match.game === game)?.id;
    drawBar({ game, clock: it.clock, status, format, open, delayed: Boolean(it.delay), readyAt, playing, ...me });
    const rated = listed.filter(({ interval }) => interval);
    drawStrengths(rated.length ? { places: rated, tooClose: overview.too_close } : null);
    drawNews(news(overview));
    drawPlaces({ places: listed, columns, rules, cut, started: status !== "open" });
    drawChart(chartOf(overview, projected));
    if (overview.bracket && tables.firstChild !== chart) tables.prepend(chart);
    drawRulings(it.rulings.length ? it.rulings : null);
    const late = it.awaited.slice(0, FIRST_PLACES).map(({ seconds, ...who }) => ({ ...who, left: duration(seconds) }));
    awaited.update(late, it.awaited.length);
    awaited.element.hidden = late.length === 0;
    const live = site.games.has(game) ? overview.running.map(({ match }) => match) : [];
    drawBoards(live);
    put(more, `and ${live.length - MOST_BOARDS} more`).hidden = live.length <= MOST_BOARDS;
    running.hidden = live.length === 0;
    drawPicker({ entrant: choice.entrant, round: overview.round, last: overview.last_round });
    drawPairings(it.pairings.map((pairing) => ({ pairing, open: site.me.moderator && status !== "cancelled" })));
    put(rest, `and ${overview.more} more`).hidden = overview.more === 0;
    pairings.hidden = overview.matches === 0;
    side.hidden = [...side.children].every((each) => each.hidden || (projected && each === pairings));
    body.hidden = false;
  }

  async function load(changed = false) {
    const turn = ++asked;
    const next = await get(`/data/tournaments/${id}`, choice);
    const mine = (it) => it && [it.status, it.standings.find(({ name }) => name === site.me.name)?.withdrawn].map(String).join();
    if (site.me.kind !== "guest" && (changed || mine(next.tournament) !== mine(overview?.tournament))) {
      me = await get(`/data/tournaments/${id}/me`);
    }
    if (signal.aborted || turn !== asked) return;
    if (!overview) entitle(next.tournament.title);
    overview = next;
    draw();
  }

  on("agenda", () => overview && queueMicrotask(draw), signal);
  if (projected) every(SECONDS_A_SCREEN, () => turnPage(awaited.element.offsetHeight > tables.offsetHeight ? awaited.element : tables), signal);
  const gone = new AbortController();
  every(REFRESH, load, AbortSignal.any([signal, gone.signal])).catch((error) => {
    if (!(error instanceof Refusal && error.message.includes("no such"))) throw error;
    gone.abort();
    missingPage(page, error.message);
  });
}
