// @ts-check
// Whether plans reach the tanks, and in advisory mode their approval.

import { request } from "../core/api.js";
import { el, panel, show } from "../core/dom.js";
import { duration } from "../core/format.js";
import { actionButton, ask, hindrance, tell, termFields } from "./actions.js";
/** @import { Coordination, Network, Part } from "../core/types.js" */

function approve() {
  const term = termFields([0.5, 1, 2, 4, 8, 12, 24, 72, 168], 4);
  ask({
    title: "Approve coordination",
    confirm: "Approve",
    fields: term.nodes,
    question: () => `Let the tanks follow the coordinator's plans for ${duration(term.read().durationS)}?`,
    send: () => request("approval", "PUT", term.read()).then(() => tell("Coordination is approved.")),
  });
}

function withdraw() {
  ask({
    title: "Withdraw the approval",
    confirm: "Withdraw",
    question: () => "Stop sending plans? Each tank then decides alone.",
    send: () => request("approval", "DELETE").then(() => tell("The approval is withdrawn.")),
  });
}

/** @param {Coordination} coordination @param {string} strategy */
function describe({ advisory, active, approvedBy, approvedForS }, strategy) {
  if (strategy === "none") return "This network has no coordinating strategy. Each tank decides alone.";
  const sending = active ? `Plans (${strategy}) are sent to the tanks.` : "No plans are sent.";
  if (approvedBy !== null) return `Approved by ${approvedBy}, ${duration(approvedForS)} left. ${sending}`;
  return advisory ? `Advisory mode. Plans (${strategy}) are only shown, and each tank decides alone.` : sending;
}

/** @param {Network} network @returns {Part} */
export function coordination(network) {
  const [text, whyNot] = [el("p", { class: "live" }), el("p", { class: "quiet" })];
  const [approval, withdrawal] = [actionButton("Approve…", approve), actionButton("Withdraw…", withdraw)];
  const actions = el("div", {}, el("div", { class: "row" }, approval.node, withdrawal.node), whyNot);
  return {
    node: panel("Coordination", text, actions),
    update({ coordination: state }) {
      show(text, describe(state, network.strategy));
      show(whyNot, hindrance());
      actions.hidden = !state.advisory;
      approval.update();
      withdrawal.update(state.approvedBy === null ? "There is no approval to withdraw." : "");
    },
  };
}
