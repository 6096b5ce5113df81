// One assignment: its terms, a student's own mark, and for an organiser everybody's.

import { button, html, put } from "../elements.js";
import { get, post } from "../http.js";
import { dialog, toast } from "../parts/dialogs.js";
import { figures } from "../parts/figures.js";
import { field } from "../parts/forms.js";
import { botsPath } from "../parts/hosted.js";
import { card, linkButton, row } from "../parts/layout.js";
import { joined, plainName } from "../parts/people.js";
import { dotted, localDate } from "../parts/wording.js";
import { every } from "../polling.js";
import { matchPath } from "../router.js";
import { titleOf } from "../site.js";
import { duration, figure } from "../tournaments/words.js";
import { exportMarks } from "./lists.js";

const REFRESH = 3;
const STATUSES = { open: "Open", playing: "Being marked", finished: "Marked" };

const percent = (share) => `${Math.round(1000 * share) / 10}%`;
const scoreOf = ({ points, matches }) => (matches ? `${figure(points)} of ${matches} (${percent(points / matches)})` : "none yet");

function rules({ yardsticks, rank, games, clock }) {
  const items = yardsticks.map(({ bot, share, points }) => [`${points} points for ${percent(share)} or more against `, plainName(bot)]);
  if (rank) items.push(`By rank, the best bot gets ${rank} points and the worst none, in equal steps. Bots that are level share theirs`);
  return card(
    "How it is marked",
    html("ul", { class: "rows spaced" }, items.map((text) => row({ text }))),
    html("small", {}, `The last good version at the deadline plays ${games} matches against each opponent, at ${clock}, from openings that the practice does not use. A score near a threshold gets more.`),
  );
}

function progressBar({ progress }) {
  if (!progress) return html("p", {}, "Marking goes on when a version has been tested, or an extension has ended.");
  const { played, matches, seconds } = progress;
  const left = seconds === null ? "" : ` About ${duration(seconds)} left.`;
  return html("label", { class: "field" }, `${played} of ${matches} matches have been played.${left}`, html("progress", { value: played, max: Math.max(1, matches) }));
}

function explained({ points, note, version, parts, place }, most, byRank) {
  const rows = parts.map((part) => [plainName(part.yardstick), scoreOf(part.score), percent(part.needed), `${points === null ? "?" : part.points} of ${part.most}`]);
  if (place) rows.push([`Rank ${place.rank}${place.last > place.rank ? `–${place.last}` : ""} of ${place.of}`, scoreOf(place.score), "", `${place.points} of ${byRank}`]);
  const lost = [...new Set([...parts, place].flatMap((part) => part?.score.lost ?? []))];
  return [
    html("p", { class: "spaced" }, dotted(points !== null && html("b", {}, `${points} of ${most} points`), version && `version ${version}`, note)),
    rows.length > 0 && figures(["Against", "Score", "Needed", "Points"], rows),
    lost.length > 0 && html("p", { class: "links" }, "The matches that it lost: ", joined(lost.map((id) => html("a", { href: matchPath(id) }, String(id))), " ")),
  ];
}

function own(it, { mark, practice, latest }) {
  return [
    !latest && mark.points === null && html("p", { class: "trouble" }, "You have handed nothing in yet."),
    (it.status !== "open" || mark.points !== null) && card("Your mark", explained(mark, it.points, it.rank)),
    it.yardsticks.length > 0 &&
      card(
        "Practice",
        practice ? explained(practice, it.points - it.rank) : html("p", { class: "spaced" }, "Each version that you hand in plays the yardsticks, to show what it would get."),
        latest?.status === "failed" && html("p", { class: "trouble" }, `Version ${latest.version} failed its test, and does not count.`),
      ),
  ];
}

function organiser(it, lines, reload) {
  const act = async (action, body) => {
    toast((await post(`/data/assignments/${it.id}/${action}`, body)).done);
    await reload();
  };
  const extend = ({ account }) =>
    dialog({
      title: `Give ${account} more time`,
      fields: field("Until", { name: "due", type: "datetime-local", required: "" }, "Its team has it too. Nobody else's mark changes."),
      verb: "Extend",
      submit: ({ due }) => act("extend", { name: account, due: new Date(due).toISOString() }),
    });
  const explain = ({ account, mark }) => dialog({ title: `The mark of ${account}`, fields: explained(mark, it.points, it.rank), verb: "Close", submit() {} });
  const line = (each) => {
    const { account, bot, latest, practice, mark } = each;
    const version = latest && html("a", { href: botsPath({ bot, game: it.game }) }, plainName(`${bot}, version ${latest.version}: ${latest.status}${latest.status === "failed" ? ", so an earlier good one counts" : ""}`));
    return row({
      text: plainName(account),
      note: dotted(version ?? "Nothing handed in", typeof practice?.points === "number" && `practice ${practice.points}`, each.due !== it.due && `until ${localDate(each.due)}`),
      actions: [
        mark.points !== null && button(`${mark.points} points`, () => explain(each), { "aria-label": `${mark.points} points of ${account}` }),
        button("Extend", () => extend(each), { "aria-label": `Extend for ${account}` }),
      ],
    });
  };
  const close = () => dialog({ title: "Close it now?", fields: html("p", {}, "The versions are frozen and the marking begins."), verb: "Close it", kind: "danger", submit: () => act("close") });
  const actions =
    it.status === "open"
      ? button("Close it now", close)
      : [
          button("Get the marks", () => exportMarks(it), { class: "primary" }),
          it.tournament && linkButton("Download the bots", `/data/assignments/${it.id}/bots.zip`, { download: "" }),
          it.tournament && linkButton("Matches and rulings", `/tournaments/${it.tournament}`),
        ];
  const handedIn = `${lines.filter(({ latest }) => latest).length} of ${lines.length} have handed something in.`;
  return card("The class", html("p", {}, handedIn), html("div", { class: "actions" }, actions), html("ul", { class: "rows spaced" }, lines.map(line)));
}

export async function assignmentPage({ root, subject, signal, entitle }) {
  let drawn = "";
  root.classList.add("medium");
  async function reload() {
    const answer = await get(`/data/assignments/${subject}`);
    const { assignment: it, note, mine, lines } = answer;
    if (drawn === (drawn = JSON.stringify(answer))) return;
    const about = dotted(titleOf(it.game), plainName(it.group), STATUSES[it.status], `due ${localDate(mine?.due ?? it.due)}`);
    const handIn = mine && linkButton(new Date(mine.due) > Date.now() ? "Hand in a bot" : "Hand in for practice", botsPath({ game: it.game }));
    entitle(it.title);
    put(
      root,
      html("header", { class: "heading" }, html("div", {}, html("h1", {}, plainName(it.title)), html("p", {}, about)), handIn),
      html("p", { class: "trouble" }, it.status !== "finished" && note),
      it.status === "playing" && progressBar(it),
      mine ? own(it, mine) : !lines && html("p", {}, "You are not in its group, so you have no mark here."),
      lines && organiser(it, lines, reload),
      rules(it),
    );
  }
  await every(REFRESH, reload, signal);
}
