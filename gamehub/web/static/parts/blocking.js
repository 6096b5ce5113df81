// Blocking somebody's chat and challenges.

import { button, html } from "../elements.js";
import { ask } from "../link.js";
import { dialog, toast } from "./dialogs.js";
import { glyph } from "./glyphs.js";
import { listCard, row } from "./layout.js";
import { person } from "./people.js";

export function blockButton(name, label = glyph("block")) {
  const confirm = () =>
    dialog({
      title: `Block ${name}?`,
      fields: html("p", {}, "You will get neither their chat nor their challenges."),
      verb: "Block",
      kind: "danger",
      async submit() {
        await ask("block", { name });
        toast(`${name} is blocked. You can undo that on their page.`);
        dispatchEvent(new Event("blocked"));
      },
    });
  const bare = typeof label !== "string" && { class: "quiet square block", title: "Block" };
  return button(label, confirm, { "aria-label": `Block ${name}`, ...bare });
}

/** Those whom the visitor blocks, of the names that are `wanted`. It is hidden if there are none. */
export function blockedList(wanted, signal) {
  const show = ({ names }) => {
    list.update(names.filter(wanted));
    list.element.hidden = !names.some(wanted);
  };
  const unblock = (name) =>
    button("Unblock", async () => show(await ask("unblock", { name })), { "aria-label": `Unblock ${name}` });
  const list = listCard("Blocked by you", "", (name) => row({ text: person({ name }), actions: unblock(name) }));
  const load = async () => show(await ask("blocked"));
  list.element.hidden = true;
  addEventListener("blocked", load, { signal });
  load();
  return list.element;
}
