// @ts-check
// Alarms, the most urgent first, with their buttons.

import { request, tankRoute } from "../core/api.js";
import { alarmTitle, isActive, isOutOfReach, isUnacknowledged, PRIORITIES } from "../core/condition.js";
import { el, show } from "../core/dom.js";
import { count, moment, words } from "../core/format.js";
import { actionButton, ask, followOrder, tell, termFields } from "./actions.js";
import { Table, tankColumn } from "./table.js";
/** @import { Alarm, Tank } from "../core/types.js" */

/** @typedef {Alarm & {tank: Tank}} Row */

const CLEARED = "returned-unacknowledged";

/** @param {Row} row */
const stateOf = (row) => (row.state === CLEARED ? "Cleared, unacknowledged" : words(row.state));

/** @param {Row} row @param {object} body */
const post = (row, body) =>
  request(`${tankRoute(row.tank.id)}/alarms/${encodeURIComponent(row.name)}`, "POST", body);

/** @param {Row} row @param {object} body */
async function send(row, body) {
  followOrder(await post(row, body));
}

/** @param {Row[]} rows Those on the page when the button was pressed. One that comes later has not been seen. */
function acknowledgeAll(rows) {
  const left = [...rows];
  ask({
    title: "Acknowledge this page",
    confirm: "Acknowledge",
    question: () => `Acknowledge ${count(rows.length, "alarm")}?`,
    async send() {
      for (; left.length > 0; left.shift()) await post(left[0], { action: "acknowledge" });
      tell("Sent. Each alarm's state changes once its edge has answered.");
    },
  });
}

/** @param {Row} row */
function shelve(row) {
  const term = termFields([0.5, 1, 2, 4, 8, 12, 24], 2);
  ask({
    title: `Shelve “${alarmTitle(row)}” at ${row.tank.id}`,
    confirm: "Shelve",
    fields: term.nodes,
    send: () => send(row, { action: "shelve", ...term.read() }),
  });
}

/** @param {HTMLElement} cell @param {Row} row */
function buttons(cell, row) {
  const acknowledge = actionButton("Acknowledge", () => send(row, { action: "acknowledge" }));
  const shelf = actionButton("", () => (row.state === "shelved" ? send(row, { action: "unshelve" }) : shelve(row)));
  cell.append(el("div", { class: "row unbroken" }, acknowledge.node, shelf.node));
  return (/** @type {Row} */ latest) => {
    row = latest;
    const unreachable = isOutOfReach(row.tank) ? `${row.tank.id} is out of reach.` : "";
    const [which, shelving] = [
      `${alarmTitle(row)} at ${row.tank.id}`,
      row.state === "shelved" ? "Unshelve" : "Shelve…",
    ];
    acknowledge.update(unreachable || (isUnacknowledged(row) ? "" : "This alarm needs no acknowledgement."));
    shelf.update(unreachable);
    show(shelf.node, shelving);
    [acknowledge.node.ariaLabel, shelf.node.ariaLabel] = [`Acknowledge ${which}`, `${shelving} ${which}`];
  };
}

/** Acknowledging does not move a row, so that the next click meets the alarm that it was meant for. @param {Row} row */
const rank = (row) => (isActive(row) ? 0 : isUnacknowledged(row) ? 10 : 20) + PRIORITIES.indexOf(row.priority);

/** @param {{namesTanks: boolean}} options */
export function alarmTable({ namesTanks }) {
  /** @type {Table<Row>} */
  const table = new Table({
    label: "Alarms",
    key: (row) => `${row.tank.id} ${row.name}`,
    isStale: (row) => isOutOfReach(row.tank),
    empty: "There is no alarm.",
    columns: [
      {
        title: "Priority",
        kind: "bare",
        text: (row) => words(row.priority),
        tone: (row) => (isActive(row) ? row.priority : ""),
        order: rank,
      },
      ...(namesTanks ? [tankColumn((/** @type {Row} */ row) => row.tank.id)] : []),
      { title: "Alarm", kind: "bare", text: (row) => alarmTitle(row), order: (row) => row.name },
      {
        title: "State",
        kind: "bare",
        text: (row) => stateOf(row) + (isOutOfReach(row.tank) ? " (stale)" : ""),
        tone: (row) => (isUnacknowledged(row) ? "urgent" : ""),
        order: (row) => row.state,
      },
      { title: "Since", text: (row) => moment(row.since), order: (row) => Date.parse(row.since) },
      { title: "Meaning", kind: "prose", text: (row) => (row.state === CLEARED ? `Was: ${row.text}` : row.text) },
      { title: "Actions", kind: "bare", build: buttons },
    ],
  });
  table.node.classList.add("alarms");
  const waiting = () => table.shown.filter((row) => isUnacknowledged(row) && !isOutOfReach(row.tank));
  const all = actionButton("Acknowledge this page…", () => acknowledgeAll(waiting()));
  return {
    node: el("div", {}, namesTanks ? el("div", { class: "row" }, all.node) : "", table.node),
    /** @param {Tank[]} tanks */
    update(tanks) {
      const rows = tanks.flatMap((tank) => tank.alarms.map((alarm) => ({ ...alarm, tank })));
      table.show(rows.sort((one, other) => rank(one) - rank(other) || Date.parse(other.since) - Date.parse(one.since)));
      all.update(waiting().length > 0 ? "" : "No alarm on this page can be acknowledged.");
    },
  };
}
