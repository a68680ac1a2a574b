// @ts-check
// Sets a tank to manual for a stated time, hands it back, and shows what its edge answered.

import { request, tankRoute } from "../core/api.js";
import { isOutOfReach } from "../core/condition.js";
import { el, field, panel, select, show } from "../core/dom.js";
import { duration, flow, moment, percent } from "../core/format.js";
import { actionButton, answerOf, ask, followOrder, hindrance, termFields } from "./actions.js";
/** @import { Order, Shape, Tank } from "../core/types.js" */

/** @param {() => Tank} present @param {Shape} shape */
function setManual(present, shape) {
  const { id, opening, outflowLps } = present();
  const kind = select([
    ["opening", "Opening"],
    ["outflow", "Outflow"],
  ]);
  const value = el("input", { type: "number", min: 0, step: "any", required: true, inputmode: "decimal" });
  const valueField = field("", value);
  const term = termFields([0.25, 0.5, 1, 2, 4, 8, 12, 24], 1);
  const isOpening = () => kind.value === "opening";

  // It starts from what the tank does now, so that taking over changes nothing by itself.
  function offer() {
    const now = isOpening() ? opening && Math.round(opening * 100) : outflowLps && +outflowLps.toFixed(1);
    const label = isOpening() ? "Opening (0 to 100 %)" : `Outflow (L/s; fully open ${flow(shape.openFlowLps)})`;
    show(valueField.children[0], label);
    [value.max, value.value] = [isOpening() ? "100" : "1000000", String(now ?? "")];
  }

  kind.addEventListener("change", offer);
  offer();
  ask({
    title: `Set ${id} to manual`,
    confirm: "Confirm",
    fields: [field("What to set", kind), valueField, ...term.nodes],
    question: () =>
      `Hold ${id} at an ${kind.value} of ${value.valueAsNumber}\u00a0${isOpening() ? "%" : "L/s"} ` +
      `for ${duration(term.read().durationS)}? It is now ${percent(present().filling)} full, ` +
      `${percent(present().opening)} open, and sends ${flow(present().outflowLps)}. ` +
      "Its interlocks still apply, and afterwards it returns to automatic control.",
    async send() {
      const setPoint = isOpening() ? { opening: value.valueAsNumber / 100 } : { outflowLps: value.valueAsNumber };
      followOrder(await request(`${tankRoute(id)}/manual`, "PUT", { ...setPoint, ...term.read() }));
    },
  });
}

/** @param {string} id */
function handBack(id) {
  ask({
    title: `Return ${id} to automatic`,
    confirm: "Confirm",
    question: () => `End manual control of ${id} now?`,
    async send() {
      followOrder(await request(`${tankRoute(id)}/manual`, "DELETE"));
    },
  });
}

/** @param {Shape} shape */
export function override(shape) {
  /** @type {Tank} */
  let tank;
  const manual = actionButton("Set to manual…", () => setManual(() => tank, shape));
  const automatic = actionButton("Back to automatic…", () => handBack(tank.id));
  const [whyNot, command, answer] = [el("p", { class: "quiet" }), el("p"), el("span")];
  const buttons = el("div", { class: "row" }, manual.node, automatic.node);
  return {
    node: panel("Manual control", buttons, whyNot, command, el("p", { class: "live" }, answer)),
    /** @param {Tank} state @param {Order | null} order */
    update(state, order) {
      tank = state;
      const unreachable = isOutOfReach(tank) ? `${tank.id} is out of reach, and controls itself meanwhile.` : "";
      manual.update(unreachable);
      automatic.update(unreachable || (tank.mode === "manual" ? "" : `${tank.id} is not in manual.`));
      show(whyNot, hindrance() || unreachable);
      show(command, order ? `${order.user}, ${moment(order.time)}: ${order.description}` : "");
      const { text, tone } = order ? answerOf(order.state, order.why) : { text: "", tone: "" };
      show(answer, text, tone);
    },
  };
}
