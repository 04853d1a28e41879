// A call, a person who cannot call, and lost contact: a banner, the tab's title, sound and vibration.

import { command } from "./api.js";
import { byId, reporting, setText } from "./dom.js";
import { whyNoCall } from "./state.js";
import { t } from "./texts.js";

// A call is high, quick and rising. The alarms are low, slow and falling, as on the LED box.
const CALL = { title: "alarm.call_title", notes: [880, 1175, 880, 1175], seconds: 0.22, everyMs: 2000 };
const CANNOT_CALL = { title: "alarm.cannot_call_title", notes: [659, 523, 392], seconds: 0.45, everyMs: 4000 };
const LOST = { title: "alarm.lost_title", notes: [440, 330], seconds: 0.22, everyMs: 5000 };
const CHIME = { notes: [1047, 1568], seconds: 0.12 };
// A restart of the speller is over sooner than this, and need wake nobody.
const QUIET_LOSS_MS = 10000;

let audio = null;
let standing = null;
let lostSince = null;
let silenced = false;
let lastSounded = -Infinity;

export function showAlarms(status) {
  const next = status.calling ? CALL : status.alarm ? CANNOT_CALL : null;
  const begins = next !== standing;
  standing = next;
  byId("call").hidden = standing !== CALL;
  byId("cannot-call").hidden = standing !== CANNOT_CALL;
  byId("call-text").lang = status.language ?? "";
  setText(byId("call-text"), status.call_text ?? "");
  setText(byId("cannot-call-cause"), status.alarm ? whyNoCall(status) : "");
  byId("headset-off").hidden = !["headset", "electrodes"].includes(status.problem_source);
  if (begins) lastSounded = -Infinity;
  // One Tab short of the button: a key meant for something else must not answer a call unseen.
  if (begins && standing === CALL && !document.activeElement.matches("input, textarea")) byId("call").focus();
  refresh();
}

// An empty cause means that contact is back.
export function showLoss(cause) {
  lostSince = cause ? (lostSince ?? performance.now()) : null;
  silenced &&= Boolean(cause);
  setText(byId("lost-cause"), cause);
  byId("lost").hidden = !cause;
  document.body.classList.toggle("lost", Boolean(cause));
  refresh();
}

export function chime() {
  if (!standing) play(CHIME);
}

function refresh() {
  const now = performance.now();
  const alarm = standing ?? (lostSince === null ? null : LOST);
  const title = alarm ? t(alarm.title) : "Lumispell";
  if (document.title !== title) document.title = title;
  byId("sound").hidden = audio?.state === "running";
  byId("silence").hidden = silenced;
  const waiting = alarm === LOST && now - lostSince <= QUIET_LOSS_MS;
  if (alarm && !waiting && !silenced && now - lastSounded >= alarm.everyMs) {
    lastSounded = now;
    play(alarm);
  }
}

function play({ notes, seconds }) {
  if (audio?.state !== "running") return;
  navigator.vibrate?.(notes.flatMap(() => [750 * seconds, 250 * seconds]));
  notes.forEach((frequency, place) => {
    const start = audio.currentTime + place * seconds;
    const note = new OscillatorNode(audio, { type: "triangle", frequency });
    note.connect(audio.destination);
    note.start(start);
    note.stop(start + 0.8 * seconds);
  });
}

// Browsers allow sound only after a tap or a key.
function allowSound() {
  // Safari then plays even with the ring switch set to silent.
  if (navigator.audioSession) navigator.audioSession.type = "playback";
  audio ??= new AudioContext();
  return audio.resume().then(refresh);
}

document.addEventListener("click", allowSound);
document.addEventListener("keyup", (event) => event.key !== "Tab" && allowSound());
byId("sound").addEventListener("click", () => allowSound().then(chime));
byId("silence").addEventListener("click", () => (silenced = true));
byId("headset-off").addEventListener("click", reporting(() => command("headset-off")));
