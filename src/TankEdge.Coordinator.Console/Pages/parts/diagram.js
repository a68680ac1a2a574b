// @ts-check
// The network as a drawing, with each tank's state on its box.

import { conditionOf, isOutOfReach, modeTone } from "../core/condition.js";
import { el, panel, show, svg, tankAddress } from "../core/dom.js";
import { flow, percent, words } from "../core/format.js";
import { diversionsOf, layOut } from "./layout.js";
/** @import { Network, Part, Place, Tank } from "../core/types.js" */

export const DRAWN_NODES_MAX = 80;

const DESK = { width: 152, tankHeight: 80, otherHeight: 38, gap: 12 };
const PHONE = { width: 102, tankHeight: 92, otherHeight: 38, gap: 6 };
const PHONE_WIDTH_MAX = 520;

/** @param {number[][][]} lines */
const pathOf = (lines) => lines.map((line) => `M${line.join("L")}`).join("");

/** @param {Place} place */
function tankBox(place) {
  const [water, fill, outflow, mode, condition] = [el("span"), el("b"), el("span"), el("span"), el("span")];
  const node = el(
    "a",
    { class: "box tank", href: tankAddress(place.id), title: `${place.id} drains to ${place.drainsTo}` },
    el("span", { class: "gauge" }, water),
    el("span", { class: "head" }, el("strong", {}, place.id), " ", fill),
    outflow,
    mode,
    condition,
  );
  /** @param {Tank} tank */
  function update(tank) {
    const { text, tone } = conditionOf(tank);
    node.classList.toggle("stale", isOutOfReach(tank));
    node.dataset.tone = tone;
    water.parentElement?.classList.toggle("blind", tank.filling === null);
    water.style.height = `${Math.min(tank.filling ?? 0, 1) * 100}%`;
    show(fill, percent(tank.filling));
    show(outflow, `Out ${flow(tank.outflowLps)}`);
    show(mode, tank.shadow ? "Shadow" : words(tank.mode), modeTone(tank));
    show(condition, text, tone);
    condition.title = text;
  }
  return { node, update };
}

/** @param {Network} network @returns {Part} */
export function diagram(network) {
  const tanks = new Map(network.nodes.filter((place) => place.tank).map((place) => [place.id, tankBox(place)]));
  const load = el("span", { class: "live" });
  const plant = el("div", { class: "box plant" }, el("strong", {}, "Plant"), load);
  /** @type {Map<Place | null, HTMLElement>} */
  const boxes = new Map([[null, plant]]);
  for (const place of network.nodes) {
    const kind = place.overflowsTo ? `Splits to ${place.overflowsTo}` : "Overflow weir";
    const weir = () => el("div", { class: "box weir" }, el("strong", {}, place.id), el("span", {}, kind));
    boxes.set(place, tanks.get(place.id)?.node ?? weir());
  }
  const pipes = svg("path");
  const diversions = svg("path", { "stroke-dasharray": "4 3" });
  const drawing = el("div", { class: "drawing" }, svg("svg", { "aria-hidden": "true" }, pipes, diversions));
  const frame = el("div", { class: "diagram" }, drawing);
  let laidOutFor = 0;

  function arrange() {
    const width = frame.clientWidth;
    if (width === 0 || width === laidOutFor) return;
    laidOutFor = width;
    const sizes = width > PHONE_WIDTH_MAX ? DESK : PHONE;
    const block = layOut(network.nodes, width - 6, sizes);
    Object.assign(drawing.style, { width: `${block.width}px`, height: `${block.height}px` });
    drawing.classList.toggle("narrow", width <= PHONE_WIDTH_MAX);
    pipes.setAttribute("d", pathOf(block.pipes));
    diversions.setAttribute("d", pathOf(diversionsOf(block.boxes, sizes.gap)));
    for (const box of block.boxes) {
      const node = boxes.get(box.place) ?? plant;
      const [left, top, boxWidth, height] = [box.x, box.y, box.width, box.height].map((pixels) => `${pixels}px`);
      Object.assign(node.style, { left, top, width: boxWidth, height });
      if (!node.isConnected) drawing.append(node);
    }
  }

  new ResizeObserver(() => requestAnimationFrame(arrange)).observe(frame);
  return {
    node: panel("Network", frame),
    update(overview) {
      if (laidOutFor === 0) arrange();
      for (const tank of overview.tanks) tanks.get(tank.id)?.update(tank);
      show(load, `In ${flow(overview.plant.loadLps)}`);
    },
  };
}
