// The links to the other settings, and the person's own.

import { byId, element, setText } from "./dom.js";
import { SettingsForm } from "./settings-form.js";
import { t } from "./texts.js";
import { addView, views } from "./views.js";

// Views that give no place of their own come after the everyday ones.
const LAST_PLACE = 100;
const form = new SettingsForm(byId("person-settings"), "person", {
  language: ["spelling.language", "spelling.reading_seconds", "display.layout", "lights.brightness"],
  voice: ["voice.name", "voice.volume", "voice.speed", "voice.pitch", "bedside.spoken_prompts"],
  rest: ["bedside.rest_after_seconds", "bedside.quiet_hours"],
});

function link([name]) {
  const anchor = element("a", "", byId(`view-${name}`).querySelector("h2").textContent);
  anchor.href = `#${name}`;
  return element("li", "", anchor);
}

function open(status) {
  const place = ([, { menu }]) => (menu === true ? LAST_PLACE : menu);
  const listed = [...views].filter(([, { menu }]) => menu).sort((one, other) => place(one) - place(other));
  byId("menu").replaceChildren(...listed.map(link));
  setText(byId("settings-for"), t("settings.for", { name: status.profile }));
  return form.load();
}

addView("settings", { open, show: (status) => form.follow(status) });
