// How to connect a client of one's own to a game.

import { html } from "../elements.js";
import { fold } from "./layout.js";

const code = (text) => html("code", {}, text);
const lines = (...list) => html("pre", { tabindex: 0 }, list.join("\n"));

const addressOf = ({ host = location.hostname, port, tls }) => [code(`${host}:${port}`), tls && " with TLS"];

/** Where every game listens. */
export function addresses(games) {
  const line = ({ name, title, door }) => [
    html("dt", {}, html("a", { href: `/games/${name}` }, title)),
    html("dd", {}, addressOf(door), door.channel && [" by IRC, in ", code(door.channel)]),
  ];
  const listening = games.filter(({ door }) => door);
  if (listening.length === 0) return null;
  return fold(
    "Connect a client",
    html("p", {}, "Each game's own clients and bots meet the same players as you do here."),
    html("dl", { class: "doors" }, listening.map(line)),
  );
}

/** How to begin with one game. */
export function connecting({ title, door, board }) {
  if (!door) return null;
  const { host = location.hostname, port, tls, channel, nick } = door;
  const address = addressOf(door);
  const steps = channel
    ? [
        html("p", {}, `Point a ${title} client, or any IRC client, at `, address, ", and then:"),
        lines(`/join ${channel}`, `/msg ${nick} HELP`),
        html("p", {}, "Your account on this site is your account there too."),
      ]
    : [
        html(
          "p",
          {},
          `Point any ${title} client or bot at `,
          address,
          ". It meets the same players as you do here.",
        ),
        board.firstLines && [
          html("p", {}, "To try it by hand:"),
          lines(
            tls ? `openssl s_client -quiet -connect ${host}:${port}` : `nc ${host} ${port}`,
            ...board.firstLines,
          ),
        ],
      ];
  return fold("Connect a client", steps);
}
