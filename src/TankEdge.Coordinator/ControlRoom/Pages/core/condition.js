// @ts-check
// What is abnormal about a tank, in the same words on every page. A tone is a class that gives a colour and a shape.

import { duration, words } from "./format.js";
import { feed } from "./feed.js";
/** @import { Alarm, Tank } from "./types.js" */

const SOON_S = 3600;

export const PRIORITIES = /** @type {const} */ (["high", "medium", "low"]);

/** @param {Alarm} alarm */
export const isUnacknowledged = (alarm) => alarm.state.endsWith("unacknowledged");
/** @param {Alarm} alarm */
export const isActive = (alarm) => alarm.state === "unacknowledged" || alarm.state === "acknowledged";

/** @param {Tank} tank */
export const modeOf = (tank) => words(tank.mode) + (tank.shadow ? " (shadow)" : "");

/** @param {Tank} tank */
export const modeTone = (tank) => (tank.mode === "manual" ? "manual" : tank.mode === "safe" ? "medium" : "");

/** @param {Tank} tank */
export function linkOf(tank) {
  if (tank.ageS === null) return "Never heard";
  const link = feed.trouble ? "Stale" : !tank.linked ? "No link" : tank.stale ? "Stale" : "";
  return link ? `${link}, ${duration(tank.ageS)} old` : "Linked";
}

/** @param {Tank} tank */
export const isOutOfReach = (tank) => tank.stale || !tank.linked;

/** @param {Tank} tank */
export const overflowOf = (tank) =>
  tank.spilling ? "Spilling"
  : tank.timeToOverflowS !== null ? `In ${duration(tank.timeToOverflowS)}`
  : tank.levelM === null || isOutOfReach(tank) ? "Unknown"
  : "Not expected";

/** @param {Tank} tank */
export const activeAlarms = (tank) =>
  PRIORITIES.flatMap((priority) => tank.alarms.filter((alarm) => alarm.priority === priority && isActive(alarm)));

/** The one thing that an operator should know first. A lower rank is more urgent.
 * @param {Tank} tank @returns {{text: string, tone: string, rank: number}} */
export function conditionOf(tank) {
  if (isOutOfReach(tank)) return { text: linkOf(tank), tone: "unknown", rank: 2 };
  const alarm = activeAlarms(tank).find((active) => active.alarm !== "overflow" || !tank.spilling);
  if (alarm?.priority === "high") return { text: words(alarm.alarm), tone: "high", rank: 0 };
  if (tank.spilling) return { text: "Spilling", tone: "high", rank: 1 };
  const full = tank.timeToOverflowS === null ? "" : `Full in ${duration(tank.timeToOverflowS)}`;
  if ((tank.timeToOverflowS ?? Infinity) <= SOON_S) return { text: full, tone: "medium", rank: 3 };
  if (alarm) return { text: words(alarm.alarm), tone: alarm.priority, rank: 4 };
  return { text: full, tone: "", rank: full ? 5 : 6 };
}
