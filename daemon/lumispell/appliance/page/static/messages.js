// The transcript, the latest of it on the first view, and a chime for each new message.

import { chime } from "./alarms.js";
import { command } from "./api.js";
import { byId, element, fill, setText } from "./dom.js";
import { hasText, language, locale, sentence, t } from "./texts.js";
import { addView } from "./views.js";

const LATEST = 4;
const RETRY_MS = 5000;
let loadedFor = null;
let confirmedBefore = Infinity;

function entry({ time, kind, text, question }, spoken) {
  const moment = new Date(time);
  const when = isNaN(moment) ? time : moment.toLocaleString(locale(), { dateStyle: "medium", timeStyle: "short" });
  const words = element("span", kind === "call" ? "own-words call" : "own-words", text);
  words.lang = spoken;
  const asked = question ? [element("small", "own-words", t("transcript.asked", { question }))] : [];
  const facts = [when, hasText(`kind.${kind}`) && t(`kind.${kind}`)].filter(Boolean).join(" · ");
  return element("li", "", ...asked, words, element("small", "", facts));
}

export function reloadMessages() {
  loadedFor = null;
}

// The speller reads its disk for this, so it is asked only when there is something new.
async function watch(status) {
  const wanted = JSON.stringify([status.profile, status.confirmed, language]);
  if (loadedFor === wanted) return;
  const isNews = status.confirmed > confirmedBefore;
  [loadedFor, confirmedBefore] = [wanted, status.confirmed];
  if (isNews) chime();
  try {
    const { messages, earlier } = await command("transcript");
    if (loadedFor !== wanted) return;
    const list = (some) => some.map((message) => entry(message, status.language));
    messages.reverse();
    fill(byId("transcript"), messages, list);
    if (isNews && messages.length) byId("announcement").textContent = t("transcript.new", messages[0]);
    fill(byId("latest"), messages.slice(0, LATEST), (some) =>
      some.length ? list(some) : [element("li", "muted", t("transcript.none"))]);
    const count = earlier ? t("transcript.latest", { count: messages.length }) : "";
    setText(byId("message-count"), messages.length ? count : t("transcript.none"));
  } catch (error) {
    setText(byId("message-count"), t("transcript.failed", { cause: sentence(error.message) }));
    setTimeout(reloadMessages, RETRY_MS);
  }
}

addView("messages", { watch });
