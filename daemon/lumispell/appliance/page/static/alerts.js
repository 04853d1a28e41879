// The webhook that brings a call or an alarm to a phone that sleeps.

import { get, post } from "./api.js";
import { byId, element, setText } from "./dom.js";
import { language, sentence, t } from "./texts.js";
import { addView } from "./views.js";

// Longer than the server itself waits for the service.
const TEST_MS = 30000;
const form = byId("alerts-form");

function showService() {
  const service = form.service.value;
  byId("alert-details").hidden = byId("test-alert").hidden = service === "off";
  byId("alert-token-row").hidden = service !== "ntfy";
  setText(byId("alert-service-help"), t(`alerts.about_${service.replace("-", "_")}`));
}

function put({ service, url, words, has_token: hasToken }) {
  [form.service.value, form.url.value, form.words.checked] = [service, url, words];
  // The server never gives the token back, so these dots stand for it until they are edited.
  form.token.value = form.token.defaultValue = hasToken ? "••••••••" : "";
  showService();
}

async function save() {
  const fields = { service: form.service.value, url: form.url.value, words: form.words.checked, language };
  if (form.token.value !== form.token.defaultValue) fields.token = form.token.value;
  const reply = await post("webhook", fields);
  put(reply);
  return reply.warning;
}

async function submit(event) {
  event.preventDefault();
  const tell = (text) => byId("alert-result").replaceChildren(element("p", "note", text));
  const testing = event.submitter === byId("test-alert");
  try {
    tell(sentence(await save()) || t(testing ? "alerts.sending" : "settings.saved"));
    if (testing) tell(await post("webhook/test", {}, TEST_MS).then(() => t("alerts.sent")));
  } catch (error) {
    tell(t("top.failed", { cause: sentence(error.message) }));
  }
}

async function open() {
  form.hidden = true;
  byId("alert-result").replaceChildren();
  put(await get("webhook"));
  form.hidden = false;
}

addView("alerts", { menu: 40, open });
form.service.addEventListener("change", showService);
form.addEventListener("submit", submit);
