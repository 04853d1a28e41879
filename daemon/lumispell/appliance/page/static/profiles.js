// Switching, adding, renaming and deleting profiles, and their backups.

import { command, download, post, upload } from "./api.js";
import { actionButton, byId, element, fill, reporting, toast } from "./dom.js";
import { sentence, t } from "./texts.js";
import { addView } from "./views.js";

// Packing or checking years of messages takes a small computer a while.
const BACKUP_MS = 180000;

async function switchTo(name) {
  const status = await command("profile", name);
  toast(t("profiles.using", { name: status.profile }));
}

const ACTIONS = {
  use: switchTo,
  async back_up(name) {
    await download(`backup?profile=${encodeURIComponent(name)}`, BACKUP_MS);
    toast(t("profiles.backed_up"));
  },
  async rename(name) {
    const to = prompt(t("profiles.new_name", { name }), name);
    if (to !== null) await post("rename-profile", { name, to });
  },
  async delete(name) {
    if (!confirm(t("profiles.really_delete", { name }))) return;
    await command("delete-profile", name);
    toast(t("profiles.deleted", { name }));
  },
};

function profileCard(name, inUse) {
  const offered = inUse ? ["back_up", "rename"] : ["use", "back_up", "rename", "delete"];
  const buttons = offered.map((action) =>
    actionButton(t(`profiles.${action}`), `${t(`profiles.${action}`)}: ${name}`, () => ACTIONS[action](name)));
  const title = element("h3", "", element("bdi", "", name));
  if (inUse) title.append(element("span", "muted", ` · ${t("profiles.in_use")}`));
  return element("div", "card", title, element("div", "row", ...buttons));
}

function show({ profiles, profile }) {
  fill(byId("profiles"), [profiles, profile], () => profiles.map((name) => profileCard(name, name === profile)));
}

async function restore(file) {
  const progress = byId("restore-progress");
  progress.hidden = false;
  try {
    await upload("backup", file, (share) => (progress.value = share));
    const { profile } = await post("restore", {}, BACKUP_MS);
    return t("profiles.restored", { name: profile });
  } catch (error) {
    return t("profiles.not_restored", { cause: sentence(error.message) });
  } finally {
    progress.hidden = true;
  }
}

addView("profiles", { menu: 30, show });
byId("profile-form").addEventListener("submit", reporting(async () => {
  await switchTo(byId("new-profile").value);
  byId("new-profile").value = "";
}));
byId("backup-file").addEventListener("change", async ({ target }) => {
  if (!target.files.length) return;
  byId("restore-result").replaceChildren();
  byId("restore-result").append(element("p", "note", await restore(target.files[0])));
  target.value = "";
});
byId("forget").addEventListener("click", reporting(async () => {
  if (!confirm(t("profiles.really_forget"))) return;
  await command("forget");
  toast(t("profiles.forgotten"));
}));
