// This device's language, and the list of the devices that are paired.

import { get, post } from "./api.js";
import { actionButton, byId, element, fill, reporting, toast } from "./dom.js";
import { askForCode } from "./pairing.js";
import { chooseLanguage, chosenLanguage, languageName, languages, t, translated } from "./texts.js";
import { addView } from "./views.js";

function deviceRow({ id, name, paired, own }) {
  const remove = actionButton(t("devices.remove"), t("devices.remove_named", { name }), async () => {
    const { warning } = await post("unpair", { id });
    toast(translated(warning) || t("devices.removed", { name }));
    if (!own) await open();
  });
  const facts = element("small", "muted", t(own ? "devices.own_since" : "devices.since", { date: paired }));
  return element("li", "", element("span", "", element("bdi", "", name), facts), remove);
}

async function open() {
  const choices = languages.map((code) => new Option(languageName(code), code));
  byId("page-language").replaceChildren(new Option(t("devices.language_auto"), ""), ...choices);
  byId("page-language").value = chosenLanguage();
  const { pairing, devices } = await get("devices");
  byId("devices-card").hidden = !pairing;
  fill(byId("devices"), devices, () => devices.map(deviceRow));
}

addView("devices", { menu: 60, open });
byId("pair-another").addEventListener("click", askForCode);
byId("page-language").addEventListener("change", reporting(({ target }) => chooseLanguage(target.value)));
