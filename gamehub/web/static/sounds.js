// Short tones, made on the spot, unless the visitor has turned them off.

import { recall, remember } from "./preferences.js";

/** Each note is [hertz, start, length], in seconds. */
const SOUNDS = {
  move: [[330, 0, 0.09]],
  start: [[523, 0, 0.16], [784, 0.13, 0.3]],
  low: [[988, 0, 0.1], [988, 0.16, 0.1], [988, 0.32, 0.1]],
  end: [[659, 0, 0.16], [523, 0.13, 0.35]],
};
const VOLUME = 0.2;

let context = null;

export const soundIsOn = () => recall("sound") !== "off";

export function toggleSound() {
  remember("sound", soundIsOn() ? "off" : "on");
  sound("move");
}

export function sound(name) {
  // Until the page has been touched a browser stays silent, and would play it all later.
  if (!soundIsOn() || navigator.userActivation?.hasBeenActive === false) return;
  context ??= new AudioContext();
  if (context.state === "suspended") context.resume();
  for (const [frequency, delay, length] of SOUNDS[name]) {
    const start = context.currentTime + delay;
    const tone = new OscillatorNode(context, { type: "triangle", frequency });
    const loudness = new GainNode(context);
    loudness.gain.setValueAtTime(VOLUME, start).exponentialRampToValueAtTime(0.001, start + length);
    tone.connect(loudness).connect(context.destination);
    tone.start(start);
    tone.stop(start + length);
  }
}
