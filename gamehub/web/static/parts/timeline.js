// A match's moves, and stepping through its positions. The hub works the positions out.

import { button, html, put } from "../elements.js";
import { get } from "../http.js";
import { glyph } from "./glyphs.js";
import { DEPARTURES } from "./wording.js";

const PAGE = 16; // As in replays.py.
const PACE = 800;

function duration(milliseconds) {
  const seconds = milliseconds / 1000;
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)}s`;
  if (seconds >= 2 * 86400) return `${Math.round(seconds / 86400)}d`;
  return seconds < 6000 ? `${Math.round(seconds / 60)}m` : `${Math.round(seconds / 3600)}h`;
}

export class Timeline {
  /** The number of steps that lead to the position being shown. */
  index = 0;
  #steps = [];
  #frames = new Map();
  #decisive = [];
  #fetching = new Map();
  #playing = null;
  #list = html("ol", { class: "moves", "aria-label": "Moves", tabindex: 0 });
  #counter = html("small", { class: "counter" });
  #slider = html("input", {
    type: "range",
    min: 0,
    "aria-label": "Move",
    oninput: () => this.#seek(+this.#slider.value),
  });
  #toggle = button(glyph("play"), () => this.#playOrPause(), {
    class: "square",
    "aria-label": "Play the moves",
  });

  /** `show(frame)` is called whenever another position is to be seen. */
  constructor({ id, board, nameOf, show, signal }) {
    Object.assign(this, { id, board, nameOf, show, signal, given: 0, aborted: false });
    const targets = {
      first: () => 0,
      previous: () => this.index - 1,
      next: () => this.index + 1,
      last: () => this.#steps.length,
    };
    const [first, previous, next, last] = Object.entries(targets).map(([name, target]) =>
      button(glyph(name), () => this.#seek(target()), {
        class: "square",
        "aria-label": `Go to the ${name} position`,
      }),
    );
    this.element = html(
      "section",
      { class: "card timeline", "aria-label": "Replay" },
      html("header", {}, html("h2", {}, "Moves"), this.#counter),
      html("div", { class: "stepper" }, first, previous, this.#toggle, next, last),
      this.#slider,
      this.#list,
    );
    const keys = { ArrowLeft: targets.previous, ArrowRight: targets.next };
    const onKey = (event) => {
      const taken = event.target.closest("input, select, dialog, .board") || event.altKey || event.metaKey;
      if (keys[event.key] && !taken) this.#seek(keys[event.key]());
    };
    addEventListener("keydown", onKey, { signal });
    signal.addEventListener("abort", () => this.#pause());
  }

  get atEnd() {
    return this.index === this.#steps.length;
  }

  /** The latest position, unless it is still on its way. */
  get last() {
    return this.#frames.get(this.#steps.length)?.position;
  }

  /** Take the whole history, and its last frame if that is known. Go to `index`, if one is given. */
  async reset(steps, frame, index = this.atEnd ? steps.length : this.index) {
    // Moves may have been taken back.
    this.#frames = new Map();
    this.#fetching.clear();
    this.#steps = [...steps];
    put(this.#list);
    if (frame) this.#frames.set(steps.length, frame);
    else await this.#fetch(Math.floor(steps.length / PAGE));
    this.#listSteps();
    this.#go(index);
  }

  add(step, frame) {
    const following = this.atEnd;
    this.#frames.set(this.#steps.push(step), frame);
    this.#listSteps();
    this.#go(following ? this.#steps.length : this.index);
  }

  /** The position after `index` steps, or undefined if the match has been told anew meanwhile. */
  async positionAt(index) {
    if (!this.#frames.has(index)) await this.#fetch(Math.floor(index / PAGE));
    return this.#frames.get(index)?.position;
  }

  toEnd() {
    this.#seek(this.#steps.length);
  }

  seek(index) {
    this.#seek(index);
  }

  /** Mark the steps that were made from these positions as decisive. */
  mark(indexes) {
    this.#decisive = indexes;
    [...this.#list.children].forEach((entry, index) => entry.classList.toggle("decisive", indexes.includes(index)));
  }

  #listSteps() {
    while (this.last && this.#list.children.length < this.#steps.length) this.#append(this.#list.children.length + 1);
  }

  #append(number) {
    const [seat, move, departure, time] = this.#steps[number - 1];
    const text = departure ? `${this.nameOf(seat)} ${this.aborted && departure === "resigned" ? "aborted" : DEPARTURES[departure]}` : this.board.describeMove(move, this.last);
    const attributes = { class: "quiet", tabindex: -1, title: `${this.nameOf(seat)}: ${text}` };
    const entry = button(
      [
        html("small", {}, number),
        !departure && this.board.drawMove?.(move, this.last),
        html("bdi", {}, text),
        !departure && typeof time === "number" && html("small", { class: "taken" }, number <= this.given ? "given" : duration(time)),
      ],
      () => this.#seek(number),
      attributes,
    );
    const kind = departure ? "wide" : this.#decisive.includes(number - 1) ? "decisive" : null;
    this.#list.append(html("li", { class: kind }, entry));
  }

  #seek(index) {
    this.#pause();
    this.#go(index);
  }

  async #go(wanted) {
    const total = this.#steps.length;
    const index = (this.index = Math.max(0, Math.min(wanted, total)));
    Object.assign(this.#slider, { max: total, value: index, disabled: total === 0 });
    this.#counter.textContent = `${index} of ${total}`;
    this.#list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    const entry = this.#list.children[index - 1];
    entry?.setAttribute("aria-current", "step");
    this.#list.scrollTop = entry ? entry.offsetTop - (this.#list.clientHeight - entry.offsetHeight) / 2 : 0;
    // A page that was already on its way may be from before this step.
    for (let tries = 0; tries < 2 && !this.#frames.has(index); tries += 1) {
      await this.#fetch(Math.floor(index / PAGE));
    }
    if (index === this.index && this.#frames.has(index) && !this.signal.aborted)
      this.show(this.#frames.get(index));
  }

  #fetch(page) {
    const known = this.#frames;
    const load = async () => {
      const frames = await get(`/data/replay/${this.id}/${page}`);
      frames.forEach((frame, offset) => known.set(page * PAGE + offset, frame));
    };
    if (!this.#fetching.has(page))
      this.#fetching.set(
        page,
        load().finally(() => this.#fetching.delete(page)),
      );
    return this.#fetching.get(page);
  }

  #playOrPause() {
    if (this.#playing) return this.#pause();
    if (this.atEnd) this.#go(0);
    this.#playing = setInterval(() => (this.atEnd ? this.#pause() : this.#go(this.index + 1)), PACE);
    put(this.#toggle, glyph("pause")).ariaLabel = "Pause";
  }

  #pause() {
    clearInterval(this.#playing);
    this.#playing = null;
    put(this.#toggle, glyph("play")).ariaLabel = "Play the moves";
  }
}
