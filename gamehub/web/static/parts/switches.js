// The buttons that turn sounds and notifications on and off.

import { button, html, put } from "../elements.js";
import { canNotify, notifying, toggleNotifying } from "../notifications.js";
import { recall, remember } from "../preferences.js";
import { soundIsOn, toggleSound } from "../sounds.js";
import { glyph } from "./glyphs.js";

function toggle(label, picture, isOn, flip) {
  const draw = () => {
    element.ariaPressed = String(isOn());
    return put(element, glyph(picture), !isOn() && glyph("struck"));
  };
  const press = async () => {
    await flip();
    draw();
  };
  const element = button("", press, { class: "quiet square switch", "aria-label": label, title: label });
  return draw();
}

export const confirming = () => recall("confirm") !== "off";

export const switches = (byDay = false) =>
  html(
    "div",
    { class: "switches" },
    byDay && toggle("Confirm each move", "tick", confirming, () => remember("confirm", confirming() ? "off" : "on")),
    toggle("Sounds", "sound", soundIsOn, toggleSound),
    canNotify && toggle("Notify me in a hidden tab", "bell", notifying, toggleNotifying),
  );
