// Keeping a page fresh by asking again.

import { Refusal } from "./http.js";

/** Call `load` now, and again while the tab is in sight. Only its first refusal is shown. */
export async function every(seconds, load, signal) {
  const again = async () => {
    if (signal.aborted) return;
    try {
      if (!document.hidden) await load();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    setTimeout(again, seconds * 1000);
  };
  try {
    await load();
  } finally {
    setTimeout(again, seconds * 1000);
  }
}
