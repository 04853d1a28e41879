// The labels view: a tablet stands in for the display, beside the LEDs.

import { byId, element, fill, reporting, setText } from "./dom.js";
import { showDraft } from "./draft.js";
import { bandClass, keyRow } from "./key-row.js";

const SMALLEST_PX = 10;
// For a draft that is private, and for an earlier release that still runs during an upgrade.
const PLAIN = { instruction: "", row: [], spans: [], captions: [], said: "", notice: "", rest_here: "" };

function target(option, place, { spans, captions }, targets) {
  const { main, named } = captions[place] ?? { main: option.label, named: [] };
  // A word joiner stops a range such as A–F from being broken at its dash.
  const words = element("span", "", main.replaceAll("–", "–\u2060"));
  const signs = named.map(([sign, name]) => element(main || named.length > 1 ? "small" : "div", "", `${sign} ${name}`));
  const label = element("div", "label", words, ...signs);
  const item = element("li", option.label ? "" : "unused", label, element("span", "number", place + 1));
  item.classList.toggle("word", captions[place] === null);
  if (spans.some((span) => span.target === place)) item.classList.add(bandClass(place, targets));
  return item;
}

function shrinkToFit(box, largest) {
  for (let size = largest; size > SMALLEST_PX; size *= 0.9) {
    box.style.fontSize = `${size}px`;
    if (box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight) return;
  }
}

export function showLabels(status) {
  const [view, targets, prompt] = ["view-labels", "targets", "labels-prompt"].map(byId);
  const { options, layout } = status;
  const screen = status.screen ?? PLAIN;
  const size = [innerWidth, innerHeight, layout];
  const largest = Math.min(innerWidth, innerHeight) / 8;
  const said = status.text ? "" : screen.said;
  view.lang = status.language;
  view.classList.toggle("resting", status.state === "resting");
  view.classList.toggle("no-question", !options.length);
  view.classList.toggle("with-row", screen.row.length > 0);
  view.classList.toggle("vertical", layout === "vertical");
  showDraft(byId("labels-text").firstChild, status);
  byId("labels-text").hidden = Boolean(said);
  if (fill(byId("labels-said"), [said, size], () => (said ? [said] : []))) {
    shrinkToFit(byId("labels-said"), 0.6 * largest);
  }
  setText(byId("eye-rest"), screen.rest_here);
  setText(byId("labels-notice"), screen.notice);
  prompt.classList.toggle("instruction", !status.prompt);
  if (fill(prompt, [status.prompt || screen.instruction, options.length, size], ([words]) => [words])) {
    shrinkToFit(prompt, (status.prompt ? 0.7 : 0.4) * largest);
  }
  const build = () => options.map((option, place) => target(option, place, screen, options.length));
  if (fill(targets, [options, screen.captions, size], build)) {
    byId("key-row").replaceChildren(...keyRow(screen, options.length, layout === "vertical"));
    for (const label of targets.querySelectorAll(".label")) shrinkToFit(label, largest);
  }
  [...targets.children].forEach((item, place) => {
    item.classList.toggle("cue", place === status.cue);
    item.classList.toggle("chosen", place === status.chosen);
  });
  byId("labels-progress").hidden = status.progress === null;
  byId("labels-progress").value = status.progress ?? 0;
}

byId("fullscreen").hidden = !document.fullscreenEnabled;
byId("fullscreen").addEventListener("click", reporting(() =>
  document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()));
