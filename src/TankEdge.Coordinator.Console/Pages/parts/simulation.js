// @ts-check
// Disturbs a simulated network, and shows what control has saved. A real network has no such panel.

import { request } from "../core/api.js";
import { el, field, panel, select, show, showFacts } from "../core/dom.js";
import { percent, quantity, words } from "../core/format.js";
import { actionButton, hindrance } from "./actions.js";
/** @import { Part, Sandbox } from "../core/types.js" */

const DISTURBANCES = [
  { name: "cut-link", start: "Cut link", end: "Restore link", hitsTank: true },
  { name: "freeze-sensor", start: "Freeze sensor", end: "Thaw sensor", hitsTank: true },
  { name: "jam-valve", start: "Jam valve", end: "Free valve", hitsTank: true },
  { name: "saturate-sensor", start: "Saturate sensor", end: "Mend sensor", hitsTank: true },
  { name: "rag-outlet", start: "Rag outlet", end: "Clear outlet", hitsTank: true },
  { name: "halt-plc", start: "Halt PLC", end: "Restart PLC", hitsTank: true },
  { name: "cut-mains", start: "Cut mains", end: "Restore mains", hitsTank: true },
  { name: "stop-coordinator", start: "Stop coordinator", end: "Start coordinator", hitsTank: false },
  { name: "cloudburst", start: "Start cloudburst", end: "End cloudburst", hitsTank: false },
];

/** The rig counts whole cubic metres. @param {number} m3 */
const volume = (m3) => quantity(m3, "m³", 0);

/** @param {string[]} tankIds Those to choose from. @returns {Part} */
export function simulation(tankIds) {
  const target = select(tankIds.map((id) => [id, id]));
  const [saved, spilled] = [el("p", { class: "large live" }), el("dl", { class: "facts live" })];
  const [running, whyNot] = [el("span"), el("p", { class: "quiet" })];
  /** @type {Sandbox["active"]} */
  let active = [];
  const switches = DISTURBANCES.map((kind) => {
    const tank = () => (kind.hitsTank ? target.value : null);
    const isOn = () => active.some((one) => one.disturbance === kind.name && one.tank === tank());
    const action = actionButton(kind.start, () =>
      request("sandbox", "POST", { disturbance: kind.name, tank: tank(), on: !isOn() }),
    );
    function update() {
      action.update();
      show(action.node, isOn() ? kind.end : kind.start, isOn() ? "primary" : "");
    }
    return { node: action.node, hitsTank: kind.hitsTank, update };
  });
  const row = (/** @type {boolean} */ hitsTank) =>
    el("div", { class: "row" }, ...switches.filter((one) => one.hitsTank === hitsTank).map((one) => one.node));
  target.addEventListener("change", () => switches.forEach((one) => one.update()));
  const choice = tankIds.length > 1 ? field("Tank to disturb", target) : "";
  const node = panel("Simulation", saved, spilled, row(false), choice, row(true), el("p", {}, running), whyNot);
  return {
    node,
    update({ sandbox }) {
      node.hidden = sandbox === null;
      if (!sandbox) return;
      active = sandbox.active;
      const savedM3 = sandbox.staticOverflowM3 - sandbox.overflowM3;
      const share = sandbox.staticOverflowM3 > 0 ? ` (${percent(Math.abs(savedM3) / sandbox.staticOverflowM3)})` : "";
      show(saved, `${volume(Math.abs(savedM3))}${share} ${savedM3 < 0 ? "more overflow" : "overflow saved"}`);
      showFacts(spilled, [
        ["Spilled so far", volume(sandbox.overflowM3)],
        ["With fixed throttles", volume(sandbox.staticOverflowM3)],
      ]);
      const names = active.map(({ disturbance, tank }) => words(disturbance) + (tank ? ` at ${tank}` : ""));
      show(running, names.length > 0 ? `In effect: ${names.join(", ")}` : "");
      show(whyNot, hindrance());
      for (const one of switches) one.update();
    },
  };
}
