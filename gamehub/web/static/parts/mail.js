// An account's e-mail address, and asking for a link in place of a forgotten password.

import { button, html, put } from "../elements.js";
import { get, post } from "../http.js";
import { site, whomToAsk } from "../site.js";
import { dialog, toast } from "./dialogs.js";
import { field, password } from "./forms.js";
import { card } from "./layout.js";

const CONSENTS = {
  unconfirmed: "has been sent a link. Open that to confirm it.",
  invited: "can reset your password. It gets no news.",
  "no news": "can reset your password. It gets no news.",
  news: "is told of your turns, deadlines, challenges and results by the day, and can reset your password.",
};

export function forgotten() {
  if (!site.mail) return html("small", {}, `Forgotten your password? Ask ${whomToAsk()}.`);
  const name = { name: "name", required: "", maxlength: 254, autocomplete: "username", autocapitalize: "none" };
  const submit = async (values) => {
    await post("/data/mail/forgot", values);
    toast("If that account has an address, a link is on its way there.");
  };
  const fields = field("Name or e-mail address", name, `If your account has no address, ask ${whomToAsk()}.`);
  return html("div", { class: "actions" }, button("Forgotten your password?", () => dialog({ title: "Reset your password", fields, verb: "Send a link", submit })));
}

export function mailCard() {
  const content = html("div", { class: "form" });
  const change = async (path, body) => {
    await post(`/data/mail/${path}`, body);
    await draw();
  };
  const ask = (title, verb, ...fields) =>
    dialog({ title, verb, fields: [fields, password("Your password", "password", "current")], submit: (values) => change("address", { address: "", ...values }) });
  const give = () => ask("Your e-mail address", "Send a link", field("Address", { name: "address", type: "email", required: "", maxlength: 254, autocomplete: "email" }));

  async function draw() {
    const own = await get("/data/mail");
    const news = own?.consent === "news";
    const words = own ? `${own.address} ${CONSENTS[own.consent]}` : "With an address, you hear of your matches by the day, and can reset your password. Nobody is shown it.";
    const actions = [
      button(own ? "Change the address" : "Give an address", give),
      own && own.consent !== "unconfirmed" && button(news ? "Stop the news" : "Send me news", () => change("news", { news: !news })),
      own && button("Remove it", () => ask("Remove your address", "Remove it")),
    ];
    put(content, html("p", { role: "status" }, words), html("div", { class: "actions" }, actions));
  }

  draw();
  return card("Mail", content);
}
