// What this browser remembers. Storage may be forbidden, and then nothing outlasts the page.

const kept = new Map();

export function recall(name) {
  try {
    return kept.get(name) ?? localStorage.getItem(name);
  } catch {
    return null;
  }
}

export function remember(name, value) {
  kept.set(name, value);
  try {
    localStorage.setItem(name, value);
  } catch {
    // See above.
  }
}
