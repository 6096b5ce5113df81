// A bot for any game.
// It moves at random. Each line that it reads is a word and its arguments, which are JSON.
// Whatever it prints besides its moves is its log.

const readline = require("node:readline");

const match = { seat: 0, state: null, legal: [] };

function choose({ legal }) {
  return legal[Math.floor(Math.random() * legal.length)];
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const [word, ...rest] = line.split(" ");
  if (word === "start") match.seat = Number(rest[1]);
  else if (word === "state") match.state = JSON.parse(rest[0]);
  else if (word === "legal") match.legal = rest.map((move) => JSON.parse(move));
  else if (word === "go") console.log("move", JSON.stringify(choose({ ...match, milliseconds: Number(rest[0]) })));
});
