// Choosing a way in by what the person can do, with a picture of where its electrodes go.

import { get, post } from "./api.js";
import { byId, element, reporting, setText, toast } from "./dom.js";
import { headPicture } from "./head.js";
import { hasText, sentence, t } from "./texts.js";
import { addView } from "./views.js";

// The speller tries each way in out, which takes a small computer a while.
const PATIENCE_MS = 12000;
const [guide, choice] = [byId("way-guide"), byId("way")];
let ways = [];

const title = (name) => (hasText(`way.${name}.name`) ? t(`way.${name}.name`) : name);

function placing(channels) {
  const used = channels.flatMap((channel, place) => (channel ? [[channel, place + 1]] : []));
  if (!used.length) return [element("p", "muted", t("electrodes.none"))];
  const inputs = used.map(([channel, number]) => element("li", "", `${number}: `, element("strong", "", channel)));
  return [
    element("h3", "", t("way_in.where")),
    headPicture(used.map(([channel]) => [channel, "wanted"])),
    element("p", "muted", t("way_in.inputs")),
    element("ul", "inputs", ...inputs),
  ];
}

function showChoice() {
  const way = ways.find(({ name }) => name === choice.value);
  const help = hasText(`way.${way.name}.help`) ? t(`way.${way.name}.help`) : "";
  setText(byId("way-help"), way.obstacle ? `${help} ${sentence(way.obstacle)}` : help);
  byId("way-electrodes").replaceChildren(...placing(way.channels));
  byId("use-way").disabled = Boolean(way.obstacle);
}

function showGuide() {
  for (const part of guide.querySelectorAll("[data-after]")) part.hidden = part.dataset.after !== guide.light.value;
  const answer = guide.querySelector("[data-after]:not([hidden]) :checked");
  if (answer) choice.value = answer.value;
  showChoice();
}

async function open() {
  guide.hidden = choice.form.hidden = true;
  const reply = await get("ways-in", PATIENCE_MS);
  const inUse = reply.in_use;
  ways = reply.ways;
  guide.hidden = choice.form.hidden = false;
  const named = (name) => (name === inUse ? t("way_in.in_use", { name: title(name) }) : title(name));
  choice.replaceChildren(...ways.map(({ name }) => new Option(named(name), name)));
  choice.value = inUse;
  guide.reset();
  showGuide();
}

addView("way-in", { menu: 10, open });
guide.addEventListener("change", showGuide);
choice.addEventListener("change", showChoice);
byId("way-form").addEventListener("submit", reporting(async () => {
  await post("ways-in", { name: choice.value });
  toast(t("way_in.chosen", { name: title(choice.value) }));
  location.hash = "#setup";
}));
