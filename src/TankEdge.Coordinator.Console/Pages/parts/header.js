// @ts-check
// What every page shows: the time, the user, the state of the connection, and the alarm summary.

import { messageOf, request, session } from "../core/api.js";
import { isActive, isOutOfReach, isUnacknowledged, PRIORITIES } from "../core/condition.js";
import { el, find, show } from "../core/dom.js";
import { feed } from "../core/feed.js";
import { count, instant } from "../core/format.js";
import { tell } from "./actions.js";
/** @import { Overview } from "../core/types.js" */

const summary = find("#summary").appendChild(el("a", { href: "#/alarms" }));

find("#log-out").addEventListener("click", () =>
  request("session", "DELETE").then(
    () => location.reload(),
    (error) => tell(`You are not logged out. ${messageOf(error)}`, "high"),
  ),
);

/** @param {Overview} overview @returns {[text: string, tone: string][]} */
function summarise({ tanks, coordination }) {
  const alarms = tanks.flatMap((tank) => tank.alarms);
  const active = alarms.filter(isActive);
  /** @param {number} number @param {string} what @returns {[string, string][]} */
  const some = (number, what, tone = "") => (number > 0 ? [[`${number} ${what}`, tone]] : []);
  const isWaiting = coordination.advisory && !coordination.active;
  return [
    [active.length > 0 ? count(active.length, "active alarm") : "No active alarm", ""],
    ...PRIORITIES.flatMap((priority) =>
      some(active.filter((alarm) => alarm.priority === priority).length, priority, priority),
    ),
    ...some(alarms.filter(isUnacknowledged).length, "to acknowledge", "urgent"),
    ...some(alarms.filter((alarm) => alarm.state === "shelved").length, "shelved"),
    ...some(tanks.filter(isOutOfReach).length, feed.trouble ? "stale" : "out of reach", "unknown"),
    ...some(tanks.filter((tank) => tank.mode === "manual").length, "in manual", "manual"),
    [isWaiting ? "Advisory: plans are not sent" : "", ""],
  ];
}

/** @param {Overview | null} overview */
export function updateHeader(overview) {
  document.body.classList.toggle("lost", feed.trouble !== "");
  show(find("#connection"), feed.trouble);
  show(find("#user"), session.user === null ? "" : `${session.user} (${session.role})`);
  find("#log-out").hidden = !session.hasUsers || session.user === null;
  summary.hidden = overview === null;
  if (!overview) return;
  show(find("#clock"), `${overview.sandbox ? "Simulated " : ""}${instant(overview.time)}`);
  const troubles = overview.troubles.map((trouble) => trouble.replace(/^[a-z-]+: /, "")).join(" ");
  show(find("#troubles"), troubles, troubles && "high");
  const items = summarise(overview);
  while (summary.children.length > items.length) summary.lastElementChild?.remove();
  items.forEach(([text, tone], index) => show(summary.children[index] ?? summary.appendChild(el("span")), text, tone));
}
