// What an entrant or an organiser can do on a tournament's page.

import { isByDay } from "../days/news.js";
import { button, html } from "../elements.js";
import { post } from "../http.js";
import { ask } from "../link.js";
import { dialog } from "../parts/dialogs.js";
import { field } from "../parts/forms.js";
import { linkButton } from "../parts/layout.js";
import { loginPath, matchPath } from "../router.js";
import { site } from "../site.js";
import { editTournament } from "./creating.js";
import { isUnderWay, localTime } from "./words.js";

const reasonField = (required) =>
  field("Reason", { name: "reason", maxlength: 200, required: required ? "" : null }, "The page will show it.");

const option = (value, text = value) => html("option", { value }, text);

export class Controls {
  #id;
  #refresh;

  constructor(id, refresh) {
    this.#id = id;
    this.#refresh = refresh;
  }

  async #do(action, values = {}) {
    const answer = await post(`/data/tournaments/${this.#id}/${action}`, values);
    await this.#refresh();
    return answer;
  }

  #button(label, action, kind = null) {
    return button(label, () => this.#do(action), { class: kind });
  }

  #confirmed(label, action, title, consequence) {
    const fields = html("p", {}, consequence);
    return button(label, () => dialog({ title, fields, verb: label, kind: "danger", submit: () => this.#do(action) }));
  }

  forEntrant({ game, status, format, open, entered, mayJoin, readyAt, playing, clock }) {
    const started = isUnderWay({ status });
    if (!started && status !== "open") return [];
    if (mayJoin) return [this.#button("Join", "join", "primary")];
    const takesMore = format === "ladder" || (open && !started);
    if (!entered) return [takesMore && site.me.kind === "guest" && linkButton("Log in to join", loginPath())];
    if (!started) return [this.#button("Leave", "leave")];
    const cost = "You forfeit the matches that you have yet to begin. Those that are under way go on, unless you resign them.";
    const leave = this.#confirmed("Leave", "leave", "Leave the tournament?", cost);
    if (isByDay(clock)) return [linkButton("Your matches", "/", { class: "button primary" }), leave];
    return [
      playing && linkButton("To your match", matchPath(playing), { class: "button primary" }),
      readyAt && button("You are ready", () => ask("withdraw", { game, table: readyAt }), { title: "Press to take it back" }),
      !playing && !readyAt && button("I am ready", () => ask("ready", { game, tournament: Number(this.#id) }), { class: "primary" }),
      leave,
    ];
  }

  async #admit(values) {
    const { doubt } = await this.#do("admit", { ...values, ask_first: true });
    if (!doubt) return;
    const fields = html("p", {}, doubt);
    dialog({ title: "Is that name right?", fields, verb: "Admit it", submit: () => this.#do("admit", values) });
  }

  #replayForfeits() {
    const time = { name: "since", type: "datetime-local", required: "", value: localTime(Date.now() - 3600_000) };
    dialog({
      title: "Play the forfeits",
      fields: [field("Since", time), reasonField(true)],
      verb: "Replay",
      submit: ({ since, reason }) => this.#do("forfeits", { since: new Date(since).toISOString(), reason }),
    });
  }

  /** `latest()` gives the tournament as it is when a button is pressed. */
  forOrganiser({ status, format, delayed }, latest) {
    if (!site.me.moderator || status === "cancelled") return [];
    const [begun, over] = [status !== "open", status === "finished"];
    const entry = (verb, hint, control, submit) =>
      button(`${verb}…`, () =>
        dialog({ title: verb, fields: [field("Name", control(), hint), begun && reasonField(verb === "Disqualify")], verb, submit }),
      );
    const typed = () => ({ name: "name", required: "", autocomplete: "off" });
    const chosen = () => html("select", { name: "name", required: "" }, latest().standings.map(({ name }) => option(name)));
    const removal = (verb, action, hint) => entry(verb, hint, chosen, (values) => this.#do(action, values));
    return [
      !begun && [this.#button("Start", "start", "primary"), button("Edit…", () => editTournament(latest(), this.#refresh))],
      status === "running" && this.#button("Pause", "pause"),
      (status === "paused" || delayed) && this.#button(delayed ? "Resume the waits" : "Resume", "resume", "primary"),
      entry("Admit", "A newcomer, or somebody who is out.", typed, (values) => this.#admit(values)),
      !over && removal("Withdraw", "withdraw", "Its results stand, and it forfeits the rest."),
      removal("Strike out", "strike", "For one who has not played: as if it had never been entered."),
      begun && removal("Disqualify", "disqualify", "Its opponents get the points, and it is unranked."),
      begun && button("Replay forfeits…", () => this.#replayForfeits()),
      isUnderWay({ status }) &&
        format === "ladder" &&
        this.#confirmed("Stop", "stop", "Stop the ladder?", "It finishes when its running matches have."),
      !over && this.#confirmed("Call off", "cancel", "Call the tournament off?", "It ends with no winner, for good."),
    ];
  }

  ruling({ number, players, status }) {
    const winners = players.map((name) => option(name, `${name} wins`));
    const choices = [status !== "pending" && option("", "Play it again"), winners, option("draw", "A draw")];
    const outcome = html("select", { name: "name" }, choices, option("nobody", "Nobody wins"));
    dialog({
      title: players.join(" v "),
      fields: [field("Ruling", outcome), reasonField(true)],
      verb: "Rule",
      submit: (values) => this.#do(values.name ? "result" : "replay", { ...values, pairing: number }),
    });
  }
}
