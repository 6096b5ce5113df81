// The ways of getting into a match.

import { html } from "../elements.js";
import { Refusal } from "../http.js";
import { ask } from "../link.js";
import { recall, remember } from "../preferences.js";
import { matchPath, navigate } from "../router.js";
import { dialog } from "./dialogs.js";
import { field, segments } from "./forms.js";

const levelOf = (bot) => bot.replace("House", "");

export function chosenBot(bots) {
  return bots.find((bot) => bot === recall("bot")) ?? bots[Math.floor(bots.length / 2)];
}

export function levelPicker(bots) {
  const choices = bots.map((bot) => [bot, levelOf(bot)]);
  return segments("Difficulty", "level", choices, chosenBot(bots), ({ target }) =>
    remember("bot", target.value),
  );
}

/** Send a command that seats the visitor, and go to that table or match. */
export async function sit(command, fields) {
  navigate(matchPath(await ask(command, fields)));
}

export const playComputer = (game) => sit("open", { game: game.name, bot: chosenBot(game.bots) });

export async function resume({ id, game }) {
  await ask("resume", { game, match: id });
  navigate(matchPath(id));
}

export function join({ id, game, locked }) {
  const submit = (values) => sit("join", { game, table: id, ...values });
  if (!locked) return submit({});
  const fields = field("The table's password", { name: "password", autocomplete: "off", maxlength: 64 });
  return dialog({ title: "Join the table", fields, verb: "Join", submit });
}

const OPTION = "option:";

/** A game's own fields; or else, for a plugged-in game, each of its options as JSON. */
function optionFields({ board, options, builtIn }, except) {
  const choice = ({ key, label, values }) => {
    const choices = values.map((value) => [JSON.stringify(value), String(value)]);
    return key !== except && segments(label, OPTION + key, choices, JSON.stringify(options[key]));
  };
  const typed = ([key, value]) =>
    field(key, { name: OPTION + key, value: JSON.stringify(value), required: "" });
  return builtIn ? board.optionFields.map(choice) : Object.entries(options).map(typed);
}

function readOptions(values) {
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
    fields: [optionFields(game), password],
    verb: "Open the table",
    submit: (values) =>
      sit("open", { game: game.name, options: readOptions(values), password: values.password }),
  });
}

export function challenge(game, opponent) {
  const order = segments(
    "First to move",
    "first",
    [
      ["me", "You"],
      ["them", "Your opponent"],
    ],
    "me",
  );
  const note =
    game.adjournable && html("p", { class: "muted" }, "If you two have an unfinished match, it goes on.");
  dialog({
    title: `Challenge ${opponent.name}`,
    // A challenge is always for two.
    fields: [order, optionFields(game, "players"), note],
    verb: "Send the challenge",
    submit: (values) =>
      ask("challenge", {
        game: game.name,
        player: opponent.id,
        options: readOptions(values),
        first: values.first === "me",
      }),
  });
}
