// The electrode check: each one's quality on a picture of the head, and what to do about it.

import { command } from "./api.js";
import { byId, element, fill, reporting, setText, showEither } from "./dom.js";
import { headPicture } from "./head.js";
import { hasText, t } from "./texts.js";
import { addView } from "./views.js";

function advice({ channel, fault }) {
  const key = `fault.${fault.startsWith("mains") ? "mains" : fault.replace(" ", "_")}`;
  return element("li", "", element("strong", "", channel), ` ${t(hasText(key) ? key : "fault.other", { fault })}`);
}

// The set-up has the same check as one of its steps, so it moves to whichever view is in sight.
export function showElectrodes(status, home) {
  if (byId("electrode-check").parentNode !== home) home.append(byId("electrode-check"));
  // While the headset is away, its last two seconds say nothing about now.
  const quality = status.devices.headset?.problem ? [] : status.quality;
  const bad = quality.filter(({ good }) => !good);
  const marks = quality.map(({ channel, good }) => [channel, good ? "good" : "bad"]);
  fill(byId("head"), marks, () => [headPicture(marks)]);
  fill(byId("electrode-faults"), bad, () => bad.map(advice));
  const kind = !status.devices.headset ? "none" : !quality.length ? "waiting" : bad.length ? "bad" : "good";
  setText(byId("electrode-summary"), t(`electrodes.${kind}`, { bad: bad.length, all: quality.length }));
}

function show(status) {
  showElectrodes(status, byId("electrodes-home"));
  showEither(byId("take-off"), byId("put-on"), Boolean(status.headset_off));
}

addView("electrodes", { show });
byId("take-off").addEventListener("click", reporting(() => command("headset-off")));
byId("put-on").addEventListener("click", reporting(() => command("headset-on")));
