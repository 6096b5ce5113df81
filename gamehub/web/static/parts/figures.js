// A table of figures.

import { html } from "../elements.js";

/** Each row is a list of cells, of which the first says what the row is of. */
export function figures(headings, rows) {
  const line = ([first, ...rest]) => html("tr", {}, html("th", { scope: "row" }, first), rest.map((cell) => html("td", {}, cell)));
  const head = html("thead", {}, html("tr", {}, headings.map((text) => html("th", { scope: "col" }, text))));
  return html("table", { class: "records" }, head, html("tbody", {}, rows.map(line)));
}
