// @ts-check
// Sets a tank or one of its outlets to manual for a stated time, hands it back, and shows what its edge answered.
import { request, tankRoute } from "../core/api.js";
import { isOutOfReach } from "../core/condition.js";
import { el, field, select, show } from "../core/dom.js";
import { duration, flow, moment, percent } from "../core/format.js";
import { actionButton, answerOf, ask, followOrder, hindrance, termFields } from "./actions.js";
/** @import { Figure, Order, Outlet, Tank } from "../core/types.js" */

/**
 * What is overruled, as it is now.
 * @typedef {{name: string, route: string, tank: Tank, driven: Tank | Outlet, openFlowLps: Figure}} Target
 */

/** @param {() => Target} present */
function setManual(present) {
  const { name, route, driven, openFlowLps } = present();
  const { opening, outflowLps } = driven;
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
    const label = isOpening() ? "Opening (0 to 100 %)" : `Outflow (L/s; fully open ${flow(openFlowLps)})`;
    show(valueField.children[0], label);
    value.max = isOpening() ? "100" : "1000000";
    value.value = String(now ?? "");
  }

  kind.addEventListener("change", offer);
  offer();
  ask({
    title: `Set ${name} to manual`,
    confirm: "Confirm",
    fields: [field("What to set", kind), valueField, ...term.nodes],
    question: () =>
      `Hold ${name} at an ${kind.value} of ${value.valueAsNumber}\u00a0${isOpening() ? "%" : "L/s"} ` +
      `for ${duration(term.read().durationS)}? The tank is now ${percent(present().tank.filling)} full. ` +
      `${name} is ${percent(present().driven.opening)} open, and sends ${flow(present().driven.outflowLps)}. ` +
      "Its interlocks still apply, and afterwards it returns to automatic control.",
    async send() {
      const setPoint = isOpening() ? { opening: value.valueAsNumber / 100 } : { outflowLps: value.valueAsNumber };
      followOrder(await request(route, "PUT", { ...setPoint, ...term.read() }));
    },
  });
}

/** @param {Target} target */
function handBack({ name, route }) {
  ask({
    title: `Return ${name} to automatic`,
    confirm: "Confirm",
    question: () => `End manual control of ${name} now?`,
    async send() {
      followOrder(await request(route, "DELETE"));
    },
  });
}

/** @param {Figure} openFlowLps */
export function override(openFlowLps) {
  /** @type {Target} */
  let target;
  const manual = actionButton("Set to manual…", () => setManual(() => target));
  const automatic = actionButton("Back to automatic…", () => handBack(target));
  const whyNot = el("p", { class: "quiet" });
  const command = el("p");
  const answer = el("span");
  const buttons = el("div", { class: "row" }, manual.node, automatic.node);
  return {
    nodes: [buttons, whyNot, command, el("p", { class: "live" }, answer)],

    /** @param {Tank} tank @param {Order | null} order @param {Outlet} [outlet] Without one, the whole tank. */
    update(tank, order, outlet) {
      const name = outlet ? `${tank.id} ${outlet.id}` : tank.id;
      const route = `${tankRoute(tank.id)}${outlet ? `/outlets/${encodeURIComponent(outlet.id)}` : ""}/manual`;
      target = { name, route, tank, driven: outlet ?? tank, openFlowLps };
      const unreachable = isOutOfReach(tank) ? `${tank.id} is out of reach, and controls itself meanwhile.` : "";
      manual.update(unreachable);
      automatic.update(unreachable || (target.driven.mode === "manual" ? "" : `${name} is not in manual.`));
      show(whyNot, hindrance() || unreachable);
      show(command, order ? `${order.user}, ${moment(order.time)}: ${order.description}` : "");
      const { text, tone } = order ? answerOf(order.state, order.why) : { text: "", tone: "" };
      show(answer, text, tone);
    },
  };
}
