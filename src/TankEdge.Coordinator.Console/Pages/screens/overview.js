// @ts-check

import { el } from "../core/dom.js";
import { coordination } from "../parts/coordination.js";
import { diagram, DRAWN_NODES_MAX } from "../parts/diagram.js";
import { rainForecast } from "../parts/forecast.js";
import { plantLoad, rain } from "../parts/loads.js";
import { simulation } from "../parts/simulation.js";
import { tankList } from "../parts/tank-list.js";
/** @import { Network, Overview, Part } from "../core/types.js" */

/** @param {Network} network @param {Overview} first @returns {Part} */
export function overviewScreen(network, first) {
  const wide = [...(network.nodes.length <= DRAWN_NODES_MAX ? [diagram(network)] : []), tankList()];
  const tankIds = first.tanks.map((tank) => tank.id);
  const side = [plantLoad(), rain(), rainForecast(), coordination(network), simulation(tankIds)];
  const columns = el(
    "div",
    { class: "columns" },
    wide[0].node,
    el("div", { class: "side" }, ...side.map((part) => part.node)),
    ...wide.slice(1).map((part) => part.node),
  );
  return {
    node: el("div", {}, el("h1", { class: "unseen" }, "Overview"), columns),
    update: (overview) => [...wide, ...side].forEach((part) => part.update(overview)),
  };
}
