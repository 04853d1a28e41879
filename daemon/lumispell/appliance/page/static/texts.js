// The page's own texts, and the speller's English sentences, in the language of the page.

import TEXTS from "./translations.js";

const STORED_AS = "language";
// From the largest part of a sentence to the smallest.
const SEPARATORS = [". ", "; ", ": "];
const PLACEHOLDER = /\{(\w+)\}/g;
let patterns = [];

export let language = "";
export const languages = Object.keys(TEXTS);
export const languageName = (code) => TEXTS[code]?.["language.name"] ?? code;
export const hasText = (key) => key in TEXTS.en;

export function t(key, values = {}) {
  const text = TEXTS[language || "en"][key] ?? TEXTS.en[key] ?? key;
  return text.replace(PLACEHOLDER, (_, name) => values[name] ?? "");
}

// A browser that blocks storage throws at any use of it.
export function chosenLanguage() {
  try {
    return languages.find((code) => code === localStorage.getItem(STORED_AS)) ?? "";
  } catch {
    return "";
  }
}

export const chooseLanguage = (code) => localStorage.setItem(STORED_AS, code);

// English is every speller's language until it is set up, so it gives way to the browser's.
export function followLanguage(spellers) {
  const browsers = navigator.languages.map((tag) => tag.split("-")[0]);
  const wanted = [chosenLanguage(), spellers !== "en" && spellers, ...browsers, "en"];
  const next = wanted.find((code) => languages.includes(code));
  if (next === language) return false;
  document.documentElement.lang = language = next;
  // The longest first, so that a loose pattern never takes a sentence from an exact one.
  patterns = Object.entries(TEXTS[next].messages).sort(([one], [other]) => other.length - one.length).map(compile);
  for (const node of document.querySelectorAll("[data-t]")) node.textContent = t(node.dataset.t);
  for (const node of document.querySelectorAll("[data-t-label]")) {
    node.setAttribute("aria-label", t(node.dataset.tLabel));
  }
  return true;
}

// The browser's own form of the page's language, so that dates look as the carer is used to.
export const locale = () => navigator.languages.find((tag) => tag.startsWith(language)) ?? language;

const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const withoutStop = (text) => text.replace(/\.$/, "");

function compile([english, translation]) {
  const literal = withoutStop(english).replace(/[.*+?^$()|[\]\\]/g, "\\$&");
  const source = literal.replace(PLACEHOLDER, "(?<$1>(?:(?![.;] ).)+?)");
  return [new RegExp(`^${source}$`, "i"), withoutStop(translation)];
}

// A part that has no translation stays in English, which says more than a general apology would.
export function translated(text) {
  if (!text || !patterns.length) return text ?? "";
  const bare = withoutStop(text);
  for (const [pattern, translation] of patterns) {
    const found = pattern.exec(bare);
    if (!found) continue;
    const part = (_, name) => (found.groups[name] === bare ? bare : translated(found.groups[name]));
    const whole = translation.replace(PLACEHOLDER, part) + text.slice(bare.length);
    return /^[A-Z]/.test(text) ? capitalised(whole) : whole;
  }
  const separator = SEPARATORS.find((mark) => text.includes(mark));
  return separator ? text.split(separator).map(translated).join(separator) : text;
}

// As a whole sentence, in which a setting has the name that the page gives it.
export function sentence(text) {
  const label = (quoted, key) => (hasText(`setting.${key}.label`) ? `“${t(`setting.${key}.label`)}”` : quoted);
  const said = translated(text).replace(/'([a-z]+\.[a-z_]+)'/g, label);
  return said && capitalised(said) + (/[.!?]$/.test(said) ? "" : ".");
}
