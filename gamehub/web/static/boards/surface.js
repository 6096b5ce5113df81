// A drawing whose cells can be chosen with a mouse, a finger or the keyboard.

import { at, html, put, square, svg } from "../elements.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const LEAP = 5;
const LAYERS = ["ground", "marks", "pieces", "hint", "targets", "preview", "cursor"];

export const KEYS_HELP =
  "With a keyboard: the arrows move over the board, N and P go to the next and the previous " +
  "possible move, and Enter plays.";

export const sameCell = (a, b) => Boolean(a && b) && a[0] === b[0] && a[1] === b[1];

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Return the item with the least `measure`, or null if none is within `reach`. */
export function nearest(items, measure, reach) {
  let best = null;
  for (const item of items) {
    const length = measure(item);
    if (length < reach) [best, reach] = [item, length];
  }
  return best;
}

/** Every [x, y] of a board, row by row. */
export function cellsOf(columns, rows = columns) {
  return Array.from({ length: columns * rows }, (_, n) => [n % columns, Math.floor(n / columns)]);
}

/**
 * A cell is [x, y]. The plan has:
 *
 *   label, box, side   the drawing's name and viewBox, and the number of cells each way
 *   describe(cell)     words for what is on a cell
 *   onPoint(cell)      a cell is being considered, or none is
 *   onPick(cell)       a cell was chosen
 *
 * and, where a square grid of unit cells is not enough:
 *
 *   centre(cell), locate(point), exists(cell), outline()   the geometry, and the cursor's shape
 *   confirms(cell)     true if a tap there plays what is shown. A finger cannot hover, so any
 *                      other tap only points.
 *   onDrag(cell)       the mouse left a cell with its button down; letting go will choose a cell
 *   keepsPointer       true if the preview stays when the mouse leaves, say for a button
 *   start              the cell on which the cursor begins
 *   keys               more keys, each with its action
 */
export class Surface {
  /** The cell under the mouse or the keyboard's cursor, or the one that a finger previewed. */
  pointed = null;
  byFinger = false;
  /** The cell on which a button went down, and whether the mouse has left it since. */
  #grip = { from: null, dragged: false };
  #targets = [];
  #cursor;
  #plan;
  #speaker = html("p", { class: "bd-spoken", "aria-live": "polite" });

