// @ts-check
// The plant's load against its capacity, and the rain.

import { el, panel, show } from "../core/dom.js";
import { flow, MINUTE_MS, percent, quantity } from "../core/format.js";
import { Chart } from "./chart.js";
/** @import { Part } from "../core/types.js" */

const EXPECTED_STEP_MS = 10 * MINUTE_MS;
const CAPACITY_AT = 0.8;

// A planner aims at the capacity, so a load just above it is not abnormal.
const OVERLOAD = 1.05;
const GAUGES_MAX = 12;
const RAIN_SCALE_MM_PER_HOUR = 20;

function bar() {
  const filled = el("span");
  return {
    node: el("span", { class: "bar" }, filled),
    set: (/** @type {number} */ share) => (filled.style.width = `${Math.min(Math.max(share, 0), 1) * 100}%`),
  };
}

/** @returns {Part} */
export function plantLoad() {
  const [text, remark, meter] = [el("p", { class: "large live" }), el("span"), bar()];
  meter.node.appendChild(el("i")).style.left = `${CAPACITY_AT * 100}%`;
  const chart = new Chart({ title: "Expected at the inlet", unit: "L/s", height: 130 });
  return {
    node: panel("Plant load", text, meter.node, el("p", { class: "live" }, remark), chart.node),
    update({ time, plant: { loadLps, capacityLps, expectedLps } }) {
      const share = loadLps !== null && capacityLps ? loadLps / capacityLps : null;
      show(text, `${loadLps === null ? "Unknown" : flow(loadLps)} of ${flow(capacityLps)}`);
      meter.set((share ?? 0) * CAPACITY_AT);
      if (loadLps === null) show(remark, "A tank before the plant gives no fresh flow", "unknown");
      else if (share !== null && share > OVERLOAD) show(remark, `Overloaded: ${percent(share)} of capacity`, "medium");
      else show(remark, share === null ? "No capacity is stated" : `${percent(share)} of capacity`, "");
      chart.node.hidden = expectedLps.length < 2;
      if (chart.node.hidden) return;
      const fromMs = Date.parse(time);
      chart.show({
        fromMs,
        toMs: fromMs + (expectedLps.length - 1) * EXPECTED_STEP_MS,
        limit: capacityLps ? { label: "Capacity", value: capacityLps } : undefined,
        series: [
          {
            label: "Expected",
            look: "predicted",
            stepMs: EXPECTED_STEP_MS,
            points: expectedLps.map((lps, step) => [fromMs + step * EXPECTED_STEP_MS, lps]),
          },
        ],
      });
    },
  };
}

/** @returns {Part} */
export function rain() {
  const [list, remark] = [el("div", { class: "rain" }), el("p", { class: "quiet" })];
  /** @type {{name: HTMLElement, meter: ReturnType<typeof bar>, rate: HTMLElement}[]} */
  const lines = [];
  return {
    node: panel("Rain", list, remark),
    update({ rain: all }) {
      const isMany = all.length > GAUGES_MAX;
      const gauges = isMany
        ? [...all].sort((one, other) => (other.mmPerHour ?? -1) - (one.mmPerHour ?? -1)).slice(0, GAUGES_MAX)
        : all;
      const scale = Math.max(RAIN_SCALE_MM_PER_HOUR, ...gauges.map((gauge) => gauge.mmPerHour ?? 0));
      gauges.forEach(({ gauge, mmPerHour }, index) => {
        const line = (lines[index] ??= { name: el("span"), meter: bar(), rate: el("span", { class: "live" }) });
        if (!line.name.parentNode) list.append(line.name, line.meter.node, line.rate);
        show(line.name, gauge);
        show(line.rate, mmPerHour === null ? "Unknown" : quantity(mmPerHour, "mm/h"));
        line.meter.set((mmPerHour ?? 0) / scale);
      });
      const which = isMany ? `, at the wettest ${GAUGES_MAX} of ${all.length} gauges` : "";
      show(remark, all.length > 0 ? `Mean of the last 15 min${which}` : "This network has no rain gauge.");
    },
  };
}
