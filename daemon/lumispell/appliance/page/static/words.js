// The editors for quick phrases and names.

import { command } from "./api.js";
import { element, toast } from "./dom.js";
import { sentence, t } from "./texts.js";
import { addView } from "./views.js";

const RELOAD_MS = 3000;
const editors = [...document.querySelectorAll("[data-list]")].map((form) => ({
  form,
  list: form.dataset.list,
  field: form.querySelector("textarea"),
  save: form.querySelector("button"),
  remarks: form.querySelector(".remarks"),
  stored: "",
}));
let profile = null;
let loadedAt = -Infinity;

function put(editor, reply) {
  editor.stored = reply[editor.list].join("\n");
  if (editor.field.value !== editor.stored) editor.field.value = editor.stored;
  editor.field.disabled = editor.save.disabled = false;
}

// They stay beside the list, since a carer needs them while mending it.
function remark(editor, lines) {
  editor.remarks.replaceChildren(...lines.map((line) => element("p", "note", line)));
}

function selectLine(field, number) {
  const lines = field.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  field.focus();
  field.setSelectionRange(start, start + (lines[number - 1]?.length ?? 0));
}

// The person can save a phrase too, so a list that is not being edited follows the speller.
function show(status) {
  const someoneElse = status.profile !== profile;
  if (!someoneElse && performance.now() - loadedAt < RELOAD_MS) return;
  [profile, loadedAt] = [status.profile, performance.now()];
  for (const editor of editors) {
    editor.field.lang = status.language;
    if (someoneElse) {
      // Saving an empty field, or another person's list, would wipe out the real one.
      editor.field.disabled = editor.save.disabled = true;
      remark(editor, []);
    }
    const before = editor.stored;
    const untouched = () => editor.field.disabled || (editor.field.value === before && editor.stored === before);
    command(editor.list).then((reply) => profile === status.profile && untouched() && put(editor, reply), () => {});
  }
}

async function save(editor) {
  try {
    const reply = await command(editor.list, editor.field.value.split("\n"));
    put(editor, reply);
    remark(editor, (reply.warnings ?? []).map(sentence));
    toast(t(editor.form.dataset.saved));
  } catch (error) {
    remark(editor, [t("words.not_saved", { cause: sentence(error.message) })]);
    const [, line] = /^line (\d+)/.exec(error.message) ?? [];
    if (line) selectLine(editor.field, Number(line));
  }
}

addView("words", { open: () => (loadedAt = -Infinity), show });
for (const editor of editors) {
  editor.form.addEventListener("submit", (event) => {
    event.preventDefault();
    save(editor);
  });
}
