// @ts-check

import { follow, request, tankRoute } from "../core/api.js";
import { conditionOf, isOutOfReach, linkOf, modeOf, overflowOf } from "../core/condition.js";
import { el, field, panel, select, show, showFacts } from "../core/dom.js";
import { feed, recordsEveryMs } from "../core/feed.js";
import { DAY_MS, HOUR_MS, UNKNOWN } from "../core/format.js";
import { flow, instant, level, moment, percent, quantity, setPoint, volume, words } from "../core/format.js";
import { answerOf } from "../parts/actions.js";
import { alarmTable } from "../parts/alarm-table.js";
import { GOAL_POINTS, goals } from "../parts/goals.js";
import { outletPanels } from "../parts/outlets.js";
import { override } from "../parts/override.js";
import { omissions } from "../parts/period.js";
import { simulation } from "../parts/simulation.js";
import { keyed, Table } from "../parts/table.js";
import { trends } from "../parts/trends.js";
/** @import { History, Network, Part, Place, Point, Shape, Tank, TankDetail, TankEvent } from "../core/types.js" */

const DETAIL_EVERY_MS = 900;

/** @type {[number, string][]} */
const PERIODS = [
  [6 * HOUR_MS, "6 hours"],
  [DAY_MS, "24 hours"],
  [7 * DAY_MS, "7 days"],
  [31 * DAY_MS, "31 days"],
  [365 * DAY_MS, "1 year"],
];

/** @param {Tank} tank @returns {[string, string][]} */
const stateFacts = (tank) => [
  ["Fill", percent(tank.filling)],
  ["Level", level(tank.levelM)],
  ["Inflow", flow(tank.inflowLps)],
  ["Outflow", flow(tank.outflowLps)],
  ["Opening", percent(tank.opening)],
  ["Overflow", overflowOf(tank)],
  ["Mode", modeOf(tank)],
  ["Link", linkOf(tank)],
];

/** @param {Point} point @param {boolean} isStale @returns {[string, string]} */
function pointFact({ title, unit, value }, isStale) {
  if (isStale || value === null) return [title, UNKNOWN];
  if (unit === null) return [title, value ? "On" : "Off"];
  return [title, quantity(value, unit, Math.abs(value) < 1 ? 2 : undefined)];
}

/** @param {Shape} shape */
const outletsOf = (shape) => (shape.outlets.length > 0 ? `${shape.outlets.length} outlets` : `${shape.outlet} outlet`);

/** @param {Shape} shape */
function planPanel(shape) {
  const [facts, explanation, answer] = [el("dl", { class: "facts" }), el("p"), el("span")];
  const none = shape.controlled ? "The coordinator has no plan for this tank now." : "This tank is not coordinated.";
  const content = el("div", {}, facts, explanation, el("p", {}, answer));
  return {
    node: panel("Coordinator's plan", content),
    content,
    /** @param {TankDetail} detail */
    show({ plan, outlets }) {
      showFacts(
        facts,
        plan
          ? [
              ["Set point", setPoint(plan.outflowLps, plan.opening)],
              ["Made", moment(plan.time)],
            ]
          : [],
      );
      const isByOutlet = outlets.some((outlet) => outlet.plan);
      show(explanation, plan?.explanation ?? (isByOutlet ? "Its outlets have plans of their own." : none));
      const { text, tone } = plan?.sent
        ? answerOf(plan.verdict ?? "sent", plan.why)
        : { text: plan ? "Not sent: it is advice until coordination is approved." : "", tone: "" };
      show(answer, text, tone);
    },
  };
}

/** @returns {Table<TankEvent & {key: string}>} */
const eventTable = () =>
  new Table({
    label: "Events",
    key: (event) => event.key,
    empty: "No event in this period.",
    columns: [
      { title: "Time", kind: "bare", text: (event) => instant(event.time) },
      { title: "Kind", kind: "bare", text: (event) => words(event.kind) },
      { title: "Subject", kind: "bare", text: (event) => event.subject },
      { title: "State", kind: "bare", text: (event) => event.state },
      { title: "Details", kind: "prose", text: (event) => event.text },
    ],
  });

