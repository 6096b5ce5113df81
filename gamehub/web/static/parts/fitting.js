// On a phone, having the clocks, the board and its controls on the screen together.

const STACKED = matchMedia("(width < 56rem) and (orientation: portrait), (width < 36rem)");
/** Below this width in pixels a board is too small to play on, and the page had better scroll. */
const SMALLEST = 250;
const MARGIN = 6;

/** Shrink the drawing in `board` if it must, and scroll to it. That is done again when the phone is turned, and by the function that is returned. */
export function fitToScreen(board, signal) {
  const fit = () => {
    board.style.removeProperty("--bd-most");
    const drawing = board.querySelector(".bd-surface")?.getBoundingClientRect();
    // Whatever a board has under its tray of pieces may lie below the screen.
    const bottom = () => (board.querySelector(".bd-hand") ?? board).getBoundingClientRect().bottom + MARGIN;
    const top = board.parentElement.getBoundingClientRect().top - MARGIN;
    const excess = bottom() - top - innerHeight;
    if (drawing && STACKED.matches && excess > 0) {
      board.style.setProperty("--bd-most", `${Math.max(SMALLEST, drawing.width * (1 - excess / drawing.height))}px`);
    }
    const lowest = STACKED.matches ? bottom() : board.getBoundingClientRect().bottom;
    scrollBy(0, Math.min(top, Math.max(0, lowest - innerHeight)));
  };
  STACKED.addEventListener("change", fit, { signal });
  fit();
  return fit;
}
