// Polls the speller, and shows the view that the address asks for.

import { showAlarms, showLoss } from "./alarms.js";
import { command, get } from "./api.js";
import { byId, markCurrent, reporting, setText } from "./dom.js";
import { showLabels } from "./labels.js";
import { reloadMessages } from "./messages.js";
import { takeScannedCode } from "./pairing.js";
import { needsSetup, showState } from "./state.js";
import { followLanguage, t } from "./texts.js";
import { addView, views } from "./views.js";

const POLL_MS = 400;
// The person may have under a second to read each question.
const LABELS_POLL_MS = 60;
const STALE_AFTER_MS = 1000;
const LOST_AFTER_MS = 2000;

let view = null;
let openedFor = null;
let opened = false;
let status = null;
let paired = true;
let lastContact = performance.now();
let staleTimer;

addView("labels", { show: showLabels });

function navigate() {
  takeScannedCode();
  const asked = location.hash.slice(1);
  const next = !paired ? "pair" : views.has(asked) ? asked : "now";
  if (next === view) return;
  const first = view === null;
  [view, openedFor] = [next, null];
  document.body.classList.toggle("unpaired", !paired);
  document.body.classList.toggle("labels", view === "labels");
  for (const section of document.querySelectorAll("main > section")) {
    section.hidden = section.id !== `view-${view}`;
  }
  const inSettings = Boolean(views.get(view)?.menu);
  byId("back").hidden = !inSettings;
  const tab = inSettings ? "#settings" : `#${view}`;
  markCurrent(document.querySelectorAll("nav a"), (link) => link.hash === tab, "page");
  scrollTo(0, 0);
  if (!first) byId(`view-${view}`).querySelector("h2")?.focus({ preventScroll: true });
  if (status) render();
}

function render() {
  if (followLanguage(status.language)) openedFor = null;
  showAlarms(status);
  showState(status, view);
  for (const { watch } of views.values()) watch?.(status);
  const { open, show } = views.get(view) ?? {};
  if (openedFor !== status.profile) {
    openedFor = status.profile;
    opened = false;
    reporting(async () => {
      await open?.(status);
      opened = true;
    })();
  }
  show?.(status);
}

function take(latest) {
  if (!status && !location.hash && needsSetup(latest)) history.replaceState(null, "", "#setup");
  if (performance.now() - lastContact > LOST_AFTER_MS) {
    reloadMessages();
    // Opening a view again would wipe what the carer is typing, so only one that failed to is.
    if (!opened) openedFor = null;
  }
  [status, paired] = [latest, true];
  navigate();
  render();
  lastContact = performance.now();
  showLoss("");
  document.body.classList.remove("stale");
  clearTimeout(staleTimer);
  staleTimer = setTimeout(() => document.body.classList.add("stale"), STALE_AFTER_MS);
}

function miss(error) {
  if (error.status === 401) {
    [status, paired] = [null, false];
    followLanguage();
    navigate();
    showAlarms({});
    showLoss("");
    setText(byId("state"), t("state.unpaired"));
  } else if (performance.now() - lastContact > LOST_AFTER_MS) {
    status = null;
    setText(byId("state"), t("state.lost"));
    showLoss(t(error.status === 503 ? "alarm.not_running" : "alarm.no_network"));
  }
}

async function poll() {
  // A fault in drawing counts as lost contact too: a frozen page must never look alive.
  await get(view === "labels" ? "status?view=labels" : "status").then(take).catch(miss);
  setTimeout(poll, view === "labels" && status ? LABELS_POLL_MS : POLL_MS);
}

// Browsers offer this only on HTTPS and on the speller's own computer.
function keepAwake() {
  if (!document.hidden) navigator.wakeLock?.request("screen").catch(() => {});
}

for (const button of document.querySelectorAll("[data-command]")) {
  button.addEventListener("click", reporting(() => command(button.dataset.command)));
}
addEventListener("hashchange", navigate);
document.addEventListener("visibilitychange", keepAwake);
followLanguage();
setText(byId("state"), t("state.connecting"));
keepAwake();
navigate();
poll();
