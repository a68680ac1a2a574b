// @ts-check
// Where the network has call-outs: a button for each of the coordinator's own alarms, which stops its calls.

import { follow, request } from "../core/api.js";
import { el, find } from "../core/dom.js";
import { feed } from "../core/feed.js";
import { actionButton, tell } from "./actions.js";
/** @import { Overview, OwnAlarm } from "../core/types.js" */

const ASK_EVERY_MS = 2000;

const row = find("#own-alarms");
/** @type {ReturnType<typeof actionButton>[]} */
let buttons = [];
let shown = "";
let acknowledgements = 0;

/** @param {string} name */
async function acknowledge(name) {
  await request(`coordinator/alarms/${encodeURIComponent(name)}`, "POST", { action: "acknowledge" });
  acknowledgements++;
  tell(`The call-outs about ${name} are stopped.`);
}

/** Rebuilds the row only on a change, so that a button keeps the focus. @param {OwnAlarm[]} alarms */
function draw(alarms) {
  const state = JSON.stringify(alarms.map((alarm) => [alarm.name, alarm.acknowledgedBy]));
  if (state === shown) return;
  shown = state;
  buttons = alarms
    .filter((alarm) => alarm.acknowledgedBy === null)
    .map(({ name }) => actionButton(`Acknowledge ${name}`, () => acknowledge(name)));
  const answered = alarms
    .filter((alarm) => alarm.acknowledgedBy !== null)
    .map((alarm) => el("span", { class: "quiet" }, `${alarm.acknowledgedBy} has acknowledged ${alarm.name}.`));
  row.replaceChildren(...buttons.map((button) => button.node), ...answered);
  row.hidden = alarms.length === 0;
  for (const button of buttons) button.update();
}

const list = follow(() => request("coordinator/alarms"), draw, find("#own-alarms-failure"));

/** @param {Overview} overview */
export function updateOwnAlarms({ troubles }) {
  if (troubles.length === 0) {
    draw([]);
    find("#own-alarms-failure").textContent = "";
  } else if (!feed.trouble) {
    list.refresh(ASK_EVERY_MS, String(acknowledgements));
  }
  for (const button of buttons) button.update();
}
