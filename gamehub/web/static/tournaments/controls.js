// What an entrant or an organiser can do on a tournament's page.

import { button, html } from "../elements.js";
import { post } from "../http.js";
import { ask } from "../link.js";
import { dialog } from "../parts/dialogs.js";
import { field } from "../parts/forms.js";
import { linkButton } from "../parts/layout.js";
import { loginPath } from "../router.js";
import { site } from "../site.js";
import { isUnderWay } from "./words.js";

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
    await post(`/data/tournaments/${this.#id}/${action}`, values);
    await this.#refresh();
  }

  #button(label, action, kind = null) {
    return button(label, () => this.#do(action), { class: kind });
  }

  #confirmed(label, action, title, consequence) {
    const fields = html("p", {}, consequence);
    return button(label, () => dialog({ title, fields, verb: label, kind: "danger", submit: () => this.#do(action) }));
  }

  forEntrant({ game, status, format, open, entered, mayJoin }) {
    const started = isUnderWay({ status });
    if (!started && status !== "open") return [];
    if (mayJoin) return [this.#button("Join", "join", "primary")];
    const takesMore = format === "ladder" || (open && !started);
    if (!entered) return [takesMore && site.me.kind === "guest" && linkButton("Log in to join", loginPath())];
    if (!started) return [this.#button("Leave", "leave")];
    return [
      button("I am ready", () => ask("queue", { game }), { class: "primary" }),
      this.#confirmed("Leave", "leave", "Leave the tournament?", "You forfeit the matches for which you are paired."),
    ];
  }

  /** `names()` gives those who can be withdrawn. */
  forOrganiser({ status, format }, names) {
    const started = isUnderWay({ status });
    if (!site.me.moderator || !(started || status === "open")) return [];
    const entry = (title, action, control) => () =>
      dialog({
        title,
        fields: [field("Name", control()), started && reasonField(false)],
        verb: title.split(" ")[0],
        submit: (values) => this.#do(action, values),
      });
    const typed = () => ({ name: "name", required: "", autocomplete: "off" });
    const chosen = () => html("select", { name: "name", required: "" }, names().map((name) => option(name)));
    return [
      status === "open" && this.#button("Start", "start", "primary"),
      status === "running" && this.#button("Pause", "pause"),
      status === "paused" && this.#button("Resume", "resume", "primary"),
      !(started && format === "knockout") && button("Admit…", entry("Admit an entrant", "admit", typed)),
      button("Withdraw…", entry("Withdraw an entrant", "withdraw", chosen)),
      started &&
        format === "ladder" &&
        this.#confirmed("Stop", "stop", "Stop the ladder?", "It finishes when its running matches have."),
      this.#confirmed("Call off", "cancel", "Call the tournament off?", "It ends with no winner, for good."),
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
