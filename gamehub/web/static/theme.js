// Light or dark: the system's choice, until the visitor makes another.

import { recall, remember } from "./preferences.js";

const { dataset } = document.documentElement;
const system = () => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

dataset.theme = recall("theme") ?? "";

document.getElementById("theme").addEventListener("click", () => {
  const wanted = (dataset.theme || system()) === "dark" ? "light" : "dark";
  dataset.theme = wanted === system() ? "" : wanted;
  remember("theme", dataset.theme);
});
