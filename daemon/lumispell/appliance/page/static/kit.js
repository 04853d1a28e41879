// The checks of the kit, as `doctor` makes them, and the kit's own settings.

import { command } from "./api.js";
import { byId, element, fill, reporting, toast } from "./dom.js";
import { SettingsForm } from "./settings-form.js";
import { hasText, sentence, t } from "./texts.js";
import { addView } from "./views.js";

const WORST_FIRST = ["failed", "warning", "ok", "skipped"];
const REFRESH_MS = 5000;
const form = new SettingsForm(byId("kit-settings"), "kit", {
  headset: ["headset.board", "headset.address"],
  outputs: ["devices.detect", "display.enabled", "leds.enabled", "leds.relay", "bedside.speech", "sound.speaker"],
});
let checkedAt = -Infinity;

function findingRow({ check, level, detail, remedy }) {
  const key = `check.${check.replaceAll(" ", "_")}`;
  const title = element("strong", level, `${hasText(key) ? t(key) : check}: ${t(`level.${level}`)}`);
  return element("li", "", title, element("p", "muted", [detail, remedy].map(sentence).join(" ")));
}

async function check() {
  checkedAt = performance.now();
  // That the speller runs is plain here, and what is skipped while it runs needs a terminal.
  const checks = (await command("doctor")).checks.filter(({ check }) => !["speller", "impedance"].includes(check));
  checks.sort((one, other) => WORST_FIRST.indexOf(one.level) - WORST_FIRST.indexOf(other.level));
  fill(byId("findings"), checks, () => checks.map(findingRow));
}

function show(status) {
  form.follow(status);
  // Lost contact has its own banner.
  if (performance.now() - checkedAt > REFRESH_MS) check().catch(() => {});
}

addView("kit", { menu: 50, open: () => Promise.all([check(), form.load()]), show });
byId("check-again").addEventListener("click", reporting(() => check().then(() => toast(t("kit.checked")))));
