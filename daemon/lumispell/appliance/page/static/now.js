// The live text, and the carer's own question.

import { post } from "./api.js";
import { byId, reporting, setText, showEither } from "./dom.js";
import { showDraft } from "./draft.js";
import { needsSetup } from "./state.js";
import { addView } from "./views.js";

function show(status) {
  showEither(byId("rest"), byId("wake"), status.state === "resting");
  byId("rest").disabled = !["spelling", "menu"].includes(status.state);
  byId("to-setup").hidden = !needsSetup(status) && (status.calibrated || !status.quality.length);
  byId("text").lang = byId("prompt").lang = status.language;
  showDraft(byId("text"), status);
  byId("text").hidden = Boolean(status.private_draft);
  byId("draft-private").hidden = !status.private_draft;
  setText(byId("prompt"), status.problem ? "" : status.prompt);
  byId("asking").hidden = !status.question;
  byId("ask").hidden = Boolean(status.question);
  setText(byId("asked"), status.question?.text ?? "");
}

addView("now", { show });
byId("ask-form").addEventListener("submit", reporting(async () => {
  const answers = byId("answers").value.split("\n").filter((line) => line.trim());
  await post("question", { text: byId("question").value, answers });
  byId("ask-form").reset();
  byId("ask").open = false;
}));
byId("withdraw").addEventListener("click", reporting(() => post("question")));
