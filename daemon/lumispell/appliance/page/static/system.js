// The computer itself, on a kit that runs from the card image.

import { get, post, upload } from "./api.js";
import { byId, element, fill, reporting, setText, toast } from "./dom.js";
import { locale, sentence, t } from "./texts.js";
import { addView, views } from "./views.js";

const POLL_MS = 3000;
const MENU_PLACE = 90;
let askedAt = -Infinity;
let sending = false;

const choices = (names) => names.map((name) => new Option("", name));

function showJob({ name, state, detail }) {
  const key = `system.${name.replace("-", "_")}_${name === "shut-down" ? "running" : state}`;
  const text = state === "failed" ? t("top.failed", { cause: sentence(detail) }) : t(key);
  fill(byId("system-job"), text, () => (name ? [element("p", "note", text)] : []));
  for (const button of byId("view-system").querySelectorAll("button")) {
    button.disabled = sending || state === "running";
  }
}

function put(system) {
  const { name, version, network, nearby, zone } = system;
  const address = `http://${name}.local:${location.port}`;
  // The kit's own offset is used, since a browser may not know the name of its zone.
  const time = new Date(1000 * (system.time + system.utc_offset));
  const shown = time.toLocaleString(locale(), { timeZone: "UTC", dateStyle: "medium", timeStyle: "short" });
  setText(byId("system-about"), t("system.about", { name, version }));
  setText(byId("wifi-state"), t(`system.wifi_${system.wifi}`, { network }));
  setText(byId("wifi-help"), t("system.wifi_help", { address, name, password: system.own_password }));
  fill(byId("wifi-nearby"), nearby, choices);
  setText(byId("clock-state"), t("system.time", { time: shown, zone }));
  setText(byId("upgrade-help"), t(system.takes_releases ? "system.upgrade_help" : "system.no_key"));
  showJob(system.job);
}

function refresh() {
  askedAt = performance.now();
  return get("system").then(put);
}

async function start(action, fields) {
  await post(`system/${action}`, fields);
  showJob({ name: action, state: "running" });
  scrollTo(0, 0);
}

async function open() {
  byId("clock-zone").value ||= Intl.DateTimeFormat().resolvedOptions().timeZone;
  fill(byId("clock-zones"), Intl.supportedValuesOf?.("timeZone") ?? [], choices);
  await refresh();
}

async function upgrade() {
  const progress = byId("release-progress");
  if (!confirm(t("system.really_pause"))) return;
  [sending, progress.hidden] = [true, false];
  try {
    await upload("release", byId("release-file").files[0], (share) => (progress.value = share), "system/upload");
  } finally {
    [sending, progress.hidden] = [false, true];
  }
  await start("upgrade");
}

addView("system", {
  open,
  // Joining a network and upgrading both break the contact for a while, which the page tells anyway.
  show: () => performance.now() - askedAt > POLL_MS && refresh().catch(() => {}),
  watch: (status) => (views.get("system").menu = status.from_image && MENU_PLACE),
});
byId("wifi-form").addEventListener("submit", reporting(async () => {
  await start("join", { name: byId("wifi-name").value, password: byId("wifi-password").value });
  byId("wifi-password").value = "";
}));
byId("clock-form").addEventListener("submit", reporting(async () => {
  await post("system/time", { time: Date.now() / 1000, zone: byId("clock-zone").value });
  toast(t("system.clock_set"));
  await refresh();
}));
byId("flash-box").addEventListener("click", reporting(() => confirm(t("system.really_pause")) && start("flash")));
byId("upgrade-form").addEventListener("submit", reporting(upgrade));
byId("shut-down").addEventListener("click", reporting(() => confirm(t("system.really_shut_down")) && start("shut-down")));
