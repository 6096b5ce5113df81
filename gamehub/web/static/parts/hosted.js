// Hosted bots on other pages than their own: in a lobby, and beside a match.

import { isByDay } from "../days/news.js";
import { button, html, put } from "../elements.js";
import { get, Refusal } from "../http.js";
import { every } from "../polling.js";
import { site } from "../site.js";
import { dialog } from "./dialogs.js";
import { fold, listCard, row } from "./layout.js";
import { person } from "./people.js";
import { optionFields, readOptions, sit } from "./seating.js";
import { readTerms, termsFields } from "./terms.js";

const REFRESH = 10;
const RUNNER_REFRESH = 3;

export const botsPath = (query) => `/bots?${new URLSearchParams(Object.entries(query).filter(([, value]) => value))}`;

export const logText = (text) => html("pre", { class: "printed", tabindex: 0 }, text || "It printed nothing.");

function challenge(game, bot) {
  dialog({
    title: `Challenge ${bot}`,
    fields: [termsFields(game), optionFields(game)],
    verb: "Play",
    submit(values) {
      const terms = { game: game.name, options: readOptions(values), ...readTerms(values) };
      return sit("open", { ...terms, [isByDay(terms.clock) ? "against" : "bot"]: bot });
    },
  });
}

/** A card of a game's hosted bots, which is hidden while there are none. */
export function hostedList(game, signal) {
  const list = listCard("Hosted bots", "", (name) =>
    row({
      text: person({ name, kind: "hosted" }),
      actions: button("Challenge", () => challenge(game, name), { "aria-label": `Challenge ${name}` }),
    }),
  );
  const trouble = html("p", { class: "trouble" });
  list.element.classList.add("roster");
  list.element.querySelector("h2").after(trouble);
  list.element.hidden = true;
  const load = async () => {
    const { names, note } = await get(`/data/hosted/${game.name}`);
    list.update(names);
    list.element.hidden = names.length === 0;
    trouble.textContent = note;
  };
  every(REFRESH, load, signal);
  return list.element;
}

/** A line that says when no runner is there, while `awaitsBot()` tells that a hosted bot is to move. */
export function runnerNote({ game }, people, awaitsBot, signal) {
  if (people.every(({ kind }) => kind !== "hosted")) return null;
  const element = html("p", { class: "trouble no-runner", role: "status" });
  const load = async () => {
    const note = (awaitsBot() && (await get(`/data/hosted/${game}`)).note) || "";
    if (element.textContent !== note) element.textContent = note;
  };
  every(RUNNER_REFRESH, load, signal);
  return element;
}

/** What a hosted bot printed, for those who may read that. It is fetched whenever it is opened. */
export function logBeside({ id }, people) {
  const hosted = people.filter(({ kind }) => kind === "hosted");
  if (hosted.length === 0 || site.me.kind !== "account") return null;
  const body = html("div");
  const early = html("small", {}, "A log arrives when its bot has finished the match.");
  const element = fold("The bot's log", body);
  element.hidden = true;
  get("/data/bots").then((own) => {
    element.hidden = !site.me.moderator && hosted.every(({ name }) => name !== own.name);
  });
  element.addEventListener("toggle", async () => {
    try {
      if (!element.open) return;
      const { log } = await get(`/data/matches/${id}/log`);
      put(body, logText(log), !log && early);
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      put(body, refusal.message);
    }
  });
  return element;
}
