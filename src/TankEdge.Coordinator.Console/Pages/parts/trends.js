// @ts-check
// A tank's charts. The stored history lags by minutes, so the latest reports continue it.

import { el } from "../core/dom.js";
import { duration, HOUR_MS, level, MINUTE_MS } from "../core/format.js";
import { Chart } from "./chart.js";
/** @import { History, HistoryPoint, Shape, TankDetail, TrendPoint } from "../core/types.js" */
/** @import { Point, Series } from "./chart.js" */

/** The usual time between points, which a site's settings decide. @param {number[]} timesMs @param {number} leastMs */
export function spacingOf(timesMs, leastMs) {
  const steps = timesMs
    .slice(1)
    .map((ms, index) => ms - timesMs[index])
    .sort((one, other) => one - other);
  return Math.max(leastMs, steps.length > 2 ? Math.min(steps[steps.length >> 1], HOUR_MS) : 0);
}

/** @param {{time: string}} point */
const timeOf = (point) => Date.parse(point.time);

/** @param {Shape} shape */
export function trends(shape) {
  const levels = new Chart({ title: "Level", unit: "m", height: 250, decimals: 2 });
  const outflows = new Chart({ title: "Outflow", unit: "L/s", height: 170 });
  const openings = new Chart({ title: "Opening", unit: "%", height: 130 });
  const rain = new Chart({ title: "Rain", unit: "mm/h", height: 100, empty: "No rain recorded at this tank" });
  const overflow = new Chart({ title: "Overflow", unit: "m³", height: 100 });
  return {
    node: el("div", { class: "live" }, levels.node, outflows.node, openings.node, rain.node, overflow.node),
    /** @param {TankDetail} detail @param {History} history @param {number} periodMs */
    show({ time, recent, prediction, state }, history, periodMs) {
      const nowMs = Date.parse(time);
      const [storedMs, recentMs] = [history.points.map(timeOf), recent.map(timeOf)];
      const [stepMs, recentStepMs] = [spacingOf(storedMs, history.stepS * 1000), spacingOf(recentMs, 2 * MINUTE_MS)];
      const fresh = recent.filter((point) => timeOf(point) > (storedMs.at(-1) ?? -Infinity));

      /** @param {Exclude<keyof HistoryPoint, "time">} key @returns {Point[]} */
      const stored = (key, scale = 1) => history.points.map((point) => scaled(point, point[key], scale));
      /** @param {TrendPoint[]} points @param {Exclude<keyof TrendPoint, "time">} key @returns {Point[]} */
      const reported = (points, key, scale = 1) => points.map((point) => scaled(point, point[key], scale));
      /** @param {"levelM" | "outflowLps"} key @returns {Series} */
      const measured = (key) => ({
        label: "Actual",
        look: "actual",
        stepMs: Math.max(stepMs, recentStepMs),
        points: [...stored(key), ...reported(fresh, key)],
      });
      /** @param {string} label @param {Series["look"]} look @param {Point[]} points @returns {Series} */
      const lately = (label, look, points) => ({ label, look, points, stepMs: recentStepMs });

      const aheadMs = (prediction?.stepS ?? 0) * 1000;
      /** @type {Point[]} */
      const ahead = (prediction?.levelsM ?? [])
        .map((m, step) => /** @type {Point} */ ([Date.parse(prediction?.from ?? "") + (step + 1) * aheadMs, m]))
        .filter(([ms]) => ms > nowMs && !state.stale);
      if (ahead.length > 0) ahead.unshift([nowMs, state.levelM]);
      const period = { fromMs: nowMs - periodMs, toMs: Math.max(ahead.at(-1)?.[0] ?? 0, nowMs + 2 * HOUR_MS), nowMs };

      /** @type {Point[]} */
      const peaks = history.points.map((point) => [timeOf(point), point.levelMaxM, point.levelMinM]);
      levels.show({
        ...period,
        limit: { label: `Overflow crest, ${level(shape.depthM)}`, value: shape.depthM },
        series: [
          { label: "Peak", look: "range", stepMs, points: history.stepS > 60 ? peaks : [] },
          measured("levelM"),
          { label: "Predicted", look: "predicted", stepMs: aheadMs, points: ahead },
        ],
      });
      outflows.show({
        ...period,
        series: [lately("Set point", "wanted", reported(recent, "setPointLps")), measured("outflowLps")],
      });

      // Openings are not in the history, and six hours of them would be a speck on a longer chart.
      openings.node.hidden = periodMs > 24 * HOUR_MS;
      openings.show({
        ...period,
        top: 100,
        series: [
          lately("Set point", "wanted", reported(recent, "setPointOpening", 100)),
          lately("Commanded", "actual", reported(recent, "opening", 100)),
        ],
      });
      const perStep = `per ${duration(stepMs / 1000)}`;
      const isRate = stepMs <= HOUR_MS;
      rain.show({
        ...period,
        unit: isRate ? "mm/h" : `mm ${perStep}`,
        series: [{ label: "Rain", look: "bars", stepMs, points: stored("rainMm", isRate ? HOUR_MS / stepMs : 1) }],
      });
      overflow.node.hidden = !history.points.some((point) => point.overflowM3 > 0);
      overflow.show({
        ...period,
        unit: `m³ ${perStep}`,
        series: [{ label: "Overflow", look: "bars", stepMs, points: stored("overflowM3") }],
      });
    },
  };
}

/** @param {{time: string}} point @param {number | null} value @param {number} scale @returns {Point} */
const scaled = (point, value, scale) => [timeOf(point), value === null ? null : value * scale];
