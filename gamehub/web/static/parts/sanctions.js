// The dialogs in which a moderator acts.

import { html } from "../elements.js";
import { post } from "../http.js";
import { dialog, toast } from "./dialogs.js";
import { field, segments } from "./forms.js";
import { secretField } from "./secrets.js";

const DURATIONS = [
  ["10m", "10 min"],
  ["2h", "2 hours"],
  ["1d", "A day"],
  ["1w", "A week"],
  ["", "No end"],
];

const whoField = (label, value, hint) =>
  field(label, { name: "who", value, required: "", autocomplete: "off", autocapitalize: "none" }, hint);
const reasonField = (hint = "They are told this.") =>
  field("Reason (optional)", { name: "reason", maxlength: 200, autocomplete: "off" }, hint);
const durationField = () => segments("For how long", "duration", DURATIONS, "2h");

function showPassword(who, password) {
  dialog({
    title: `A new password for ${who}`,
    fields: [secretField("Password", password), html("p", {}, "Hand it over now: it will not be shown again.")],
    verb: "Done",
    submit() {},
  });
}

/** Return the things that a moderator can do. `changed` is called after each. */
export function deeds(changed) {
  const ask = (deed, verb, title, fields, done, fixed = {}) =>
    dialog({
      title,
      fields,
      verb,
      kind: "danger",
      async submit(values) {
        done(values, await post(`/data/moderation/${deed}`, { ...values, ...fixed }));
        changed();
      },
    });
  const told = (state) => (values) => toast(`${values.who} ${state}.`);
  return {
    kick(who) {
      const fields = [whoField("Name", who, "They leave their matches, and may come back."), reasonField()];
      ask("kick", "Kick", "Kick", fields, told("has been disconnected"));
    },
    mute(who) {
      const target = whoField("Name", who, "They play on, but cannot chat or challenge.");
      ask("mute", "Mute", "Mute", [target, durationField(), reasonField()], told("is muted"));
    },
    ban(who) {
      const hint = "Such as ann, 192.0.2.7 or 192.0.2.0/24. Many people may share one address.";
      const target = whoField("Name, address or network", who, hint);
      ask("ban", "Ban", "Ban", [target, durationField(), reasonField()], told("is banned"));
    },
    reset(who) {
      const target = whoField("Account", who, "It gets a random password, and is logged out everywhere.");
      ask("password", "Reset", "Reset a password", target, (values, { password }) => showPassword(values.who, password));
    },
    stop(match) {
      const fields = [html("p", {}, "It ends with no result, and is unrated."), reasonField("For the log.")];
      ask("stop", "Stop", `Stop match ${match}?`, fields, () => toast("The match is stopped."), { match });
    },
    async lift(kind, who) {
      await post(`/data/moderation/un${kind}`, { who });
      changed();
    },
  };
}
