// Handing a link to somebody else.

import { button, html } from "../elements.js";
import { dialog, toast } from "./dialogs.js";
import { field } from "./forms.js";

/** Put an input's text on the clipboard, and tell whether that worked. */
export async function toClipboard(input) {
  input.select();
  try {
    await navigator.clipboard.writeText(input.value);
    return true;
  } catch {
    // A page that is served without TLS has no navigator.clipboard.
    return document.execCommand("copy");
  }
}

async function copy(input) {
  toast((await toClipboard(input)) ? "The link has been copied." : "This browser would not copy the link.");
}

function linkInput(hash) {
  const value = location.origin + location.pathname + hash;
  return html("input", { readonly: "", value, onfocus: ({ target }) => target.select() });
}

/** What follows the # of this page's address, such as "move" in #move=12. */
export const fromHash = (name) => new URLSearchParams(location.hash.slice(1)).get(name);

/** A private table's key stands after the #, which no server or proxy is sent. */
export const keyHash = (key) => (key ? `#${new URLSearchParams({ key })}` : "");

export function invitationLink(key) {
  const input = linkInput(keyHash(key));
  const press = button("Copy", () => copy(input));
  return html("div", { class: "entry" }, field("Invite somebody with this link", input), press);
}

export function sharePosition(index) {
  const input = linkInput(`#move=${index}`);
  dialog({ title: "Link to this position", fields: field("Link", input), verb: "Copy", submit: () => copy(input) });
}
