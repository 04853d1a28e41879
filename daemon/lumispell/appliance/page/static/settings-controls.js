// The control for one setting, chosen by its declared type and range.

import { element } from "./dom.js";
import { hasText, languageName, t } from "./texts.js";

// A number that goes no higher than this is a share or a factor, and shows as a percentage.
const LARGEST_SHARE = 2;
const USUAL_QUIET_HOURS = ["22:00", "07:00"];

function input(type, id, properties = {}) {
  return Object.assign(document.createElement(type === "select" ? type : "input"), { id },
    type === "select" ? {} : { type }, properties);
}

function label(field, ...children) {
  return Object.assign(element("label", "", ...children), { htmlFor: field.id });
}

function checkbox(_, id, name) {
  const field = input("checkbox", id);
  const line = label(field, field, name);
  line.className = "check";
  return { field, nodes: [line], get: () => field.checked, set: (value) => (field.checked = value) };
}

function select({ key, choices, names }, id, name) {
  const field = input("select", id);
  const wording = (choice) => {
    const text = `setting.${key}.choice.${choice}`;
    if (key === "spelling.language") return languageName(choice);
    return hasText(text) ? t(text) : (names?.[choice] ?? choice);
  };
  field.append(...choices.map((choice) => new Option(wording(choice), choice)));
  return { field, nodes: [label(field, name), field], get: () => field.value, set: (value) => (field.value = value) };
}

function slider({ low, high }, id, name) {
  const field = input("range", id, { min: Math.round(100 * low), max: Math.round(100 * high), step: 5 });
  const shown = element("span", "muted");
  shown.setAttribute("aria-hidden", "true");
  const showValue = () => field.setAttribute("aria-valuetext", (shown.textContent = `${field.value}%`));
  field.addEventListener("input", showValue);
  const set = (value) => {
    field.value = Math.round(100 * value);
    showValue();
  };
  return { field, nodes: [label(field, name, " ", shown), field], get: () => field.value / 100, set };
}

// Numbers are typed as text too, since phones differ on the decimal comma. Empty means the default.
function typed({ type, optional }, id, name) {
  const isNumber = ["int", "float"].includes(type);
  const field = input("text", id, { autocomplete: "off", spellcheck: false, inputMode: isNumber ? "decimal" : "text" });
  if (optional) field.placeholder = t("settings.automatic");
  const get = () => {
    const text = field.value.trim();
    if (!text) return optional ? "" : null;
    if (type === "list") return text.split(text.includes(";") ? ";" : ",").map((item) => item.trim().replace(",", "."));
    return isNumber ? text.replace(",", ".") : text;
  };
  const set = (value) => (field.value = Array.isArray(value) ? value.join(", ") : (value ?? ""));
  return { field, nodes: [label(field, name), field], get, set };
}

function hours(setting, id, name) {
  const { field, nodes } = checkbox(setting, id, name);
  const times = ["from", "until"].map((end) => input("time", `${id}-${end}`, { name: end }));
  const span = element("div", "pair", ...times.map((time) => element("div", "", label(time, t(`settings.${time.name}`)), time)));
  const get = () => (field.checked ? times.map((time) => time.value).join("-") : "");
  const set = (value) => {
    const given = value.match(/\d+[:.]\d+/g)?.map((time) => time.replace(".", ":").padStart(5, "0"));
    field.checked = Boolean(given);
    span.hidden = !given;
    times.forEach((time, place) => (time.value = (given ?? USUAL_QUIET_HOURS)[place]));
  };
  return { field, nodes: [...nodes, span], get, set };
}

function kindOf({ key, type, choices, high, optional }) {
  if (key === "bedside.quiet_hours") return hours;
  if (type === "bool") return checkbox;
  if (choices?.length) return select;
  const isShare = type === "float" && high <= LARGEST_SHARE && high >= 1 && !optional;
  return isShare ? slider : typed;
}

export function controlFor(setting, id, name, onChange) {
  const control = kindOf(setting)(setting, id, name);
  for (const node of control.nodes) node.addEventListener("change", () => onChange(control.get()));
  return control;
}
