// Calling a visitor who has asked for it back to a hidden tab.

import { awaiting } from "./days/news.js";
import { Refusal } from "./http.js";
import { recall, remember } from "./preferences.js";
import { matchPath, navigate } from "./router.js";
import { titleOf } from "./site.js";

export const canNotify = "Notification" in window && isSecureContext;

export const notifying = () => canNotify && recall("notify") === "on" && Notification.permission === "granted";

export async function toggleNotifying() {
  const wanted = !notifying();
  if (wanted && (await Notification.requestPermission()) !== "granted") {
    throw new Refusal("This browser does not allow notifications from this site.");
  }
  remember("notify", wanted ? "on" : "off");
}

/** Each is [tag, title, path]. */
const reasonsIn = ({ matches, tables, calls }) => [
  ...matches
    .filter(({ myTurn }) => myTurn)
    .map(({ id, game, steps }) => [`match ${id} ${steps}`, `Your turn in ${titleOf(game)}`, matchPath(id)]),
  ...awaiting().map(({ id, game, ply }) => [`match ${id} ${ply}`, `Your turn in ${titleOf(game)}`, matchPath(id)]),
  ...tables
    .filter(({ invited }) => invited)
    .map(({ id, game, host }) => [`table ${id}`, `${host} invites you to ${titleOf(game)}`]),
  ...calls.map(({ tournament, title }) => [`call ${tournament}`, `Your match in ${title} is ready`]),
];

function show(tag, title, path) {
  try {
    // The tag keeps several tabs from saying it once each.
    const notification = new Notification(title, { tag, icon: "/static/icon.svg" });
    notification.onclick = () => {
      focus();
      if (path) navigate(path);
    };
    return notification;
  } catch {
    // Chrome on Android leaves notifications to service workers.
    return null;
  }
}

let shown = new Map();

/** Notify of what is new on the agenda, and take back what has been dealt with. */
export function notifyOf(agenda) {
  const before = shown;
  const notification = (tag, ...what) =>
    before.has(tag) ? before.get(tag) : document.hidden && notifying() ? show(tag, ...what) : null;
  shown = new Map(reasonsIn(agenda).map((reason) => [reason[0], notification(...reason)]));
  for (const [tag, old] of before) if (!shown.has(tag)) old?.close();
}
