// The guided set-up: the warning, the electrodes, calibration and its verdict.

import { command } from "./api.js";
import { byId, markCurrent, reporting, setText } from "./dom.js";
import { showElectrodes } from "./electrodes.js";
import { hasDeadElectrode } from "./state.js";
import { t, translated } from "./texts.js";
import { addView } from "./views.js";

const [WARNING, ELECTRODES, CALIBRATE, RESULT] = [0, 1, 2, 3];
const panels = document.querySelectorAll(".step");
let step = null;
let begunFor = null;
let awaitingVerdict = false;
let warningWaited = false;

function go(next) {
  if (next === step) return;
  const focusWasHere = byId("view-setup").contains(document.activeElement);
  step = next;
  panels.forEach((panel, place) => (panel.hidden = place !== step));
  markCurrent(byId("steps").children, (_, place) => place === step, "step");
  if (focusWasHere) panels[step].querySelector("h3").focus();
}

const isRunning = (status) => status.state === "calibrating" && !status.verdict;

// A good verdict is of the past, and must not reassure while the headset reads nothing.
function verdictOf(status) {
  if (!status.devices.headset) return [t("setup.ready"), t("setup.no_calibration")];
  if (!status.verdict?.passed) return [t("setup.failed"), translated(status.verdict?.text)];
  if (hasDeadElectrode(status) || status.devices.headset.problem) return [t("setup.check"), t("setup.dead")];
  return [t("setup.worked"), translated(status.verdict.text)];
}

function show(status) {
  showElectrodes(status, byId("setup-electrodes"));
  byId("calibrating").hidden = !isRunning(status);
  byId("not-calibrating").hidden = isRunning(status);
  byId("progress").value = status.progress ?? 0;
  setText(byId("calibration-prompt"), status.prompt);
  const [title, text] = verdictOf(status);
  setText(byId("verdict-title"), title);
  setText(byId("verdict"), text);
  byId("teaching").hidden = !status.practice?.guided;
  byId("setup-done").hidden = !status.calibrated;
}

function watch(status) {
  const person = JSON.stringify([status.profile, status.way_in]);
  if (person !== begunFor) {
    [begunFor, awaitingVerdict, warningWaited] = [person, false, false];
    go(status.calibrated || status.verdict ? RESULT : ELECTRODES);
  }
  // A pairing code can stand in the warning's place for a while, so it may turn up late.
  const warningWaits = status.state === "warning";
  if (warningWaits && !warningWaited) go(WARNING);
  warningWaited = warningWaits;
  if (status.stopped) awaitingVerdict = false;
  if (isRunning(status)) {
    awaitingVerdict = true;
    go(CALIBRATE);
  } else if (awaitingVerdict && status.verdict) {
    awaitingVerdict = false;
    go(RESULT);
  }
}

addView("setup", { menu: 20, show, watch });
for (const button of document.querySelectorAll("[data-step]")) {
  button.addEventListener("click", () => go(Number(button.dataset.step)));
}
byId("to-calibration").addEventListener("click", () => step !== WARNING && go(CALIBRATE));
byId("acknowledge").addEventListener("click", reporting(async () => {
  await command("acknowledge-warning");
  go(ELECTRODES);
}));
byId("calibrate").addEventListener("click", reporting(async () => {
  await command("calibrate");
  await command("resume");
}));
