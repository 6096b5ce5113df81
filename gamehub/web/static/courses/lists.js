// The dialogs that take a class list and give back a table: the import, and the marks.

import { html } from "../elements.js";
import { upload } from "../http.js";
import { dialog } from "../parts/dialogs.js";
import { field, segments } from "../parts/forms.js";
import { site } from "../site.js";

const yesOrNo = (label, name, no, yes, chosen = "") => segments(label, name, [["", no], ["yes", yes]], chosen);

const listFields = () => [
  field("Class list", { name: "file", type: "file", required: "" }, "CSV, .xlsx, .ods or .xls, as your gradebook saves it."),
  html(
    "details",
    {},
    html("summary", {}, "If it is misread"),
    html(
      "div",
      { class: "form" },
      field("Columns of names (--column)", { name: "columns" }, "Headings or numbers, with commas between."),
      yesOrNo("The first row (--no-headings)", "no_headings", "Guess", "Is a person"),
      field("Code page (--encoding)", { name: "encoding" }),
      field("Sheet (--sheet)", { name: "sheet" }),
    ),
  ),
];

/** Save a table as a file, and show what the hub had to say of it. */
function deliver(title, name, { table, remarks }, done, forExcel = true) {
  // Without the byte order mark, Excel takes UTF-8 for the system's code page.
  const href = URL.createObjectURL(new Blob([forExcel ? "\ufeff" : "", table], { type: "text/csv" }));
  const link = html("a", { class: "button", href, download: name }, `Save ${name} again`);
  dialog({ title, fields: [remarks.map((text) => html("p", {}, text)), link], verb: "Done", submit: done });
  link.click();
}

export function importClass(done, group = "") {
  dialog({
    title: group ? `Import a later list into ${group}` : "Import a class",
    fields: [
      !group && field("Group", { name: "group", required: "", maxlength: 40, autocomplete: "off" }),
      listFields(),
      field("Heading of the teams (optional)", { name: "teams", autocomplete: "off" }),
      group ? yesOrNo("Members who are not in it", "sync", "Stay", "Leave the group") : yesOrNo("Accounts' names, which are public", "pseudonyms", "Their own", "Pseudonyms", "yes"),
      site.mail && yesOrNo("New students' passwords", "invite", "I hand them out", "Mail each a link"),
    ],
    verb: "Import",
    async submit({ file, ...query }) {
      const answer = await upload("/data/groups/import", file, { group, ...query });
      answer.remarks.push("Keep logins.csv: its passwords and tokens are never shown again.");
      deliver("The class is imported", "logins.csv", answer, done);
    },
  });
}

export function exportMarks({ id }) {
  dialog({
    title: "Get the marks",
    fields: [listFields(), segments("For", "for", [["", "A spreadsheet"], ["canvas", "Canvas"], ["moodle", "Moodle"]], "")],
    verb: "Get the marks",
    async submit({ file, ...query }) {
      deliver("The marks are saved", "marks.csv", await upload(`/data/assignments/${id}/marks`, file, query), () => {}, !query.for);
    },
  });
}
