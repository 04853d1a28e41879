// A picture of the head from above, with electrodes at their places.

import { t } from "./texts.js";

const RADIUS = 138;
// Each row of the 10-10 system: its place on the midline (the nose is -1), and the angle from the
// nose at which it meets the ring round the head. They are spread a little, to keep labels apart.
const ROWS = {
  fp: [-1, 18], af: [-0.68, 36], f: [-0.45, 54], fc: [-0.22, 72], ft: [-0.22, 72], c: [0, 90],
  t: [0, 90], cp: [0.22, 108], tp: [0.22, 108], p: [0.45, 126], po: [0.68, 144], o: [1, 162],
  i: [1.22, 165],
};
const OTHER_NAMES = { t3: "t7", t4: "t8", t5: "p7", t6: "p8", a1: "t9", a2: "t10", m1: "tp9", m2: "tp10" };

function position(channel) {
  const name = channel.toLowerCase();
  const [, letters, number] = /^([a-z]+?)(z|\d+)$/.exec(OTHER_NAMES[name] ?? name) ?? [];
  if (!Object.keys(ROWS).includes(letters) || number > 10) return null;
  const [midline, degrees] = ROWS[letters];
  if (number === "z") return [0, midline];
  const angle = (degrees * Math.PI) / 180;
  const ring = [(number % 2 ? -1 : 1) * Math.sin(angle), -Math.cos(angle)];
  if (Math.abs(midline) >= 1) return ring.map((part) => part * Math.abs(midline));
  const out = Math.ceil(number / 2) / 4;
  if (out > 1) return ring.map((part) => part * 1.22);
  return [ring[0] * out, midline + (ring[1] - midline) * out ** 2];
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// A bad electrode is square as well as red, for those who cannot tell red from green.
function electrode([channel, kind]) {
  const place = position(channel);
  if (!place) return [];
  const transform = `translate(${place.map((part) => part * RADIUS).join(" ")})`;
  const body = kind !== "bad" ? shape("circle", { r: 16 }) : shape("rect", { x: -16, y: -16, width: 32, height: 32 });
  return shape("g", { class: `electrode ${kind}`, transform }, body, shape("text", {}, channel));
}

// Each mark is an electrode's name and its kind: "good", "bad" or "wanted".
export function headPicture(marks) {
  const frame = { class: "head", viewBox: "-185 -190 370 375", role: "img", "aria-label": t("head.picture") };
  return shape("svg", frame,
    shape("path", { class: "skull", d: "M-20 -158 0 -184 20 -158" }),
    ...[-163, 163].map((cx) => shape("ellipse", { class: "skull", cx, cy: 0, rx: 12, ry: 30 })),
    shape("circle", { class: "skull", r: 160 }),
    shape("text", { x: -150, y: -150 }, t("head.left")),
    shape("text", { x: 150, y: -150 }, t("head.right")),
    shape("text", { x: 62, y: -175 }, t("head.nose")),
    ...marks.flatMap(electrode));
}
