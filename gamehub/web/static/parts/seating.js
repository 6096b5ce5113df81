// The ways of getting into a match.

import { isByDay } from "../days/news.js";
import { html, put } from "../elements.js";
import { Refusal } from "../http.js";
import { ask } from "../link.js";
import { recall, remember } from "../preferences.js";
import { loginPath, matchPath, navigate } from "../router.js";
import { site } from "../site.js";
import { dialog, toast } from "./dialogs.js";
import { field, segments } from "./forms.js";
import { ratedField, readTerms, termsFields } from "./terms.js";

const levelOf = (bot) => bot.replace("House", "");

export function chosenBot(bots) {
  return [recall("bot"), "HouseMedium"].find((bot) => bots.includes(bot)) ?? bots[0];
}

export function levelPicker(bots) {
  const choices = bots.map((bot) => [bot, levelOf(bot)]);
  return segments("Difficulty", "level", choices, chosenBot(bots), ({ target }) =>
    remember("bot", target.value),
  );
}

const stakes = () => recall("stakes") ?? "rated";

/** Only a casual match against the computer has hints and take-backs. A guest has no other kind. */
export function stakesPicker() {
  return site.me.kind !== "guest" && ratedField(stakes(), ({ target }) => remember("stakes", target.value));
}

/** A table by the day has commands of its own. */
const commandFor = (command, { clock }) => (isByDay(clock) ? `day${command}` : command);

/** Send a command about a table that the hub has described. */
export const atTable = (command, table, more) => ask(commandFor(command, table), { game: table.game, table: table.id, ...more });

/** Send a command that seats the visitor on some terms, and go to that table or match. */
export async function sit(command, terms, fields = terms) {
  if (site.me.kind === "guest" && (site.required || isByDay(terms.clock))) {
    toast(site.required ? "Only accounts may play on this server." : "A match by the day needs an account.");
    navigate(loginPath());
    return;
  }
  const path = matchPath(await ask(commandFor(command, terms), fields));
  if (path !== location.pathname) navigate(path);
}

export const playComputer = (game) =>
  sit("open", { game: game.name, bot: chosenBot(game.bots), rated: stakes() === "rated" });

/** Wait for one's next match in a tournament; or if there will be none, go to its standings. */
export async function getReady(game, tournament) {
  const id = await ask("ready", { game, tournament });
  if (id === null) toast("That tournament has no more matches for you.");
  navigate(id === null ? `/tournaments/${tournament}` : matchPath(id));
}

export async function resume({ id, game }) {
  await ask("resume", { game, match: id });
  navigate(matchPath(id));
}

export function join({ id, game, clock, locked, key }) {
  const submit = (values) => sit("join", { game, clock, table: id, ...values });
  if (!locked) return submit({ password: key ?? "" });
  const fields = field("The table's password", { name: "password", autocomplete: "off", maxlength: 64 });
  return dialog({ title: "Join the table", fields, verb: "Join", submit });
}

const OPTION = "option:";

/** A game's own fields; or else, for a plugged-in game, each of its options as JSON. */
export function optionFields({ board, options, builtIn }, except) {
  const choice = ({ key, label, values }) => {
    const choices = values.map((value) => [JSON.stringify(value), String(value)]);
    return key !== except && segments(label, OPTION + key, choices, JSON.stringify(options[key]));
  };
  const typed = ([key, value]) =>
    field(key, { name: OPTION + key, value: JSON.stringify(value), required: "" });
  return builtIn ? board.optionFields.map(choice) : Object.entries(options).map(typed);
}

export function readOptions(values) {
  const chosen = Object.entries(values).filter(([name]) => name.startsWith(OPTION));
  try {
    return Object.fromEntries(chosen.map(([name, text]) => [name.slice(OPTION.length), JSON.parse(text)]));
  } catch {
    throw new Refusal('Write each option as JSON, such as 3, true or "text".');
  }
}

export function openTable(game) {
  const hint = "With a password, only those whom you tell it can sit down.";
  const password = field(
    "Password (optional)",
    { name: "password", autocomplete: "off", maxlength: 64 },
    hint,
  );
  dialog({
    title: `Open a table for ${game.title}`,
    fields: [termsFields(game), optionFields(game), password],
    verb: "Open the table",
    submit(values) {
      if (values.password && isByDay(values.clock)) throw new Refusal('A table by the day has no password. "Play a friend" makes a private one.');
      return sit("open", { game: game.name, options: readOptions(values), password: values.password, ...readTerms(values) });
    },
  });
}

const lastGame = () => site.games.get(recall("game")) ?? site.games.values().next().value;

/** The choice of a game, and the fields for the options of whichever is chosen. */
function gameFields(first) {
  const option = ({ name, title }) => html("option", { value: name, selected: name === first.name ? "" : null }, title);
  const onchange = ({ target }) => put(options, optionFields(site.games.get(target.value)));
  const options = html("div", { class: "form" }, optionFields(first));
  return [field("Game", html("select", { name: "game", onchange }, [...site.games.values()].map(option))), options];
}

/** Open a table that only its link leads to. */
export function playFriend(first = lastGame()) {
  const [games, options] = gameFields(first);
  dialog({
    title: "Play a friend",
    fields: [games, termsFields(first, "random"), options],
    verb: "Make the link",
    submit: (values) =>
      sit("open", { game: values.game, options: readOptions(values), private: true, ...readTerms(values) }),
  });
}

export function challenge(game, opponent) {
  const note =
    game.adjournable && html("p", { class: "muted" }, "If you two have an unfinished match, it goes on.");
  dialog({
    title: `Challenge ${opponent.name}`,
    // A challenge is always for two.
    fields: [termsFields(game), optionFields(game, "players"), note],
    verb: "Send the challenge",
    submit(values) {
      const terms = { game: game.name, options: readOptions(values), ...readTerms(values) };
      return isByDay(terms.clock) ? sit("open", { ...terms, against: opponent.name }) : ask("challenge", { ...terms, player: opponent.id });
    },
  });
}

/** Challenge an account, who need not be here, or a bot; or with no name, open a table. */
export function playByDay(first = lastGame(), name = "") {
  if (site.me.kind === "guest") return void sit("open", { clock: "3d/move" });
  const names = html("datalist", { id: "opponents" }, first.bots.map((value) => html("option", { value })));
  const opponent = { name: "against", value: name, list: "opponents", autocomplete: "off", autocapitalize: "none", maxlength: 64 };
  const [games, options] = gameFields(first);
  dialog({
    title: "Play by the day",
    fields: [games, field("Opponent", opponent, "An account or a bot. Leave it empty for a table that anybody may join."), names, termsFields({ clock: "3d/move" }, "random", true), options],
    verb: "Send",
    submit(values) {
      if (!isByDay(values.clock)) throw new Refusal("A clock in days is written as 3d/move or 7d+1d.");
      return sit("open", { game: values.game, options: readOptions(values), against: values.against.trim() || null, ...readTerms(values) });
    },
  });
}
