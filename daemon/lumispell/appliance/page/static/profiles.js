// Switching, adding, renaming and deleting profiles, and their backups.

import { command } from "./api.js";
import { actionButton, byId, element, fill, reporting, toast } from "./dom.js";
import { t } from "./texts.js";
import { addView } from "./views.js";

async function switchTo(name) {
  const status = await command("profile", name);
  toast(t("profiles.using", { name: status.profile }));
}

const ACTIONS = {
  use: switchTo,
};

function profileCard(name, inUse) {
  const offered = inUse ? [] : ["use"];
  const buttons = offered.map((action) =>
    actionButton(t(`profiles.${action}`), `${t(`profiles.${action}`)}: ${name}`, () => ACTIONS[action](name)));
  const title = element("h3", "", element("bdi", "", name));
  if (inUse) title.append(element("span", "muted", ` · ${t("profiles.in_use")}`));
  return element("div", "card", title, element("div", "row", ...buttons));
}

function show({ profiles, profile }) {
  fill(byId("profiles"), [profiles, profile], () => profiles.map((name) => profileCard(name, name === profile)));
}

addView("profiles", { menu: 30, show });
byId("profile-form").addEventListener("submit", reporting(async () => {
  await switchTo(byId("new-profile").value);
  byId("new-profile").value = "";
}));
byId("forget").addEventListener("click", reporting(async () => {
  if (!confirm(t("profiles.really_forget"))) return;
  await command("forget");
  toast(t("profiles.forgotten"));
}));
