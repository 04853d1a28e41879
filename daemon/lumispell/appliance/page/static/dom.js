// Small helpers. Text enters the page only as text nodes, never as markup.

import { language, sentence, t } from "./texts.js";

const TOAST_MS = 7000;
let toastTimer;
const drawnFrom = new WeakMap();

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// A screen reader announces a live region again whenever it is written, even unchanged.
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// Rebuilds only when the facts change, so that focus and reading position survive each poll.
export function fill(node, facts, build) {
  const key = JSON.stringify([facts, language]);
  if (drawnFrom.get(node) === key) return false;
  drawnFrom.set(node, key);
  node.replaceChildren(...build(facts));
  return true;
}

export function markCurrent(nodes, isCurrent, kind) {
  [...nodes].forEach((node, place) => {
    if (isCurrent(node, place)) node.setAttribute("aria-current", kind);
    else node.removeAttribute("aria-current");
  });
}

// One of two buttons shows, and takes the keyboard's focus over from the other.
export function showEither(first, second, showSecond) {
  const [shown, gone] = showSecond ? [second, first] : [first, second];
  const hadFocus = document.activeElement === gone;
  shown.hidden = false;
  gone.hidden = true;
  if (hadFocus) shown.focus();
}

export function toast(text) {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (byId("toast").textContent = ""), TOAST_MS);
}

// Wraps a handler, so that a refusal is told to the carer.
export const reporting = (action) => async (event) => {
  event?.preventDefault();
  try {
    await action(event);
  } catch (error) {
    toast(t("top.failed", { cause: sentence(error.message) }));
  }
};

export function actionButton(text, spokenAs, action) {
  const button = element("button", "plain", text);
  button.setAttribute("aria-label", spokenAs);
  button.addEventListener("click", reporting(action));
  return button;
}

export const shownText = (status) => status.text.replace("\n", "✓");
