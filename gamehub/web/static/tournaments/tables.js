// The standings, the cross table, the bracket and the pairings.

import { button, html, svg } from "../elements.js";
import { row } from "../parts/layout.js";
import { joined, plainName } from "../parts/people.js";
import { DEPARTURES, dotted } from "../parts/wording.js";
import { matchPath } from "../router.js";
import { site } from "../site.js";
import { figure } from "./words.js";

const COUNTS = { wins: "Won", draws: "Drawn", losses: "Lost" };
const SHORT = { head_to_head: "H2H", sonneborn_berger: "SB", buchholz: "Buch." };
const MOST_MARKS = 4;
const FINALS = ["Final", "Semi-finals", "Quarter-finals"];
const WITHDRAWALS = { absent: "absent", left: "left", organiser: "withdrawn", disqualified: "disqualified" };

/** A keyboard has to be able to reach what scrolls. */
const scrolling = (label, content) =>
  html("div", { class: "tn-scroll", tabindex: 0, role: "group", "aria-label": label }, content);

const table = (className, heads, rows) =>
  html("table", { class: className }, html("thead", {}, html("tr", {}, heads)), html("tbody", {}, rows));

const cell = (content, className = null) => html("td", { class: className }, content);
const head = (content, className = null) => html("th", { class: className, scope: "col" }, content);

/** On a phone the names need the room. */
const tiebreakHead = ([key, title]) =>
  head([html("span", { class: "tn-wide" }, title), html("abbr", { class: "tn-narrow", title }, SHORT[key] ?? title)]);

/** `choose(name)` is called when somebody wants to see an entrant's pairings. */
export function standingsTable({ places, columns, started }, choose) {
  const line = (place) => {
    const notes = dotted(
      WITHDRAWALS[place.withdrawn],
      place.losses_on_time > 0 && `${place.losses_on_time} lost on time`,
      place.losses_by_crash > 0 && `${place.losses_by_crash} lost by a crash`,
      place.losses_by_ruling > 0 && place.rank && `${place.losses_by_ruling} lost by a ruling`,
      place.forfeits > 0 && `${place.forfeits} forfeited`,
      place.byes > 0 && "had a bye",
    );
    const name = button(plainName(place.name), () => choose(place.name), { class: "tn-name" });
    const marks = [place.name === site.me.name && "mine", place.withdrawn && "tn-out"];
    return html(
      "tr",
      { class: marks.filter(Boolean).join(" ") },
      cell(started && String(place.rank ?? "–")),
      html("th", { scope: "row" }, name, notes.length > 0 && html("small", {}, notes)),
      started && [
        cell(html("b", {}, figure(place.points))),
        Object.keys(COUNTS).map((key) => cell(String(place[key]), "tn-wide")),
        place.tiebreaks.map((value) => cell(figure(value), "tn-tiebreak")),
      ],
    );
  };
  const figures = started && [
    head("Points"),
    Object.values(COUNTS).map((title) => head(title, "tn-wide")),
    columns.map(tiebreakHead),
  ];
  return table("tn-standings", [head("#"), head("Entrant"), figures], places.map(line));
}

/** Each entrant's strength as a dot on its interval, the strongest first. */
export function strengthChart({ places, tooClose }) {
  const reach = Math.max(...places.flatMap(({ interval }) => interval.map(Math.abs)));
  const share = (value) => `${50 + (50 * value) / reach}%`;
  const signed = (value) => (Math.round(value) > 0 ? "+" : "") + String(Math.round(value)).replace("-", "−");
  const line = ({ name, strength, interval: [low, high], ranks: [best, worst] }) => {
    const picture = svg(
      "svg",
      { role: "img", "aria-label": `${signed(low)} to ${signed(high)}` },
      svg("line", { class: "tn-mean", x1: "50%", x2: "50%", y1: 0, y2: "100%" }),
      svg("line", { class: "tn-interval", x1: share(low), x2: share(high), y1: "50%", y2: "50%" }),
      svg("circle", { cx: share(strength), cy: "50%", r: 5 }),
    );
    return html(
      "tr",
      { class: name === site.me.name ? "mine" : null },
      html("th", { scope: "row" }, plainName(name)),
      cell([html("b", {}, signed(strength)), html("small", {}, ` ±${Math.round((high - low) / 2)}`)]),
      cell(picture),
      cell(best === worst ? String(best) : `${best}–${worst}`),
    );
  };
  const heads = ["Entrant", "Elo", "95% interval", "Ranks"].map((title) => head(title));
  return [
    tooClose && html("p", { class: "tn-close" }, plainName(tooClose)),
    table("tn-strengths", heads, places.toSorted((a, b) => b.strength - a.strength).map(line)),
    html("small", { class: "tn-rules" }, "From the matches that were played, in whatever order. The mean is 0. The ranks are the best and the worst that the results allow."),
  ];
}

