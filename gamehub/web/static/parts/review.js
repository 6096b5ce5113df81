// The computer's opinion of a finished match: who stood better, and which moves decided it.

import { button, html, path, put, svg } from "../elements.js";
import { get, post } from "../http.js";
import { every } from "../polling.js";
import { card } from "./layout.js";
import { plainName } from "./people.js";

const [WIDTH, HEIGHT, MARGIN] = [320, 84, 5];
/** A move that gives less of the mover's chances away is as good as the best. */
const SLIGHT = 0.02;

const percent = (share) => `${Math.round(100 * share)}%`;

export class Review {
  #graph = html("div");
  #comment = html("p", { class: "comment", role: "status" });
  #turns = html("div", { class: "actions", role: "group", "aria-label": "Decisive moves" });
  #start = button("Review the match", () => this.#begin());
  element = card("Review", this.#start, this.#graph, this.#comment, this.#turns);
  #review = { positions: [], decisive: [] };
  #cursor = path("", "cursor");

  /** The graph is from `seat`'s side. `changed()` is called when there is more to show. */
  constructor({ id, names, steps, seat, timeline, changed, signal }) {
    Object.assign(this, { names, steps, seat, timeline, changed, signal });
    this.address = `/api/matches/${id}/review`;
    this.element.classList.add("review");
    get(this.address).then((review) => review.status === "none" || this.#follow(review));
  }

  async #begin() {
    this.#follow(await post(this.address));
  }

  #follow(first) {
    if (this.#start.hidden) return;
    const running = new AbortController();
    const take = (review) => {
      if (review.status !== "running" || this.signal.aborted) running.abort();
      if (!this.signal.aborted) this.#draw(review);
    };
    take(first);
    if (first.status === "running") every(1, async () => take(await get(this.address)), running.signal);
  }

  #x(index) {
    return MARGIN + ((WIDTH - 2 * MARGIN) * index) / Math.max(1, this.steps.length);
  }

  #draw(review) {
    this.#review = review;
    // A hub that was restarted has forgotten a review that it had begun.
    this.#start.hidden = review.status !== "none";
    const { positions, decisive } = review;
    const y = ({ chances }) => MARGIN + (HEIGHT - 2 * MARGIN) * (1 - chances[this.seat]);
    const line = `M${positions.map((each, index) => [this.#x(index), y(each)]).join("L")}`;
    const seek = ({ offsetX, currentTarget }) =>
      this.timeline.seek(Math.round((offsetX / currentTarget.clientWidth) * this.steps.length));
    const title = `${this.names[this.seat]}'s chances, move by move`;
    put(
      this.#graph,
      html("small", {}, plainName(title)),
      svg(
        "svg",
        { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title, onclick: seek },
        positions.length > 0 && [
          path(`${line}V${HEIGHT}H${MARGIN}Z`, "area"),
          path(`M0 ${HEIGHT / this.names.length * (this.names.length - 1)}H${WIDTH}`, "even"),
          path(line, "course"),
        ],
        this.#cursor,
        decisive.map((index) => svg("circle", { cx: this.#x(index), cy: y(positions[index]), r: 4, class: "decisive" })),
      ),
    );
    put(
      this.#turns,
      decisive.map((index) => button(`Move ${index + 1}`, () => this.timeline.seek(index))),
    );
    this.timeline.mark(decisive);
    this.changed();
  }

  /** Comment on the position after `index` steps, unless the board has `strayed` from it. Return the better move, or null. */
  show(index, describe, strayed) {
    const { status, analysed, total, positions } = this.#review;
    const { best = null, loss, chances } = positions[index] ?? {};
    const [seat, move, departure] = this.steps[index] ?? [];
    const faulted = best !== null && (Boolean(departure) || loss >= SLIGHT);
    let text = chances && `${this.names[this.seat]}'s chances here are ${percent(chances[this.seat])}.`;
    if (status === "running") text = `Looking at position ${analysed} of ${total}…`;
    else if (faulted && departure) text += ` The computer would play ${describe(best)}.`;
    else if (best !== null) {
      const verdict = faulted ? `gave away ${percent(loss)}. Better was ${describe(best)}` : "was a good move";
      text = `Next, ${this.names[seat]}'s ${describe(move)} ${verdict}.`;
    }
    put(this.#comment, text && !strayed && plainName(text));
    this.#cursor.setAttribute("d", `M${this.#x(index)} 0V${HEIGHT}`);
    return faulted ? best : null;
  }
}
