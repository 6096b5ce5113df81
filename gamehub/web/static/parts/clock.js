// The time that a seat has left, or that the mover has for this move.

import { html } from "../elements.js";

const SHORT_OF_TIME = 30;

const IN_TENTHS = 10;

function spell(seconds) {
  if (seconds < IN_TENTHS) return `0:0${(Math.floor(seconds * 10) / 10).toFixed(1)}`;
  const left = Math.floor(seconds);
  if (left >= 86400) return `${Math.floor(left / 86400)}d ${Math.floor(left / 3600) % 24}h`;
  const [hours, minutes] = [Math.floor(left / 3600), Math.floor(left / 60) % 60];
  const padded = (number) => String(number).padStart(2, "0");
  return `${hours ? `${hours}:${padded(minutes)}` : minutes}:${padded(left % 60)}`;
}

export class Clock {
  element = html("span", { class: "clock", role: "timer", hidden: "" });
  #setting = {};

  /** `onLow()` is called when it runs down into its last seconds. */
  constructor(label, signal, onLow) {
    this.element.title = this.element.ariaLabel = label;
    this.onLow = onLow;
    const timer = setInterval(() => this.#setting.running && this.#tick(), 100);
    signal.addEventListener("abort", () => clearInterval(timer));
  }

  /** Show that many seconds as of the moment `since`; with none, hide. `full` is what it began with. */
  wind(seconds, { since, running = true, full = Infinity }) {
    this.element.hidden = typeof seconds !== "number";
    this.element.classList.toggle("running", running);
    this.#setting = { seconds, since, running, low: Math.min(SHORT_OF_TIME, full / 4) };
    this.#tick();
  }

  #tick() {
    if (this.element.hidden) return;
    const { seconds, since, running, low } = this.#setting;
    const left = Math.max(0, seconds - (running ? Math.max(0, performance.now() - since) / 1000 : 0));
    if (this.element.textContent !== spell(left)) this.element.textContent = spell(left);
    if (running && left < low && !this.element.classList.contains("trouble")) this.onLow();
    this.element.classList.toggle("trouble", left < low);
  }
}