function outcomeOf(marks) {
  const lead = marks.replace(/[^1+]/g, "").length - marks.replace(/[^0-]/g, "").length;
  if (!marks) return null;
  return ["tn-behind", "tn-level", "tn-ahead"][Math.sign(lead) + 1];
}

function abridged(marks) {
  const points = [...marks].reduce((sum, mark) => sum + ({ 1: 1, "+": 1, "½": 0.5 }[mark] ?? 0), 0);
  return marks.length > MOST_MARKS ? `${figure(points)}/${marks.length}` : marks.replaceAll("-", "−");
}

export function crossTable({ names, cells }) {
  const line = (name, y) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, html("span", { class: "muted" }, `${y + 1} `), plainName(name)),
      cells[y].map((marks, x) => cell(abridged(marks), x === y ? "tn-self" : outcomeOf(marks))),
    );
  const heads = names.map((name, x) => html("th", { scope: "col", title: name }, String(x + 1)));
  return [
    scrolling("Cross table", table("tn-cross", [cell(null), heads], names.map(line))),
    html("small", {}, "One mark a match: 1 won, ½ drawn, 0 lost; + and − are forfeits. Many are summed, as points/matches."),
  ];
}

export function bracket(rounds) {
  const side = (entrant, decided) =>
    entrant
      ? html(
          "div",
          { class: entrant.through ? "tn-through" : decided ? "tn-out" : null },
          html("small", {}, String(entrant.seed)),
          plainName(entrant.name),
          entrant.points !== null && html("b", {}, figure(entrant.points)),
        )
      : html("div", { class: "muted" }, html("small", {}), decided ? "bye" : "…");
  const tie = (sides) => {
    const decided = sides.some((each) => each?.through);
    return html("li", {}, html("div", { class: "tn-tie" }, sides.map((each) => side(each, decided))));
  };
  const column = (ties) => {
    const title = FINALS[Math.log2(ties.length)] ?? `Last ${2 * ties.length}`;
    return html("div", {}, html("h3", {}, title), html("ol", {}, ties.map(tie)));
  };
  return scrolling("Bracket", html("div", { class: "tn-bracket" }, rounds.map(column)));
}

function eventList(events) {
  const line = ({ time, text, match }) =>
    html(
      "li",
      {},
      html("time", { datetime: time, title: new Date(time).toString() }, new Date(time).toLocaleTimeString()),
      " ",
      match ? html("a", { href: matchPath(match) }, plainName(text)) : plainName(text),
    );
  return html("details", { class: "tn-events" }, html("summary", {}, "What happened"), html("ol", {}, events.map(line)));
}

/** With `rule`, the line has a button that calls it. */
export function pairingLine(pairing, rule) {
  const { number, round, players, match, status, result, events } = pairing;
  const name = (each) => (each === result?.winner ? html("b", {}, plainName(each)) : plainName(each));
  const score = result ? result.points.map(figure).join("–") : { playing: "Watch", pending: "" }[status];
  const how = {
    forfeit: "forfeit, unrated",
    ruled: ["ruled: ", plainName(result?.reason)],
    bye: "bye",
    played: DEPARTURES[result?.reason] && `the loser ${DEPARTURES[result.reason]}`,
  }[status];
  const line = row({
    text: joined(players.map(name), " v "),
    note: dotted(`Round ${round}`, `pairing ${number}`, how && html("span", {}, how)),
    actions: [
      html(match ? "a" : "span", { class: "tn-score", href: match && matchPath(match) }, score),
      rule && status !== "bye" && button("Rule…", () => rule(pairing), { class: "quiet" }),
    ],
  });
  if (events.length > 0) line.append(eventList(events));
  return line;
}
