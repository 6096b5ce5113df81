// The front page's lists of one's matches by the day, and the holiday that stops their clocks.

import { button, count, html } from "../elements.js";
import { post } from "../http.js";
import { on } from "../link.js";
import { blockButton } from "../parts/blocking.js";
import { dialog } from "../parts/dialogs.js";
import { roughly } from "../parts/endings.js";
import { field } from "../parts/forms.js";
import { card, linkButton, listCard, reconciler, row } from "../parts/layout.js";
import { joined, plainName } from "../parts/people.js";
import { atTable, sit } from "../parts/seating.js";
import { describeTerms } from "../parts/terms.js";
import { dotted, localDate } from "../parts/wording.js";
import { matchPath } from "../router.js";
import { site, titleOf } from "../site.js";
import { awaiting } from "./news.js";

const URGENT = 6 * 3600;

const against = (others) => others.length > 0 && [" against ", joined(others.map(plainName), ", ")];

function timeLeft(deadline) {
  const seconds = (new Date(deadline) - Date.now()) / 1000;
  const attributes = { datetime: deadline, title: localDate(deadline), class: seconds < URGENT ? "trouble" : null };
  return html("time", attributes, `${roughly(seconds)} left`);
}

function smallBoard({ id, game, others, league, seat, position, deadline }, signal) {
  const surface = html("div", { class: "mini-surface", inert: "" });
  const board = site.games.get(game).board.create(surface, { play() {}, query() {} });
  board.update({ position, choices: null, seat, advice: null });
  signal.addEventListener("abort", () => board.destroy());
  const caption = html("span", { class: "mini-caption" }, titleOf(game), against(others));
  return html("a", { class: "mini", href: matchPath(id) }, surface, caption, html("small", {}, dotted(league, timeLeft(deadline))));
}

const matchLine = ({ id, game, others, league, myTurn, deadline }) =>
  row({
    picture: site.games.get(game).board.icon(),
    text: [titleOf(game), against(others)],
    note: dotted(league, myTurn ? "Your turn" : "Their turn", timeLeft(deadline)),
    actions: linkButton(myTurn ? "Move" : "View", matchPath(id)),
  });

function tableLine(table) {
  const { game, host, guest, invited, id } = table;
  const withdraw = (label) => button(label, () => atTable("withdraw", table));
  const accept = button("Accept", () => sit("join", table, { table: id }), { class: "primary" });
  const waiting = guest ? ["You have challenged ", plainName(guest), ` to ${titleOf(game)}`] : `You wait at a ${titleOf(game)} table`;
  return row({
    picture: site.games.get(game).board.icon(),
    text: invited ? [plainName(host), ` challenges you to ${titleOf(game)}`] : waiting,
    note: dotted(describeTerms(table)),
    actions: invited ? [blockButton(host), withdraw("Decline"), accept] : [withdraw("Withdraw"), linkButton("View", matchPath(id))],
  });
}

function holidayBar({ until, days_left: left }) {
  const take = (days) => post("/data/days/holiday", { days: Number(days) });
  if (until) return [html("small", {}, `On holiday: your clocks stand still until ${localDate(until)}.`), button("End the holiday", () => take(0))];
  const days = { name: "days", type: "number", min: 0.1, max: left, step: "any", value: Math.min(7, left), required: "" };
  const hint = `Your clocks stand still in all your matches by the day. You have ${count(left, "day")} left this year, and get back what you do not use.`;
  const ask = () => dialog({ title: "Take a holiday", fields: field("Days", days, hint), verb: "Stop my clocks", submit: (values) => take(values.days) });
  return left >= 0.1 && button("Take a holiday", ask);
}

export function dayOverview(signal) {
  const [boards, holiday] = [html("div", { class: "day-boards" }), html("div", { class: "actions" })];
  const drawBoards = reconciler(boards, (match) => smallBoard(match, signal));
  const drawHoliday = reconciler(holiday, (it) => html("div", { class: "actions" }, holidayBar(it)));
  const mine = card("Your turn", boards);
  const rest = listCard("Your matches by the day", "", (item) => (item.seats ? tableLine(item) : matchLine(item)));
  rest.element.append(holiday);

  function draw() {
    const { matches, tables } = site.days;
    const shown = awaiting().filter(({ position }) => position);
    drawBoards(shown);
    rest.update([...tables, ...matches.filter(({ position }) => !position)]);
    drawHoliday(site.days.holiday ? [site.days.holiday] : []);
    mine.hidden = shown.length === 0;
    rest.element.hidden = matches.length + tables.length === 0 && !site.days.holiday?.until;
  }

  on("turns", draw, signal);
  draw();
  return [mine, rest.element];
}
