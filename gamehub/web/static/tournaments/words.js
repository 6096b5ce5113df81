// A tournament's figures and states, in words.

import { count, html } from "../elements.js";

export const FORMATS = { "round-robin": "Round robin", swiss: "Swiss", knockout: "Knockout", ladder: "Ladder" };
const STATUSES = {
  open: "Not started",
  running: "Running",
  paused: "Paused",
  finished: "Finished",
  cancelled: "Cancelled",
};
const FRACTIONS = { 0.25: "¼", 0.5: "½", 0.75: "¾" };

export const statusTag = (status) => html("span", { class: `tn-tag tn-${status}` }, STATUSES[status]);

export const entrants = (number) => count(number, "entrant");

export const isUnderWay = ({ status }) => status === "running" || status === "paused";

/** A moment as a field of the type "datetime-local" holds it. */
export function localTime(moment) {
  const date = new Date(moment);
  return new Date(date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

export function figure(value) {
  const fraction = FRACTIONS[value % 1];
  return fraction ? `${Math.floor(value) || ""}${fraction}` : String(value);
}

export function duration(seconds) {
  const whole = Math.ceil(seconds);
  if (whole >= 2 * 86400) return `${Math.round(whole / 86400)} days`;
  if (whole >= 2 * 3600) return `${Math.round(whole / 3600)} hours`;
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}
