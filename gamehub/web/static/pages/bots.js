// One's own hosted bots: handing in a version, and seeing how each has done.

import { button, html, put } from "../elements.js";
import { get, post, Refusal, upload } from "../http.js";
import { dialog } from "../parts/dialogs.js";
import { figures } from "../parts/figures.js";
import { field, form, submitButton } from "../parts/forms.js";
import { botsPath, logText } from "../parts/hosted.js";
import { card, linkButton, listCard, row, tabs } from "../parts/layout.js";
import { person, plainName } from "../parts/people.js";
import { dotted, manner, when } from "../parts/wording.js";
import { every } from "../polling.js";
import { recall } from "../preferences.js";
import { matchPath, navigate, render } from "../router.js";
import { site } from "../site.js";
import { forAccounts } from "./private.js";

const REFRESH = 2;
const LARGEST = 5 * 2 ** 20;
const KINDS = "One .py file with choose(state); one .java, .c, .cpp or .js file that speaks lines; or a zip with bot.toml.";
const STATUSES = { testing: ["Being tested", "muted"], ready: ["Ready", ""], failed: ["Failed", "lost"] };

function statusOf({ status, playing }) {
  const [words, look] = playing ? ["Playing", "won"] : STATUSES[status];
  return html("b", { class: look }, words);
}

const playable = ({ status, kept }) => status === "ready" && kept;

function handIn(game, show) {
  const submit = async ({ source }) => {
    if (source.size > LARGEST) throw new Refusal("That file is larger than 5 MiB.");
    show((await upload(`/data/bots/${game.name}`, source)).version);
  };
  const file = field("Source file or zip", { name: "source", type: "file", required: "" }, KINDS);
  return card("Hand in a version", html("div", { class: "spaced" }, form(file, submitButton("Hand in"), submit)));
}

function compare(address, rivals, done) {
  const options = rivals.map(({ version }) => html("option", { value: version }, `Version ${version}`));
  dialog({
    title: "Is this version better?",
    fields: field("Against", html("select", { name: "against" }, options), "They play 20 unrated matches: 10 openings, each from both sides."),
    verb: "Compare",
    async submit({ against }) {
      await post(`${address}/compare`, { against: Number(against) });
      await done();
    },
  });
}

const recordTable = (records) =>
  figures(["Opponent", "Won", "Drawn", "Lost"], records.map(({ opponent, wins, draws, losses }) => [plainName(opponent), wins, draws, losses]));

function playedRow({ id, opponent, result, reason }) {
  const how = ["timeout", "left", "resigned"].includes(reason) && manner({ result: { reason }, players: [] });
  return row({
    text: [html("b", { class: result }, result[0].toUpperCase() + result.slice(1)), " against ", plainName(opponent)],
    note: dotted(`Match ${id}`, how),
    actions: linkButton("Replay and log", matchPath(id), { "aria-label": `Replay and log of match ${id}` }),
  });
}

function details({ address, bot, mayChange, show, reload }, version, all, { records, matches, comparison }) {
  const earlierFirst = (a, b) => (a.version > version.version) - (b.version > version.version) || b.version - a.version;
  const rivals = all.filter((each) => playable(each) && each.version !== version.version).sort(earlierFirst);
  const restore = async () => show((await post(`${address}/restore`)).version);
  const actions = [
    mayChange && playable(version) && rivals.length > 0 && button("Compare with another version", () => compare(address, rivals, reload)),
    mayChange && playable(version) && !version.playing && button("Go back to this version", restore),
    version.kept && linkButton("Download the source", `${address}/source?${new URLSearchParams({ bot: bot ?? "" })}`, { download: "" }),
  ];
  return [
    card(
      `Version ${version.version}`,
      html("p", { class: "spaced" }, dotted(statusOf(version), plainName(version.file), plainName(`by ${version.author}`))),
      version.status !== "testing" && version.kept && logText(version.log),
      comparison && html("p", { class: "tn-news" }, comparison.verdict),
      html("div", { class: "actions" }, actions),
    ),
    records.length > 0 && card("Results", recordTable(records)),
    matches.length > 0 && card("Latest matches", html("ul", { class: "rows" }, matches.map(playedRow))),
  ];
}

async function fill({ root, query, signal, entitle }) {
  const bot = query.get("bot");
  const { name, obstacle, games } = await get("/data/bots", { bot });
  const game = [query.get("game"), ...games, recall("game")].map((each) => site.games.get(each)).find(Boolean) ?? site.games.values().next().value;
  const pathOf = (version) => botsPath({ bot, game: game.name, version });
  const show = (version) => (pathOf(version) === location.pathname + location.search ? render() : navigate(pathOf(version)));
  const list = listCard("Versions", "None has been handed in.", (each) =>
    row({
      text: html("a", { class: "person", href: pathOf(each.version) }, `Version ${each.version}`),
      note: dotted(plainName(each.file), when(each.created)),
      actions: statusOf(each),
    }),
  );
  list.element.classList.add("roster");
  const [trouble, chosen] = [html("p", { class: "trouble", role: "status" }), html("div", { class: "stack" })];
  const about = ["The latest version that is ready plays as ", person({ name, kind: "hosted" }), ", whether you are here or not."];
  entitle(bot ? name : "Your bots");
  put(
    root,
    html("header", { class: "heading" }, html("div", {}, html("h1", {}, bot ? plainName(name) : "Your bots"), html("p", {}, about)), linkButton("Assignments", "/assignments")),
    tabs("Games", [...site.games.values()].map((each) => [each.title, botsPath({ bot, game: each.name }), each === game])),
    trouble,
    html("div", { class: "halves" }, html("div", { class: "stack" }, !bot && (obstacle ? html("p", {}, obstacle) : handIn(game, show)), list.element), chosen),
  );
  let drawn = "";
  async function reload() {
    const { versions, note } = await get(`/data/bots/${game.name}`, { bot });
    trouble.textContent = note;
    list.update(versions.toReversed());
    const shown = versions.find(({ version }) => version === Number(query.get("version"))) ?? versions.at(-1);
    if (!shown) return;
    const address = `/data/bots/${game.name}/${shown.version}`;
    const [version, results] = await Promise.all([get(address, { bot }), get(`${address}/results`, { bot })]);
    const latest = JSON.stringify([version, versions, results]);
    if (latest !== drawn) put(chosen, details({ address, bot, mayChange: !bot && !obstacle, show, reload }, version, versions, results));
    drawn = latest;
  }
  await every(REFRESH, reload, signal);
}

export const botsPage = forAccounts("Bots", "Hand in a program, and this server plays it for you, by day and by night.", fill);
