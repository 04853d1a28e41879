// Starting and following copy spelling, and the history of its speed and accuracy.

import { command, download } from "./api.js";
import { byId, element, fill, reporting, setText } from "./dom.js";
import { language, locale, sentence, t } from "./texts.js";
import { addView } from "./views.js";

const RETRY_MS = 5000;
let sessions = [];
let earlier = null;
let loadedFor = null;

function figure(value, most, format, remark) {
  const bar = element("span", "bar");
  bar.style.width = `${(100 * value) / (most || 1)}%`;
  const shown = value === null ? "–" : value.toLocaleString(locale(), format);
  return element("td", "", element("strong", "", shown), bar, element("small", "", remark));
}

function row(session, fastest) {
  const moment = new Date(session.time);
  const when = isNaN(moment) ? session.time : moment.toLocaleString(locale(), { dateStyle: "short", timeStyle: "short" });
  const heading = element("th", "", when, element("small", "", session.guided ? t("practice.guided") : ""));
  heading.scope = "row";
  return element("tr", "", heading,
    figure(session.cpm, fastest, { maximumFractionDigits: 1 }, t("practice.finished", session)),
    figure(session.accuracy, 1, { style: "percent" }, t("practice.choices", session)));
}

// The latest comes first. With `before`, earlier sessions are added under those on show.
async function load(before = null) {
  const wanted = loadedFor;
  const page = await command("practice-history", before);
  if (loadedFor !== wanted) return;
  sessions = [...(before === null ? [] : sessions), ...page.sessions.reverse()];
  earlier = page.earlier;
  const fastest = Math.max(...sessions.map((session) => session.cpm));
  fill(byId("practice-sessions"), sessions, (all) => all.map((session) => row(session, fastest)));
  byId("practice-history").hidden = !sessions.length;
  byId("practice-earlier").hidden = earlier === null;
  setText(byId("practice-note"), sessions.length ? "" : t("practice.none"));
}

function showRunning(status) {
  const [now, form] = [byId("practice-now"), byId("practice-form")];
  const losesFocus = (status.practice ? form : now).contains(document.activeElement);
  now.hidden = !status.practice;
  form.hidden = Boolean(status.practice);
  if (losesFocus) byId(status.practice ? "practice-stop" : "practice-start").focus();
  if (!status.practice) return;
  now.querySelectorAll(".own-words").forEach((node) => (node.lang = status.language));
  setText(byId("practice-wanted"), status.practice.wanted || "…");
  setText(byId("practice-written"), status.practice.written || "…");
  byId("practice-progress").value = status.practice.progress;
}

async function show(status) {
  showRunning(status);
  const wanted = JSON.stringify([status.profile, status.practised, language]);
  if (loadedFor === wanted) return;
  loadedFor = wanted;
  try {
    await load();
  } catch (error) {
    byId("practice-history").hidden = true;
    setText(byId("practice-note"), t("practice.failed", { cause: sentence(error.message) }));
    setTimeout(() => (loadedFor = null), RETRY_MS);
  }
}

addView("practice", { menu: true, show });
byId("practice-form").addEventListener("submit", reporting(() =>
  command("practice", byId("practice-lines").value.trim())));
byId("practice-teach").addEventListener("click", reporting(() => command("teach")));
byId("practice-stop").addEventListener("click", reporting(() => command("practice-stop")));
byId("practice-earlier").addEventListener("click", reporting(() => load(earlier)));
byId("practice-csv").addEventListener("click", reporting(() => download("practice.csv")));
