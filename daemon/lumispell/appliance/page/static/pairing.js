// Pairing this device.

import { post } from "./api.js";
import { byId, reporting, toast } from "./dom.js";
import { t, translated } from "./texts.js";

// The QR code puts the code after the #, which a browser never sends by itself.
export function takeScannedCode() {
  const [, code] = /^#pair=(\d+)$/.exec(location.hash) ?? [];
  if (!code) return;
  byId("pair-code").value = code;
  history.replaceState(null, "", "/");
}

export const askForCode = reporting(async () => {
  await post("code");
  toast(t("pair.on_show"));
});

byId("ask-code").addEventListener("click", askForCode);
byId("pair-form").addEventListener("submit", reporting(async () => {
  const name = byId("pair-name").value.trim() || t("pair.phone");
  const { warning } = await post("pair", { code: byId("pair-code").value, name });
  byId("pair-code").value = "";
  toast(translated(warning) || t("pair.done"));
}));
