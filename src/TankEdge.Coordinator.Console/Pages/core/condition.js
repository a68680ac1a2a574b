// @ts-check
// What is abnormal about a tank, in the same words on every page. A tone is a class that gives a colour and a shape.

import { briefDuration, duration, words } from "./format.js";
import { feed } from "./feed.js";
/** @import { Alarm, Tank } from "./types.js" */

const SOON_S = 3600;

export const PRIORITIES = /** @type {const} */ (["high", "medium", "low"]);

/** @param {Alarm} alarm */
export const isUnacknowledged = (alarm) => alarm.state.endsWith("unacknowledged");
/** @param {Alarm} alarm */
export const isActive = (alarm) => alarm.state === "unacknowledged" || alarm.state === "acknowledged";

/** @param {Alarm} alarm */
export function alarmTitle({ alarm, subject }) {
  if (subject === null) return words(alarm);
  return alarm === "own-point" ? words(subject) : `${words(alarm)} (${subject})`;
}

/** @param {Tank} tank */
export const modeOf = (tank) => words(tank.mode) + (tank.shadow ? " (shadow)" : "");

/** @param {Tank} tank */
export const modeTone = (tank) => (tank.mode === "manual" ? "manual" : tank.mode === "safe" ? "medium" : "");

/** @param {Tank} tank */
export const linkOf = (tank) =>
  feed.trouble ? "Unknown" : !tank.linked ? "No link" : tank.stale ? "Silent" : "Linked";

/** With the age of its values. @param {Tank} tank */
export const stalenessOf = (tank) =>
  tank.ageS === null
    ? "Never heard"
    : `${tank.linked || feed.trouble ? "Stale" : "No link"}, ${briefDuration(tank.ageS)}`;

/** @param {Tank} tank */
export const isOutOfReach = (tank) => tank.stale || !tank.linked;

/** @param {Tank} tank */
const isFull = (tank) => (tank.timeToOverflowS ?? Infinity) < 60;

/** @param {Tank} tank */
export const overflowOf = (tank) =>
  tank.spilling
    ? "Spilling"
    : isFull(tank)
      ? "Imminent"
      : tank.timeToOverflowS !== null
        ? `In ${duration(tank.timeToOverflowS)}`
        : tank.levelM === null || isOutOfReach(tank)
          ? "Unknown"
          : "Not expected";

/** @param {Tank} tank */
export const activeAlarms = (tank) =>
  PRIORITIES.flatMap((priority) => tank.alarms.filter((alarm) => alarm.priority === priority && isActive(alarm)));

/** The edge suppresses the alarm of a spill that rain explains. @param {Tank} tank */
const isSpillExplained = (tank) =>
  tank.alarms.some(({ alarm, state }) => alarm === "overflow" && state === "suppressed-by-design");

/** The one thing that an operator should know first. A lower rank is more urgent.
 * @param {Tank} tank @returns {{text: string, tone: string, rank: number}} */
export function conditionOf(tank) {
  if (isOutOfReach(tank)) return { text: stalenessOf(tank), tone: "unknown", rank: 2 };
  const alarm = activeAlarms(tank).find((active) => active.alarm !== "overflow" || !tank.spilling);
  if (alarm?.priority === "high") return { text: alarmTitle(alarm), tone: "high", rank: 0 };
  if (tank.spilling) return { text: "Spilling", tone: isSpillExplained(tank) ? "medium" : "high", rank: 1 };
  if (isFull(tank)) return { text: "About to spill", tone: "medium", rank: 3 };
  const full = tank.timeToOverflowS === null ? "" : `Full in ${briefDuration(tank.timeToOverflowS)}`;
  const isClose = (tank.timeToOverflowS ?? Infinity) <= SOON_S || alarm?.alarm === "high-level";
  if (full && isClose) return { text: full, tone: "medium", rank: 3 };
  if (alarm) return { text: alarmTitle(alarm), tone: alarm.priority, rank: 4 };
  return { text: full, tone: "", rank: full ? 5 : 6 };
}
