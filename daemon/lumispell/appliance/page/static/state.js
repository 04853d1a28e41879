// What stands over every view: the state in a word, Pause and Resume, and notes on what to check.

import { byId, element, fill, setText, showEither } from "./dom.js";
import { hasText, sentence, t } from "./texts.js";

const DEAD = ["railed", "flat", "no signal"];
const REASSURING = ["spelling", "menu", "resting"];

export const needsSetup = (status) =>
  status.state === "warning" || (!status.calibrated && ["waiting", "calibrating"].includes(status.state));

// Such an electrode reads nothing of the person, so no word of the page may say that all is well.
export const hasDeadElectrode = (status) => status.quality.some(({ fault }) => DEAD.includes(fault));

export const whyNoCall = ({ alarm, problem }) => (hasText(`cause.${alarm}`) ? t(`cause.${alarm}`) : sentence(problem));

function stateInWords(status) {
  if (status.stopped) return t("state.stopped");
  if (status.headset_off) return t("state.headset_off");
  if (status.cannot_call === "electrodes") return t("state.electrodes");
  if (status.cannot_call === "fault") return t("state.cannot_call");
  if (REASSURING.includes(status.state) && hasDeadElectrode(status)) return t("state.electrodes");
  return hasText(`state.${status.state}`) ? t(`state.${status.state}`) : status.state;
}

function notes(status, view) {
  const { speech } = status.devices;
  const bannerSaysIt = status.alarm && !status.calling;
  return [
    status.headset_off ? t("note.headset_off")
      : !bannerSaysIt && status.problem && t("note.cannot_call", { cause: sentence(status.problem) }),
    status.state === "paused" && t("note.paused"),
    status.gaze_resting && t("note.staring"),
    status.webhook_fault && t("note.webhook", { cause: sentence(status.webhook_fault) }),
    ...(view === "now" ? [
      status.quiet_hours && t("note.quiet_hours", { hours: status.quiet_hours }),
      status.quiet_hours && status.clock_trusted === false && t("note.clock"),
      speech?.fault && t("note.speech", { cause: sentence(speech.fault) }),
      ...status.advice.map(sentence),
    ] : []),
  ].filter(Boolean);
}

export function showState(status, view) {
  const state = stateInWords(status);
  setText(byId("state"), status.profiles.length > 1 ? `${state} · ${status.profile}` : state);
  showEither(byId("pause"), byId("resume"), status.state === "paused");
  fill(byId("notes"), notes(status, view), (lines) => lines.map((line) => element("p", "note", line)));
}
