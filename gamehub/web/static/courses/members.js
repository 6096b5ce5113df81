// An organiser's buttons for the members of a group.

import { button, html } from "../elements.js";
import { post } from "../http.js";
import { dialog } from "../parts/dialogs.js";
import { field } from "../parts/forms.js";
import { render } from "../router.js";
import { importClass } from "./lists.js";

export function changeMembers(group, members) {
  const ask = (title, action, verb, fields) => () =>
    dialog({
      title,
      fields: fields(),
      verb,
      async submit({ name, team }) {
        await post(`/data/groups/${action}`, { group, name, team: team || null });
        render();
      },
    });
  const newcomer = () => [field("Account", { name: "name", required: "", autocomplete: "off" }), field("Team (optional)", { name: "team" }, "As in the class list. This also moves a member.")];
  const leaver = () => field("Member", html("select", { name: "name" }, members.map((name) => html("option", {}, name))), "The account stays.");
  return html(
    "div",
    { class: "actions spaced" },
    button("Add a member", ask("Add a member", "add", "Add", newcomer)),
    button("Remove a member", ask("Remove a member", "remove", "Remove", leaver)),
    button("Import a later list", () => importClass(render, group)),
  );
}
