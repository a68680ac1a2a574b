// @ts-check
// The API's answers, as /api/openapi.json describes them. Only a type checker reads this file.

/**
 * @typedef {number | null} Figure
 * @typedef {{user: string | null, role: string | null, hasUsers: boolean, csrfToken: string | null,
 *   idleLockS: Figure}} Session
 * @typedef {{name: string, text: string, acknowledgedBy: string | null}} OwnAlarm
 * @typedef {{depthM: number, volumeM3: number, outlet: string, openFlowLps: number, ceilingLps: number,
 *   controlled: boolean, outlets: {id: string, type: string, openFlowLps: number, controlled: boolean}[]}} Shape
 * @typedef {{id: string, drainsTo: string, spillsTo: string, overflowsTo: string | null, travelS: number,
 *   tank: Shape | null}} Place
 * @typedef {{id: string, strategy: string, nodes: Place[]}} Network
 * @typedef {{alarm: string, subject: string | null, name: string, state: string,
 *   priority: "high" | "medium" | "low", text: string, since: string}} Alarm
 * @typedef {{id: string, linked: boolean, stale: boolean, ageS: Figure, mode: string | null, shadow: boolean,
 *   levelM: Figure, filling: Figure, inflowLps: Figure, outflowLps: Figure, opening: Figure,
 *   timeToOverflowS: Figure, spilling: boolean, alarms: Alarm[]}} Tank
 * @typedef {{advisory: boolean, active: boolean, approvedBy: string | null, approvedForS: Figure}} Coordination
 * @typedef {{active: {disturbance: string, tank: string | null}[], overflowM3: number,
 *   staticOverflowM3: number}} Sandbox
 * @typedef {{source: string, ageS: number, reachS: number, expectedMm: Figure, weight: number}} Forecast
 * @typedef {{time: string, coordination: Coordination, troubles: string[], tanks: Tank[], sandbox: Sandbox | null,
 *   plant: {loadLps: Figure, capacityLps: Figure, expectedLps: number[]},
 *   rain: {gauge: string, mmPerHour: Figure}[], revision: number, forecast: Forecast | null}} Overview
 * @typedef {{id: number, tank: string, user: string, time: string, description: string, state: string,
 *   why: string}} Order
 * @typedef {{time: string, sent: boolean, outflowLps: Figure, opening: Figure, explanation: string,
 *   verdict: string | null, why: string | null}} Plan
 * @typedef {{time: string, levelM: Figure, inflowLps: Figure, outflowLps: Figure, opening: Figure,
 *   setPointLps: Figure, setPointOpening: Figure}} TrendPoint
 * @typedef {{name: string, title: string, unit: string | null, value: Figure}} Point
 * @typedef {{id: string, mode: string | null, reason: string, opening: Figure, outflowLps: Figure,
 *   setPointLps: Figure, setPointOpening: Figure, plan: Plan | null, manual: Order | null}} Outlet
 * @typedef {{time: string, state: Tank, reason: string | null, plan: Plan | null, manual: Order | null,
 *   prediction: {from: string, stepS: number, levelsM: number[], overflowM3: number} | null,
 *   points: Point[], outlets: Outlet[], recent: TrendPoint[]}} TankDetail
 * @typedef {{time: string, levelMinM: Figure, levelM: Figure, levelMaxM: Figure, outflowLps: Figure,
 *   rainMm: number, overflowM3: number}} HistoryPoint
 * @typedef {{stepS: number, points: HistoryPoint[]}} History
 * @typedef {{time: string, kind: string, subject: string, state: string, text: string}} TankEvent
 * @typedef {{tank: string, start: string, end: string, volumeM3: Figure, method: string}} Spill
 * @typedef {{time: string, user: string, action: string, text: string}} AuditEntry
 * @typedef {{subject: string, utc: string, satisfaction: number,
 *   goals: {goal: string, satisfaction: number, isPursued: boolean}[]}} Judgement
 */

/**
 * A part of a page. It is built once, and then changed in place with each overview.
 * @typedef {{node: HTMLElement, update: (overview: Overview) => void}} Part
 */

export {};
