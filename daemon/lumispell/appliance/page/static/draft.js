// The message so far, with what is only a guess set apart from what was chosen.

import { element, fill, shownText } from "./dom.js";

export function showDraft(node, status) {
  fill(node, [shownText(status), status.guessed ?? 0], ([text, guessed]) => {
    const characters = [...text];
    const guess = characters.splice(Math.max(0, characters.length - guessed)).join("");
    return text ? [characters.join(""), element("em", "guess", guess)] : [];
  });
}
