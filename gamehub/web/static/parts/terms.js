// The terms of a match: choosing them, and putting them in words.

import { html } from "../elements.js";
import { recall, remember } from "../preferences.js";
import { field, segments } from "./forms.js";

const USUAL_CLOCKS = ["none", "3+2", "5+3", "10+5"];
const OTHER = "other";

/** The form's value `clock` is the spelling. `usual` is chosen until the visitor chooses another. */
export function clockField(usual = "none") {
  const chosen = recall("clock") ?? usual;
  const input = html("input", { name: "clock", value: chosen, required: "", autocomplete: "off" });
  const typed = field("Your own clock", input, "15+10 is 15 minutes, and 10 seconds more a move. Or 30s/move.");
  typed.hidden = USUAL_CLOCKS.includes(chosen);
  const choices = [...USUAL_CLOCKS, OTHER].map((each) => [each, each[0].toUpperCase() + each.slice(1)]);
  const choose = ({ target: { value } }) => {
    typed.hidden = value !== OTHER;
    if (value === OTHER) return;
    input.value = value;
    remember("clock", value);
  };
  return [segments("Clock", "usual clock", choices, typed.hidden ? chosen : OTHER, choose), typed];
}
