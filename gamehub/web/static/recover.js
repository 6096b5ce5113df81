// Loads the page again if one of its files did not arrive. It imports nothing, so that it works alone.

{
  const FOR_A_PART = 2;
  const FORGOTTEN_AFTER = 120_000;
  let timer = null;

  // The history's entry outlasts a reload, and unlike storage is never forbidden.
  const attempts = () => (Date.now() - history.state?.reloaded < FORGOTTEN_AFTER ? history.state.attempts : 0);

  const reload = async () => {
    timer = null;
    // A page that works but for one board or style is not to be reloaded for ever.
    if (!document.getElementById("loading") && attempts() >= FOR_A_PART) return;
    const answer = await fetch("/static/icon.svg", { cache: "no-store" }).catch(() => null);
    if (!answer?.ok) return recover();
    history.replaceState({ reloaded: Date.now(), attempts: attempts() + 1 }, "");
    location.reload();
  };

  const recover = () => {
    timer ??= setTimeout(reload, Math.min(1000 * 2 ** attempts(), 30_000));
  };

  addEventListener("error", ({ target }) => target.matches?.("script, link[href^='/static/styles']") && recover(), true);
  addEventListener("scriptmissing", recover);
}