  constructor(plan) {
    this.#plan = {
      centre: (cell) => cell,
      locate: (point) => point.map(Math.round),
      exists: () => true,
      outline: () => square(0.94, null, 0.14),
      confirms: (cell) => sameCell(cell, this.pointed),
      ...plan,
    };
    this.layers = Object.fromEntries(
      LAYERS.map((name) => [
        name,
        svg("g", { class: `bd-${name}`, "aria-hidden": name !== "targets" }),
      ]),
    );
    this.drawing = svg("svg", this.#attributes(), Object.values(this.layers));
    this.element = html("div", { class: "bd-surface" }, this.drawing, this.#speaker);
    this.#cursor = plan.start ?? [Math.floor((plan.side - 1) / 2), Math.floor((plan.side - 1) / 2)];
    this.#drawCursor();
  }

  #attributes() {
    const hover = (event, cell) => {
      if (event.pointerType === "touch") return;
      this.byFinger = false;
      if (cell || !this.#plan.keepsPointer) this.point(cell);
    };
    return {
      viewBox: this.#plan.box.join(" "),
      tabindex: 0,
      role: "application",
      "aria-label": this.#plan.label,
      "aria-description": KEYS_HELP,
      onpointerdown: (event) => {
        this.byFinger = event.pointerType === "touch";
        this.#grip = { from: this.#cellAt(event), dragged: false };
      },
      onpointermove: (event) => {
        const cell = this.#cellAt(event);
        if (event.buttons && !this.byFinger) this.#drag(cell);
        hover(event, cell);
      },
      // A drag may end with no click, since what was pressed has been drawn again.
      onpointerup: (event) => {
        if (this.#grip.dragged) this.#click(this.#cellAt(event));
        this.#grip.from = null;
      },
      onpointerleave: (event) => hover(event, null),
      onclick: (event) => (event.detail && this.#grip.dragged) || this.#click(this.#cellAt(event)),
      onkeydown: (event) => this.#press(event),
    };
  }

  /** Show the cells that can be chosen. Each target is {cell, label, mark}. */
  offer(targets) {
    this.#targets = targets.map(({ cell }) => cell);
    const draw = ({ cell, label, mark }) =>
      svg(
        "g",
        { role: "button", "aria-label": label, "data-cell": cell },
        at(this.#plan.centre(cell), square(0.8, "bd-hit"), mark),
      );
    put(this.layers.targets, targets.map(draw));
  }

  point(cell) {
    if (cell === this.pointed || sameCell(cell, this.pointed)) return;
    this.pointed = cell;
    this.#plan.onPoint(cell);
  }

  /** Move the keyboard's cursor, keep it in sight and say what is there. */
  goTo(cell) {
    this.byFinger = false;
    this.#cursor = cell;
    this.#drawCursor();
    this.layers.cursor.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.point(cell);
    this.say(this.#plan.describe(cell));
  }

  say(text) {
    this.#speaker.textContent = text;
  }

  #drawCursor() {
    const { centre, outline } = this.#plan;
    put(this.layers.cursor, at(centre(this.#cursor), outline(), outline()));
  }

  #holds(cell) {
    return (
      Boolean(cell) && cell.every((n) => n >= 0 && n < this.#plan.side) && this.#plan.exists(cell)
    );
  }

  #cellAt(event) {
    // A screen reader's click comes from the target itself, and may have no place on the screen.
    const named = event.type === "click" && !event.detail && event.target.closest("[data-cell]");
    if (named) return named.dataset.cell.split(",").map(Number);
    const toDrawing = this.drawing.getScreenCTM().inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toDrawing);
    const cell = this.#plan.locate([x, y]);
    return this.#holds(cell) ? cell : null;
  }

  #drag(cell) {
    const { from, dragged } = this.#grip;
    if (!from || dragged || sameCell(cell, from) || !this.#plan.onDrag) return;
    this.#grip.dragged = true;
    this.#plan.onDrag(from);
  }

  #click(cell) {
    const finger = this.byFinger;
    if (!cell) return this.point(null);
    this.#cursor = cell;
    this.#drawCursor();
    if (!finger) this.point(cell);
    else if (!this.#plan.confirms(cell)) return this.point(cell);
    this.#plan.onPick(cell);
    if (finger) this.point(null);
  }

  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pick = () => {
      if (event.repeat) return;
      this.point(this.#cursor);
      this.#plan.onPick(this.#cursor);
    };
    const keys = {
      enter: pick,
      " ": pick,
      n: () => this.#cycle(1),
      p: () => this.#cycle(-1),
      ...this.#plan.keys,
    };
    const action = keys[event.key.toLowerCase()];
    if (event.key in ARROWS) this.#step(ARROWS[event.key], event.shiftKey ? LEAP : 1);
    else if (action) action();
    else return;
    event.preventDefault();
  }

  #step([dx, dy], times) {
    let cell = this.#cursor;
    for (let n = 0; n < times && this.#holds([cell[0] + dx, cell[1] + dy]); n++) {
      cell = [cell[0] + dx, cell[1] + dy];
    }
    this.goTo(cell);
  }

  #cycle(direction) {
    const here = this.#targets.findIndex((cell) => sameCell(cell, this.#cursor));
    const next = following(this.#targets, here, direction);
    if (next) this.goTo(next);
    else this.say("You have no move on the board.");
  }
}

/** Return the item after or before `index`, going round. From -1 that is the first or the last. */
export function following(items, index, direction) {
  return items.at((index < 0 ? Math.min(direction, 0) : index + direction) % items.length);
}
