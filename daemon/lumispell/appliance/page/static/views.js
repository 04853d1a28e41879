// The list of views. Each NAME.view.html is a <section id="view-NAME">, whose script adds it here.

export const views = new Map();

// `menu` links the view from Settings; a number gives its place there.
// `open(status)` runs when it comes into sight, and again when the profile or the language changes.
// `show(status)` runs with each status while it is in sight, and `watch(status)` at all times.
export function addView(name, { menu = false, open, show, watch } = {}) {
  views.set(name, { menu, open, show, watch });
}
