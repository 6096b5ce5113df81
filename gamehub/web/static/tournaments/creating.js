// The forms for a new tournament, and for changing its terms before the start.

import { html, put } from "../elements.js";
import { get, post } from "../http.js";
import { dialog } from "../parts/dialogs.js";
import { field, segments } from "../parts/forms.js";
import { optionFields, readOptions } from "../parts/seating.js";
import { clockField } from "../parts/terms.js";
import { navigate } from "../router.js";
import { site } from "../site.js";
import { FORMATS, localTime } from "./words.js";

const ABOUT = {
  "round-robin": "Everybody meets everybody.",
  swiss: "A few rounds, each between those with equal scores.",
  knockout: "Seeded by rating. The loser of a pairing is out.",
  ladder: "Whoever is ready meets a near rival, until it is stopped. Any account may join it on its page.",
};
const ENTRY = [
  ["closed", "Only those"],
  ["open", "Anybody else too"],
];

const select = (name, choices, onchange) =>
  html("select", { name, onchange }, choices.map(([value, text]) => html("option", { value }, text)));

const number = (name, attributes) => ({ name, type: "number", min: 1, ...attributes });

function fieldsOf(format, game, { rounds, duration, options = game.options }) {
  const hours = number("hours", { min: 0, step: "any", value: duration && duration / 3600 });
  return [
    html("small", {}, ABOUT[format]),
    format === "swiss" && field("Rounds", number("rounds", { value: rounds }), "If empty, enough to find a winner."),
    format === "ladder" && field("Hours", hours, "If empty, until you stop it."),
    optionFields({ ...game, options }, format === "ladder" ? null : "players"),
  ];
}

function readTerms(values) {
  const { format, title, entry, clock, games, rounds, wait, hours, openings, seed, at } = values;
  return {
    format,
    title,
    open: entry === "open",
    clock: clock.trim(),
    options: readOptions(values),
    games: Number(games),
    rounds: rounds ? Number(rounds) : null,
    wait: Number(wait),
    duration: hours ? hours * 3600 : null,
    openings: Number(openings),
    ...(seed && { seed: Number(seed) }),
    at: at ? new Date(at).toISOString() : null,
  };
}

const two = (...fields) => html("div", { class: "tn-two" }, fields);

/** `terms` are what the fields begin with. Only a new tournament has `entrants` and a choice of game. */
function termsFields(terms, entrants = null) {
  const particular = html("div", { class: "form" });
  const update = () => put(particular, fieldsOf(formats.value, site.games.get(games.value), terms));
  const offered = entrants ? [...site.games.values()] : [site.games.get(terms.game)];
  const games = select("game", offered.map(({ name, title }) => [name, title]), update);
  const formats = select("format", Object.entries(FORMATS), update);
  formats.value = terms.format;
  update();
  return [
    field("Title", { name: "title", maxlength: 200, autocomplete: "off", value: terms.title }),
    two(field("Game", games), field("Format", formats)),
    particular,
    entrants,
    segments("Who plays", "entry", ENTRY, terms.open ? "open" : "closed"),
    clockField(terms.clock ?? site.games.get(games.value).clock),
    two(
      field("Matches a pairing", number("games", { value: terms.games, required: "" })),
      field("Seconds to turn up", number("wait", { value: terms.wait, step: "any", required: "" }), "Not with a clock in days."),
    ),
    two(
      field("Opening moves", number("openings", { min: 0, value: terms.openings, required: "" }), "Given, and played from both sides."),
      field("Seed", number("seed", { min: 0 }), "The same seed gives the same openings."),
    ),
    field("Starts", { name: "at", type: "datetime-local", value: terms.starts && localTime(terms.starts) }, "If empty, when you start it."),
  ];
}

export async function createTournament() {
  const { groups } = await get("/data/tournaments/groups");
  const entrants = [
    groups.length > 0 && field("Group", select("group", [["", "None"], ...groups.map((name) => [name, name])])),
    groups.length > 0 && segments("Of the group, enter", "enter", [["members", "Its members"], ["bots", "Its hosted bots"]], "members"),
    field("Entrants", { name: "players", autocomplete: "off" }, "Accounts or bots, with commas between."),
  ];
  async function submit(values) {
    const players = values.players.split(",").map((name) => name.trim()).filter(Boolean);
    const who = { group: values.group || null, hosted: values.enter === "bots", players };
    const { id } = await post("/data/tournaments", { ...readTerms(values), game: values.game, ...who });
    navigate(`/tournaments/${id}`);
  }
  const fields = termsFields({ format: "round-robin", games: 2, wait: 120, openings: 0 }, entrants);
  dialog({ title: "New tournament", fields, verb: "Create", submit });
}

export function editTournament(tournament, saved) {
  async function submit(values) {
    await post(`/data/tournaments/${tournament.id}/edit`, readTerms(values));
    await saved();
  }
  dialog({ title: "Edit the terms", fields: termsFields(tournament), verb: "Save", submit });
}
