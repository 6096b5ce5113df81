// The form for a new tournament.

import { html, put } from "../elements.js";
import { get, post } from "../http.js";
import { dialog } from "../parts/dialogs.js";
import { field, segments } from "../parts/forms.js";
import { optionFields, readOptions } from "../parts/seating.js";
import { clockField } from "../parts/terms.js";
import { navigate } from "../router.js";
import { site } from "../site.js";
import { FORMATS } from "./words.js";

const ABOUT = {
  "round-robin": "Everybody meets everybody.",
  swiss: "A few rounds, each between those with equal scores.",
  knockout: "Seeded by rating. The loser of a pairing is out.",
  ladder: "Whoever is ready meets a near rival, until it is stopped.",
};
const ENTRY = [
  ["closed", "Only those"],
  ["open", "Anybody else too"],
];

const select = (name, choices, onchange) =>
  html("select", { name, onchange }, choices.map(([value, text]) => html("option", { value }, text)));

const number = (name, attributes) => ({ name, type: "number", min: 1, ...attributes });

function fieldsOf(format, game) {
  return [
    html("small", {}, ABOUT[format]),
    format === "swiss" && field("Rounds", number("rounds"), "If empty, enough to find a winner."),
    format === "ladder" && field("Hours", number("hours", { min: 0, step: "any" }), "If empty, until you stop it."),
    optionFields(game, format === "ladder" ? null : "players"),
  ];
}

async function submit(values) {
  const { game, format, title, group, players, entry, clock, games, rounds, wait, hours } = values;
  const { id } = await post("/data/tournaments", {
    game,
    format,
    title,
    group: group || null,
    players: players.split(",").map((name) => name.trim()).filter(Boolean),
    open: entry === "open",
    clock: clock.trim(),
    options: readOptions(values),
    games: Number(games),
    rounds: rounds ? Number(rounds) : null,
    wait: Number(wait),
    duration: hours ? hours * 3600 : null,
  });
  navigate(`/tournaments/${id}`);
}

export async function createTournament() {
  const { groups } = await get("/data/tournaments/groups");
  const particular = html("div", { class: "form" });
  const update = () => put(particular, fieldsOf(formats.value, site.games.get(games.value)));
  const games = select("game", [...site.games.values()].map(({ name, title }) => [name, title]), update);
  const formats = select("format", Object.entries(FORMATS), update);
  update();
  dialog({
    title: "New tournament",
    fields: [
      field("Title", { name: "title", maxlength: 200, autocomplete: "off" }),
      html("div", { class: "tn-two" }, field("Game", games), field("Format", formats)),
      particular,
      groups.length > 0 && field("Group", select("group", [["", "None"], ...groups.map((name) => [name, name])])),
      field("Entrants", { name: "players", autocomplete: "off" }, "Accounts or house bots, with commas between."),
      segments("Who plays", "entry", ENTRY, "closed"),
      clockField(site.games.get(games.value).clock),
      html(
        "div",
        { class: "tn-two" },
        field("Matches a pairing", number("games", { value: 2, required: "" })),
        field("Seconds to turn up", number("wait", { value: 120, required: "" })),
      ),
    ],
    verb: "Create",
    submit,
  });
}
