// The list of one's assignments, or with an id one of them.

import { assignmentPage } from "../courses/assignment.js";
import { importClass } from "../courses/lists.js";
import { button, html, put } from "../elements.js";
import { get, post } from "../http.js";
import { dialog } from "../parts/dialogs.js";
import { field } from "../parts/forms.js";
import { card, linkButton, listCard, row } from "../parts/layout.js";
import { plainName } from "../parts/people.js";
import { dotted, localDate } from "../parts/wording.js";
import { navigate, render } from "../router.js";
import { site, titleOf } from "../site.js";
import { groupPath } from "./group.js";
import { forAccounts } from "./private.js";

const YARDSTICKS = [["HouseEasy", 90, 50], ["HouseMedium", 50, 30], ["", 50, 0]];

const select = (name, choices) => html("select", { name }, choices.map(([value, text]) => html("option", { value }, text)));
const number = (name, value, max) => ({ name, value, max, min: 0, step: "any", type: "number", required: "" });

function create(groups) {
  const yardstick = ([bot, share, points], n) =>
    html(
      "div",
      { class: "yardstick" },
      field(`Yardstick ${n + 1}`, { name: `bot${n}`, value: bot, autocomplete: "off" }),
      field("Score, %", number(`share${n}`, share, 100)),
      field("Points", number(`points${n}`, points)),
    );
  async function submit({ game, group, title, due, clock, games, rank, ...rest }) {
    const beat = YARDSTICKS.map((_, n) => rest[`bot${n}`].trim() && `${rest[`bot${n}`]}:${rest[`share${n}`] / 100}:${rest[`points${n}`]}`);
    const terms = { game, group, title, clock, due: new Date(due).toISOString(), games: Number(games), rank: Number(rank) };
    navigate(`/assignments/${(await post("/data/assignments", { ...terms, beat: beat.filter(Boolean) })).id}`);
  }
  const fields = [
    field("Title", { name: "title", maxlength: 200, autocomplete: "off" }),
    html("div", { class: "tn-two" }, field("Game", select("game", [...site.games.values()].map(({ name, title }) => [name, title]))), field("Group", select("group", groups.map((name) => [name, name])))),
    field("Due", { name: "due", type: "datetime-local", required: "" }),
    YARDSTICKS.map(yardstick),
    html("small", {}, "A yardstick is a house bot, an engine, or a hosted bot such as your own."),
    field("Most points by rank", number("rank", 20)),
    html("div", { class: "tn-two" }, field("Clock", { name: "clock", value: "1s/move", required: "" }), field("Matches a pairing", { ...number("games", 10, 40), step: 1, min: 1 })),
  ];
  dialog({ title: "New assignment", fields, verb: "Create", submit });
}

async function listing({ root }) {
  const { assignments, groups } = await get("/data/assignments");
  const list = listCard("Assignments", "There is none for you.", ({ id, game, title, group, due }) =>
    row({
      picture: site.games.get(game)?.board.icon(),
      text: html("a", { class: "person", href: `/assignments/${id}` }, plainName(title)),
      note: dotted(titleOf(game), plainName(group), `due ${localDate(due)}`),
    }),
  );
  const actions = site.me.moderator && [
    button("Import a class", () => importClass(render)),
    groups.length > 0 && button("New assignment", () => create(groups), { class: "primary" }),
  ];
  list.update(assignments);
  root.classList.add("medium");
  put(
    root,
    html("header", { class: "heading" }, html("div", {}, html("h1", {}, "Your course")), html("div", { class: "actions" }, actions)),
    list.element,
    groups.length > 0 && card("Groups", html("div", { class: "actions spaced" }, groups.map((name) => linkButton(plainName(name), groupPath(name))))),
  );
}

export const assignmentsPage = forAccounts("Assignments", "See what is due, and your mark.", (page) =>
  (page.subject ? assignmentPage : listing)(page),
);
