// A rating's course, match by match.

import { path, svg } from "../elements.js";

const [WIDTH, HEIGHT] = [320, 120];
const MARGIN = { left: 36, right: 8, top: 10, bottom: 10 };
const STEPS = [10, 25, 50, 100, 250, 500, 1000];

export function ratingChart(ratings) {
  const [least, most] = [Math.min(...ratings), Math.max(...ratings)];
  const step = STEPS.find((size) => (most - least) / size <= 3) ?? STEPS.at(-1);
  const low = Math.floor(least / step) * step;
  const high = Math.max(Math.ceil(most / step) * step, low + step);
  const x = (index) =>
    MARGIN.left + ((WIDTH - MARGIN.left - MARGIN.right) * index) / Math.max(1, ratings.length - 1);
  const y = (rating) => MARGIN.top + ((HEIGHT - MARGIN.top - MARGIN.bottom) * (high - rating)) / (high - low);
  const ticks = Array.from({ length: (high - low) / step + 1 }, (_, n) => low + n * step);
  const line = `M${ratings.map((rating, index) => [x(index), y(rating)]).join("L")}`;
  const last = ratings.length - 1;
  const label = `The rating went from ${ratings[0]} to ${ratings[last]}, and was ${most} at its highest.`;
  const point = (rating, index) =>
    svg(
      "circle",
      { cx: x(index), cy: y(rating), r: 3.5, class: index === last ? "latest" : null },
      svg("title", {}, String(rating)),
    );
  return svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label },
    ticks.map((tick) => [
      path(`M${MARGIN.left} ${y(tick)}H${WIDTH - MARGIN.right}`, "grid"),
      svg("text", { x: MARGIN.left - 6, y: y(tick) }, String(tick)),
    ]),
    path(`${line}V${y(low)}H${x(0)}Z`, "area"),
    path(line, "course"),
    ratings.map(point),
  );
}
