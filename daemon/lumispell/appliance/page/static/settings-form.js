// A form that is built from the speller's own list of settings, and saves each change at once.

import { get, post } from "./api.js";
import { actionButton, element, toast } from "./dom.js";
import { controlFor } from "./settings-controls.js";
import { hasText, sentence, t, translated } from "./texts.js";

// A setting that the language folders do not know yet still shows, under its declared help.
function wording({ key, help }) {
  const name = `setting.${key}`;
  if (!hasText(`${name}.label`)) return [help.replaceAll("`", ""), ""];
  return [t(`${name}.label`), hasText(`${name}.help`) ? t(`${name}.help`) : ""];
}

export class SettingsForm {
  // `groups` gives the keys under each heading. The owner's other settings go under "More".
  constructor(home, owner, groups) {
    Object.assign(this, { home, owner, groups, rows: new Map(), revision: null });
  }

  async load() {
    const focused = document.activeElement.id;
    const wasOpen = this.home.querySelector("details")?.open;
    // The old form may be another person's, and whatever was typed into it would be lost.
    this.home.replaceChildren();
    const loading = (this.loading = get("settings"));
    const settings = (await loading).settings.filter(({ owner }) => owner === this.owner);
    if (loading !== this.loading) return;
    this.rows = new Map(settings.map((setting) => [setting.key, this.row(setting)]));
    const nodes = (keys) => keys.flatMap((key) => this.rows.get(key)?.node ?? []);
    const cards = Object.entries(this.groups).map(([name, keys]) =>
      element("div", "card", element("h4", "", t(`group.${name}`)), ...nodes(keys)));
    const grouped = Object.values(this.groups).flat();
    const others = nodes([...this.rows.keys()].filter((key) => !grouped.includes(key)));
    const more = element("details", "card", element("summary", "", t("group.more")), ...others);
    more.open = wasOpen;
    this.home.replaceChildren(...cards, more);
    this.home.querySelector(`[id="${focused}"]`)?.focus();
  }

  // The person, or another phone, may change a setting while the form is in sight.
  follow({ settings_revision: revision }) {
    if (revision === this.revision) return;
    this.revision = revision;
    get("settings").then((reply) => this.update(reply), () => (this.revision = null));
  }

  update({ settings }) {
    for (const setting of settings) this.rows.get(setting.key)?.update(setting);
  }

  row(setting) {
    const [name, help] = wording(setting);
    const id = `${this.owner}-${setting.key}`;
    const refusal = element("div", "");
    refusal.setAttribute("role", "status");
    const save = async (fields) => {
      try {
        const reply = await post("settings", fields);
        refusal.replaceChildren(...reply.warnings.map((line) => element("p", "note", sentence(line))));
        toast(t("settings.saved"));
        this.update(reply);
      } catch (error) {
        const cause = translated(error.message).replaceAll(`'${setting.key}'`, t("settings.this"));
        refusal.replaceChildren(element("p", "note", t("words.not_saved", { cause: sentence(cause) })));
      }
      control.set(setting.value);
    };
    const control = controlFor(setting, id, name, (value) => save({ [setting.key]: value }));
    const reset = actionButton(t("settings.reset"), t("settings.reset_named", { name }), async () => {
      await save({ [setting.key]: null });
      control.field.focus();
    });
    reset.classList.add("quiet");
    const hint = element("p", "muted", help);
    hint.id = `${id}-help`;
    control.field.setAttribute("aria-describedby", hint.id);
    const update = (latest) => {
      if (JSON.stringify(latest.value) !== JSON.stringify(setting.value)) control.set(latest.value);
      setting = latest;
      reset.hidden = !setting.changed;
    };
    control.set(setting.value);
    update(setting);
    return { node: element("div", "setting", ...control.nodes, hint, refusal, reset), update };
  }
}
