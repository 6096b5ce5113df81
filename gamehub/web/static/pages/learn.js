// A game's lesson: one position after another, each with a move to find.

import { button, html, put } from "../elements.js";
import { insist } from "../link.js";
import { fitToScreen } from "../parts/fitting.js";
import { howToPlay, linkButton } from "../parts/layout.js";
import { playComputer } from "../parts/seating.js";
import { site } from "../site.js";
import { sound } from "../sounds.js";
import { missingPage } from "./missing.js";

export function learnPage(page) {
  const { root, subject, query, signal, entitle } = page;
  const game = site.games.get(subject);
  const number = Number(query.get("step") ?? 1);
  if (!game?.lesson[number - 1]) return missingPage(page, "There is no such lesson.");
  const { title, task } = game.lesson[number - 1];
  const pathOf = (step) => `/learn/${game.name}?step=${step}`;
  const surface = html("div", { class: "card board" });
  const verdict = html("p", { class: "verdict", role: "status" });
  const actions = html("div", { class: "actions" });

  let advice = null;
  let fit = () => (fit = fitToScreen(surface, signal));

  function onward() {
    if (number < game.lesson.length) return linkButton("Next", pathOf(number + 1), { class: "button primary" });
    if (game.bots.length > 0) return button("Play the computer", () => playComputer(game), { class: "primary" });
    return linkButton("Find an opponent", `/games/${game.name}`, { class: "button primary" });
  }

  async function attempt(fields = {}) {
    const answer = await insist("learn", { game: game.name, exercise: number - 1, ...fields }, signal);
    if (signal.aborted) return;
    const { position, choices, seat, solved, text } = answer;
    if (!fields.query) ({ advice } = answer);
    board.update({ position, choices, seat, advice });
    if (fields.query) return;
    const played = solved !== null;
    put(verdict, played && [html("b", {}, solved ? "Right. " : "Not yet. "), text]);
    if (advice !== null) put(verdict, `The move: ${game.board.describeMove(advice, position)}.`);
    verdict.classList.toggle("right", Boolean(solved));
    put(
      actions,
      played && (solved ? onward() : button("Try again", () => attempt(), { class: "primary" })),
      !solved && button("Show me", () => attempt({ reveal: true })),
    );
    fit();
    if (played) sound(solved ? "start" : "move");
    if (played) actions.firstChild.focus();
    else if (navigator.userActivation?.hasBeenActive) surface.querySelector("[tabindex='0']")?.focus({ preventScroll: true });
  }

  const step = ({ title: name }, index) =>
    html("li", {}, html("a", { href: pathOf(index + 1), "aria-current": index + 1 === number ? "step" : null }, name));
  const summary = html(
    "section",
    { class: "card summary", "aria-label": "Task" },
    html("header", {}, html("h1", {}, title), html("small", {}, `${game.title} · ${number} of ${game.lesson.length}`)),
    html("p", {}, task),
    verdict,
    actions,
  );
  const steps = html("nav", { class: "card", "aria-label": "Lesson" }, html("ol", { class: "steps" }, game.lesson.map(step)));
  entitle(`Learn ${game.title}`);
  put(root, html("div", { class: "arena lesson" }, summary, surface, html("div", { class: "stack rest" }, steps, howToPlay(game))));
  const board = game.board.create(surface, {
    play: (move) => void attempt({ move }),
    query: (question) => void attempt({ query: question }),
  });
  signal.addEventListener("abort", () => board.destroy());
  attempt();
}
