// The time that the mover has left.

import { html } from "../elements.js";

const SHORT_OF_TIME = 30;

export class Clock {
  element = html("span", { class: "clock", role: "timer", title: "Time left for this move", hidden: "" });
  #deadline = null;

  constructor(signal) {
    const timer = setInterval(() => this.#tick(), 250);
    signal.addEventListener("abort", () => clearInterval(timer));
  }

  /** Count down from that many seconds; with none, hide. */
  wind(seconds) {
    this.element.hidden = typeof seconds !== "number";
    this.#deadline = performance.now() + seconds * 1000;
    this.#tick();
  }

  #tick() {
    if (this.element.hidden) return;
    const left = Math.max(0, Math.ceil((this.#deadline - performance.now()) / 1000));
    this.element.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
    this.element.classList.toggle("trouble", left < SHORT_OF_TIME);
  }
}
