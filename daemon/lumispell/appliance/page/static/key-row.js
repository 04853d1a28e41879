// The row of keys in the labels view, and the bands that lead from it to the targets.

import { element } from "./dom.js";

const SVG = "http://www.w3.org/2000/svg";
// A column is too short for its keys, so they are staggered across this many lanes.
const LANES = 3;
// The share of the way from the far edge to the targets that the keys take.
const KEYS_DEPTH = 0.42;
// Between neighbouring bands, as a share of the row and of a target's width.
const KEY_GAP = 0.001;
const TARGET_GAP = 0.03;

const percent = (share) => `${100 * share}%`;

export const bandClass = (target, targets) => (target === targets - 1 ? "band-last" : `band-${target % 4}`);

export function keyRow({ row, spans }, targets, vertical) {
  if (!row.length) return [];
  const lanes = vertical ? LANES : 1;
  const pitch = 1 / (row.length + lanes - 1);
  const along = (place) => (place + (lanes - 1) / 2) * pitch;
  const picture = document.createElementNS(SVG, "svg");
  picture.setAttribute("viewBox", "0 0 1 1");
  picture.setAttribute("preserveAspectRatio", "none");
  for (const { target, start, end } of spans) {
    const [low, high] = [along(start) + KEY_GAP, along(end) - KEY_GAP];
    const [first, last] = [(target + TARGET_GAP) / targets, (target + 1 - TARGET_GAP) / targets];
    const corners = [[low, 0], [low, KEYS_DEPTH], [first, 1], [last, 1], [high, KEYS_DEPTH], [high, 0]];
    const band = picture.appendChild(document.createElementNS(SVG, "polygon"));
    band.setAttribute("class", bandClass(target, targets));
    band.setAttribute("points", corners.map(([place, depth]) => (vertical ? [1 - depth, place] : [place, depth])).join(" "));
  }
  const keys = row.map((label, at) => {
    const owners = spans.filter(({ start, end }) => start < at + 1 && end > at);
    const key = element("span", label.length > 1 ? "key group" : "key", label);
    key.classList.toggle("idle", !owners.length);
    if (vertical && owners.length === 1) key.classList.add(bandClass(owners[0].target, targets));
    const [start, extent] = [percent(at * pitch), percent(lanes * pitch)];
    const lane = KEYS_DEPTH / lanes;
    Object.assign(key.style, vertical
      ? { top: start, height: extent, left: percent(1 - KEYS_DEPTH + (at % lanes) * lane), width: percent(lane) }
      : { left: start, width: extent, top: 0, height: percent(lane) });
    return key;
  });
  return [picture, ...keys];
}
