// @ts-check
// Each goal's satisfaction over time, a small chart for each.

import { el, panel, show } from "../core/dom.js";
import { MINUTE_MS, percent, words } from "../core/format.js";
import { Chart } from "./chart.js";
import { spacingOf } from "./trends.js";
/** @import { Judgement } from "../core/types.js" */

export const GOAL_POINTS = 200;

const ALL = "allGoalsTogether";

/** @param {string} subject */
function subjectCharts(subject) {
  const grid = el("div", { class: "multiples" });
  /** @type {Map<string, {chart: Chart, latest: HTMLElement}>} */
  const charts = new Map();
  return {
    node: el("div", {}, el("h3", {}, `Decisions about the ${subject}`), grid),
    /** @param {Judgement[]} decisions @param {number} fromMs @param {number} toMs */
    show(decisions, fromMs, toMs) {
      const timesMs = decisions.map((made) => Date.parse(made.utc));
      const stepMs = spacingOf(
        timesMs,
        Math.max((toMs - fromMs) / GOAL_POINTS, (subject === "plant" ? 30 : 10) * MINUTE_MS),
      );
      const outcomes = decisions.map(({ satisfaction, goals }) => [
        { goal: ALL, satisfaction, isPursued: true },
        ...goals,
      ]);
      for (const goal of new Set([...charts.keys(), ...outcomes.flat().map((outcome) => outcome.goal)])) {
        const own = outcomes.map((all) => all.find((outcome) => outcome.goal === goal));
        const { chart, latest } = charts.get(goal) ?? {
          chart: new Chart({ title: words(goal), unit: "% met", height: 100, decimals: 0, empty: "No decision" }),
          latest: el("span", { class: "quiet" }),
        };
        if (!charts.has(goal)) grid.appendChild(chart.node).firstElementChild?.append(latest);
        charts.set(goal, { chart, latest });
        const last = own.at(-1);
        show(latest, last ? `${percent(last.satisfaction)}${last.isPursued ? "" : ", only watched"}` : "");
        /** @type {import("./chart.js").Point[]} */
        const points = own.map((outcome, index) => [timesMs[index], outcome ? outcome.satisfaction * 100 : null]);
        chart.show({ fromMs, toMs, top: 100, series: [{ label: "Goal", look: "actual", stepMs, points }] });
      }
    },
  };
}

/** @param {boolean} isExpected True if the network's strategy decides by goals. */
export function goals(isExpected) {
  const remark = el("p", { class: "quiet" });
  const node = panel("Satisfaction of the goals", remark);
  /** @type {Map<string, ReturnType<typeof subjectCharts>>} */
  const subjects = new Map();
  node.hidden = !isExpected;
  return {
    node,
    /** @param {Judgement[]} decisions @param {number} fromMs @param {number} toMs */
    show(decisions, fromMs, toMs) {
      node.hidden = !isExpected && decisions.length === 0;
      show(
        remark,
        decisions.length > 0
          ? "For the whole network. At 100 % a goal is fully met."
          : "No decision in this period weighed goals. In dry weather each tank simply sends its ceiling.",
      );
      for (const subject of ["sewer", "plant"]) {
        const own = decisions.filter((made) => made.subject === subject);
        const charts = subjects.get(subject) ?? subjectCharts(subject);
        if (!subjects.has(subject)) node.append(charts.node);
        subjects.set(subject, charts);
        charts.node.hidden = own.length === 0;
        charts.show(own, fromMs, toMs);
      }
    },
  };
}