/** @param {Network} network @param {Place} place @param {Shape} shape @returns {Part} */
export function tankScreen(network, place, shape) {
  const route = tankRoute(place.id);
  const [condition, reason, omitted] = [el("span"), el("p", { class: "reason" }), el("p", { class: "quiet" })];
  const [facts, probes] = [el("dl", { class: "facts large" }), el("dl", { class: "facts" })];
  const [detailFailure, pastFailure] = [el("p", { class: "failure" }), el("p", { class: "failure" })];
  const period = select(PERIODS);
  const [charts, goalCharts] = [trends(shape), goals(network.strategy === "fuzzy-predictive")];
  const manual = override(shape.openFlowLps);
  const outlets = outletPanels(shape);
  const plan = planPanel(shape);
  const sandbox = simulation([place.id]);
  const events = eventTable();
  const alarms = alarmTable({ namesTanks: false });
  const present = el("section", { class: "panel", "aria-label": "Present state" }, facts, reason, detailFailure);
  const [alarmPanel, probePanel] = [panel("Alarms", alarms.node), panel("Probes and points", probes)];
  /** @type {TankDetail | null} */
  let detail = null;
  /** @type {History} */
  let history = { stepS: 60, points: [] };
  let nowMs = 0;

  const drawCharts = () => detail && charts.show(detail, history, Number(period.value));
  const details = follow(
    () => request(route),
    (/** @type {TankDetail} */ answer) => {
      detail = answer;
      plan.show(detail);
      showDetail(detail.state);
      drawCharts();
    },
    detailFailure,
  );
  const past = follow(
    async () => {
      const [fromMs, toMs] = [nowMs - Number(period.value), nowMs];
      const from = `from=${new Date(fromMs).toISOString()}`;
      const routes = [`${route}/history?${from}`, `${route}/events?${from}`, `goals?${from}&points=${GOAL_POINTS}`];
      return { fromMs, toMs, answers: await Promise.all(routes.map((one) => request(one))) };
    },
    ({ fromMs, toMs, answers: [course, listing, judged] }) => {
      history = course;
      drawCharts();
      events.show(keyed(listing.entries));
      show(omitted, omissions(listing));
      goalCharts.show(judged.decisions, fromMs, toMs);
    },
    pastFailure,
  );
  const refreshPast = () => past.refresh(recordsEveryMs(), period.value);

  /** @param {Tank} tank */
  function showDetail(tank) {
    const isStale = isOutOfReach(tank);
    const why = detail?.outlets.length ? null : detail?.reason;
    show(reason, why ? `${isStale ? "Last known reason" : "Why"}: ${why}` : "");
    showFacts(probes, (detail?.points ?? []).map((point) => pointFact(point, isStale)));
    probePanel.hidden = probes.children.length === 0;
    manual.update(tank, detail?.manual ?? null);
    outlets.update(tank, detail?.outlets ?? []);
  }

  period.addEventListener("change", refreshPast);
  probePanel.hidden = true;
  const overflow = place.overflowsTo ? `overflows to ${place.overflowsTo}` : `spills to ${place.spillsTo}`;
  const paths = `drains to ${place.drainsTo}, ${overflow}`;
  const about = `${volume(shape.volumeM3)}, ${outletsOf(shape)}, ${paths}`;
  const node = el(
    "div",
    {},
    el(
      "div",
      { class: "row title" },
      el("h1", {}, `Tank ${place.id}`),
      condition,
      el("span", { class: "quiet" }, about),
    ),
    present,
    alarmPanel,
    outlets.node,
    el(
      "div",
      { class: "columns" },
      el("div", { class: "side" }, panel("Manual control", ...manual.nodes), plan.node, probePanel, sandbox.node),
      panel("History and prediction", field("Period", period), pastFailure, charts.node),
    ),
    goalCharts.node,
    panel("Events", events.node, omitted),
  );
  return {
    node,
    update(overview) {
      const tank = overview.tanks.find((one) => one.id === place.id);
      if (!tank) return;
      nowMs = Date.parse(overview.time);
      const { text, tone } = conditionOf(tank);
      show(condition, text, tone);
      showFacts(facts, stateFacts(tank));
      showDetail(tank);
      for (const part of [present, probes, plan.content]) part.classList.toggle("stale", isOutOfReach(tank));
      alarms.update([tank]);
      alarmPanel.hidden = tank.alarms.length === 0 && !alarmPanel.contains(document.activeElement);
      sandbox.update(overview);
      if (feed.trouble) return;
      details.refresh(DETAIL_EVERY_MS);
      refreshPast();
    },
  };
}
