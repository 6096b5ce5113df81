// A chat box, for a lobby or a match.

import { html, put } from "../elements.js";
import { on } from "../link.js";
import { isMe } from "../site.js";
import { blockButton } from "./blocking.js";
import { card } from "./layout.js";
import { plainName } from "./people.js";
import { unreadBadge } from "./unread.js";

const MOST_LINES = 200;
const ASIDES = { private: "to you", lobby: "to the lobby", watchers: "watching" };

/** A line that was said outside the box's `own` scope, "lobby" or "room", is marked. */
export function chatBox(own, send, signal) {
  const log = html("div", { class: "log", role: "log", "aria-label": "Messages", tabindex: 0 });
  const input = html("input", {
    "aria-label": "Message",
    placeholder: "Say something",
    maxlength: 400,
    autocomplete: "off",
  });

  async function onsubmit(event) {
    event.preventDefault();
    const text = input.value.trim();
    if (!text) return;
    input.value = "";
    try {
      await send(text);
    } catch (refusal) {
      input.value ||= text;
      throw refusal;
    }
  }

  function add(name, text, aside, blockable = false) {
    const atEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 20;
    log.append(
      html(
        "p",
        {},
        html("b", {}, plainName(name)),
        aside && html("i", {}, ` ${aside}`),
        " ",
        plainName(text),
        blockable && blockButton(name),
      ),
    );
    if (log.children.length > MOST_LINES) log.firstChild.remove();
    if (atEnd) log.scrollTop = log.scrollHeight;
  }

  const entry = html("form", { class: "entry", onsubmit }, input, html("button", {}, "Send"));
  const unread = unreadBadge(log, signal);
  const element = card("Chat", log, entry, unread.element);
  element.classList.add("chat");
  const hear = ({ scope, sender, text }) => add(sender.name, text, scope !== own && ASIDES[scope], !isMe(sender));
  const hearNew = (said) => {
    hear(said);
    if (!isMe(said.sender) && (own === "room" || said.scope === "private")) unread.count();
  };
  const hearAll = ({ lines }) => {
    put(log);
    lines.forEach(hear);
    // The box may not be shown yet, and then has no height.
    requestAnimationFrame(() => (log.scrollTop = log.scrollHeight));
  };
  on("said", hearNew, signal);
  on("history", hearAll, signal);
  return { element, entry, add };
}
