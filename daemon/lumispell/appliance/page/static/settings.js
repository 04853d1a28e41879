// The links to the other settings, and the person's own.

import { command } from "./api.js";
import { byId, element, reporting, setText } from "./dom.js";
import { t } from "./texts.js";
import { addView, views } from "./views.js";

// Views that give no place of their own come after the everyday ones.
const LAST_PLACE = 100;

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
  byId("brightness").value = Math.round(100 * status.brightness);
}

addView("settings", { open });
byId("brightness").addEventListener("change", reporting(({ target }) => command("brightness", target.value / 100)));
