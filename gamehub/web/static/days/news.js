// Keeping the account's matches by the day up to date, on every page.

import { get, Refusal } from "../http.js";
import { emit, on } from "../link.js";
import { site } from "../site.js";

export const isByDay = (clock) => /[0-9]d/.test(clock ?? "");

/** The matches that await the visitor, the most urgent first. */
export const awaiting = () => site.days.matches.filter(({ myTurn }) => myTurn);

export const challenges = () => site.days.tables.filter(({ invited }) => invited);

let [loading, outdated] = [false, false];

/** Ask the hub, and then emit "turns". News that comes meanwhile costs one more request, however much. */
export async function loadDays() {
  outdated = true;
  if (loading) return;
  loading = true;
  try {
    while (outdated) {
      outdated = false;
      site.days = site.me.kind === "guest" ? { matches: [], tables: [] } : await get("/data/days");
      emit("turns");
    }
  } catch (error) {
    // The next news, or the next connection, asks again.
    if (!(error instanceof Refusal)) throw error;
  } finally {
    loading = false;
  }
}

on("days", () => site.me && loadDays());
