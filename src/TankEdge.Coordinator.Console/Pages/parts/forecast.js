// @ts-check
// The rain forecast that the planner has, and how far it trusts it.

import { el, panel, show } from "../core/dom.js";
import { duration, percent, quantity } from "../core/format.js";
/** @import { Part } from "../core/types.js" */

/** @returns {Part} */
export function rainForecast() {
  const [expected, trust] = [el("p", { class: "large live" }), el("p", { class: "live" })];
  const origin = el("p", { class: "quiet live" });
  const node = panel("Rain forecast", expected, trust, origin);
  node.hidden = true;
  return {
    node,
    update({ forecast }) {
      node.hidden = !forecast;
      if (!forecast) return;
      const { source, ageS, reachS, expectedMm, weight } = forecast;
      const isUsed = expectedMm !== null;
      show(expected, isUsed ? `${quantity(expectedMm, "mm", 1)} in ${duration(reachS)}` : "Unknown");
      show(trust, isUsed ? `Weight ${percent(weight)}, by its record at the gauges` : "Out of date, and not used");
      show(origin, `Source: ${source}. Issued ${duration(ageS)} ago.`);
    },
  };
}
