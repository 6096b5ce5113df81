// The socket to the hub. It comes back by itself, and asks again for what the page was showing.

import { post, Refusal } from "./http.js";

const ABOUT_THE_VIEW = new Set(["lobby", "table", "match", "step", "links", "choices", "missing", "history"]);
const FIRST_DELAY = 400;
const LONGEST_DELAY = 5000;
/** How long the hub may be silent over a command before that is shown, and before trying anew. */
const [PATIENCE, PATIENCE_FOR_A_HINT, GIVING_UP] = [1500, 10000, 10000];

/** The link failed, so the hub may or may not have heard the command. */
export class Disconnected extends Refusal {}

const events = new EventTarget();
let socket = null;
let greeted = false;
let unanswered = [];
let shown = null;
let viewsAwaited = 0;
let failures = 0;
let retry = null;
let changing = false;
let watchdog = null;
let dismissed = false;

/** Hear the hub's messages of one type, or "offline", until `signal` aborts. */
export function on(type, handler, signal) {
  events.addEventListener(type, (event) => handler(event.detail), { signal });
}

export function emit(type, detail) {
  events.dispatchEvent(new CustomEvent(type, { detail }));
}

/** Send a command. The hub answers each in turn, perhaps with the id of a match. */
export function ask(command, fields = {}) {
  return new Promise((resolve, reject) => {
    if (!greeted) throw new Disconnected("There is no connection to the server just now.");
    if (unanswered.push({ resolve, reject, command }) === 1) watch();
    socket.send(JSON.stringify({ do: command, ...fields }));
  });
}

/** Send a command that is safe to repeat. If the link is down, send it when that is back, unless `signal` has aborted. */
export async function insist(command, fields, signal) {
  for (;;) {
    try {
      return await ask(command, fields);
    } catch (error) {
      if (!(error instanceof Disconnected)) throw error;
    }
    await new Promise((resolve) => events.addEventListener("hello", resolve, { once: true, signal }));
  }
}

/** A dead link is silent, so somebody whose clock runs has to keep asking. */
export function probe() {
  if (greeted && unanswered.length === 0 && !document.hidden) ask("ping").catch(() => {});
}

function watch() {
  clearTimeout(watchdog);
  if (unanswered.length === 0) return;
  const worry = () => {
    emit("silent", true);
    watchdog = setTimeout(() => tryLater("The server does not answer."), GIVING_UP);
  };
  watchdog = setTimeout(worry, unanswered[0].command === "hint" ? PATIENCE_FOR_A_HINT : PATIENCE);
}

/** Say what the page shows: {match}, {game}, {overview} or nothing. */
export async function view(what) {
  shown = what;
  if (!greeted) return;
  viewsAwaited += 1;
  await ask("view", what);
}

function receive(message) {
  const { type } = message;
  if (type === "done") unanswered.shift().resolve(message.answer ?? message.id);
  else if (type === "refused") unanswered.shift()?.reject(new Refusal(message.text));
  else if (type === "view") viewsAwaited -= 1;
  else if (type === "stale") view(shown);
  else if (type === "expelled") expelled(message);
  else if (type === "hello") {
    [greeted, failures] = [true, 0];
    // Until a page has been drawn, the hub had better not hear that nothing is shown.
    if (shown) view(shown);
    emit(type, message);
  } else if (!(viewsAwaited && ABOUT_THE_VIEW.has(type))) emit(type, message);
  watch();
  if (greeted) emit("silent", false);
}

/** Somebody who was logged out comes back as a guest. Somebody who was sent away does not. */
function expelled({ text, banned }) {
  if (banned) {
    dismissed = true;
    hangUp();
    emit("banned", { text });
  } else if (!changing) emit("notice", { text });
}

function hangUp() {
  clearTimeout(retry);
  clearTimeout(watchdog);
  if (socket) {
    socket.onmessage = socket.onclose = null;
    socket.close();
  }
  for (const { reject } of unanswered) reject(new Disconnected("The connection was lost."));
  [socket, greeted, unanswered, viewsAwaited, retry] = [null, false, [], 0, null];
}

function tryLater(reason, forbidden = false) {
  hangUp();
  // The jitter keeps a whole class from coming back in the same instant.
  const delay = Math.min(FIRST_DELAY * 1.5 ** failures, LONGEST_DELAY) * (1 + Math.random() / 2);
  retry = setTimeout(connect, delay);
  failures += 1;
  emit("offline", { failures, reason, forbidden });
}

export async function connect() {
  if (changing || dismissed) return;
  hangUp();
  try {
    await post("/session/start", {}, AbortSignal.timeout(GIVING_UP));
  } catch (refusal) {
    tryLater(refusal.message, refusal.status === 403);
    return;
  }
  hangUp();
  socket = new WebSocket(`${location.origin.replace("http", "ws")}/socket`);
  watchdog = setTimeout(() => tryLater("The server does not answer."), GIVING_UP);
  socket.onmessage = ({ data }) => receive(JSON.parse(data));
  socket.onclose = () =>
    tryLater(greeted ? "The connection was lost." : "The site needs cookies and WebSockets.");
}

/** Register, log in or out, or change the password; then come back as who the cookie says. */
export async function changeSession(action, form) {
  // The hub closes the socket, perhaps before it answers. To come back with the old cookie
  // would be to get a guest's in place of the new one.
  changing = true;
  try {
    await post(`/session/${action}`, form);
    hangUp();
  } finally {
    changing = false;
    if (!greeted) await reconnect();
  }
}

function reconnect() {
  const settled = new AbortController();
  return new Promise((resolve) => {
    on("hello", resolve, settled.signal);
    on("offline", resolve, settled.signal);
    connect();
  }).finally(() => settled.abort());
}

// On another network the old socket is dead, though it may not know it for minutes.
addEventListener("online", connect);
addEventListener("offline", probe);
// A phone that wakes up should not sit out the rest of a delay.
document.addEventListener("visibilitychange", () => retry !== null && !document.hidden && connect());
