// Plays a match of any game at random:  GAMEHUB_TOKEN=ghub... node bot.mjs GAME [URL [REQUEST]]

const [game, hub = "http://127.0.0.1:8080", wanted = "{}"] = process.argv.slice(2);
const headers = { Authorization: `Bearer ${process.env.GAMEHUB_TOKEN}` };

function choose({ legal }) {
  return legal[Math.floor(Math.random() * legal.length)];
}

/** Every request is safe to repeat, so this rides out a restart of the hub. */
async function ask(path, body) {
  for (let tries = 60; ; tries--) {
    try {
      const response = await fetch(`${hub}/api/${path}`, { method: body ? "POST" : "GET", headers, body });
      if (!response.headers.has("Retry-After") || !tries) return await response.json();
    } catch (error) {
      if (!tries) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}

let now = await ask(`play/${game}`, wanted);
while (now.status === "waiting" || now.status === "playing") {
  const move = now.legal.length && JSON.stringify({ ply: now.ply, move: choose(now) });
  if (move) now = await ask(`matches/${now.match}/moves?wait=60`, move);
  if (!move || now.error) now = await ask(`play/${game}?wait=60`);
}
if (now.result) console.log(JSON.stringify(now.result));
else {
  console.error(now.error ?? now.status);
  process.exitCode = 1;
}
