// @ts-check
// All tanks as a list to sort and filter.

import { conditionOf, isOutOfReach, linkOf, modeOf, modeTone, overflowOf } from "../core/condition.js";
import { el, field, panel, select } from "../core/dom.js";
import { flow, level, percent } from "../core/format.js";
import { Table, tankColumn } from "./table.js";
/** @import { Figure, Part, Tank } from "../core/types.js" */
/** @import { Column } from "./table.js" */

/** @type {Record<string, (tank: Tank) => boolean>} */
const FILTERS = {
  "All tanks": () => true,
  Abnormal: (tank) => conditionOf(tank).tone !== "" || modeTone(tank) !== "",
  Spilling: (tank) => tank.spilling,
  "Out of reach": isOutOfReach,
  "In manual": (tank) => tank.mode === "manual",
};

/** @param {string} title @param {(tank: Tank) => Figure} order @param {(value: Figure) => string} format
 * @returns {Column<Tank>} */
const figure = (title, order, format) => ({ title, kind: "figure", order, text: (tank) => format(order(tank)) });

/** @returns {Part} */
export function tankList() {
  /** @type {Table<Tank>} */
  const table = new Table({
    label: "Tanks",
    key: (tank) => tank.id,
    isStale: isOutOfReach,
    empty: "No tank matches.",
    columns: [
      tankColumn((tank) => tank.id),
      {
        title: "Condition",
        kind: "bare",
        text: (tank) => conditionOf(tank).text || "Normal",
        tone: (tank) => conditionOf(tank).tone,
        order: (tank) => conditionOf(tank).rank,
      },
      figure("Fill", (tank) => tank.filling, percent),
      figure("Level", (tank) => tank.levelM, level),
      figure("Inflow", (tank) => tank.inflowLps, flow),
      figure("Outflow", (tank) => tank.outflowLps, flow),
      { title: "Overflow", text: overflowOf, order: (tank) => (tank.spilling ? -1 : tank.timeToOverflowS) },
      { title: "Mode", text: modeOf, tone: modeTone, order: (tank) => tank.mode },
      { title: "Link", text: linkOf, order: (tank) => (isOutOfReach(tank) ? -(tank.ageS ?? 1e9) : 1) },
    ],
  });
  const name = el("input", { type: "search", autocomplete: "off" });
  const filter = select(Object.keys(FILTERS).map((key) => [key, key]));
  const controls = el("div", { class: "row" }, field("Find a tank", name), field("Show", filter));
  /** @type {Tank[]} */
  let tanks = [];

  function draw() {
    const [part, passes] = [name.value.trim().toLowerCase(), FILTERS[filter.value]];
    table.show(tanks.filter((tank) => tank.id.toLowerCase().includes(part) && passes(tank)));
  }

  controls.addEventListener("input", draw);
  table.node.classList.add("tanks");
  return {
    node: panel("Tanks", controls, table.node),
    update(overview) {
      tanks = overview.tanks;
      draw();
    },
  };
}
