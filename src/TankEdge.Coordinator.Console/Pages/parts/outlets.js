// @ts-check
// A panel for each of a tank's several outlets: what it does and why, and its own manual control.
import { isOutOfReach } from "../core/condition.js";
import { el, panel, show, showFacts } from "../core/dom.js";
import { flow, percent, setPoint, UNKNOWN, words } from "../core/format.js";
import { answerOf } from "./actions.js";
import { override } from "./override.js";
/** @import { Outlet, Shape, Tank } from "../core/types.js" */

/** @param {string} id @param {Shape["outlets"][number]} [shape] Absent if only the site file lists the outlet. */
function outletPanel(id, shape) {
  const facts = el("dl", { class: "facts" });
  const reason = el("p", { class: "reason" });
  const plan = el("p");
  const manual = override(shape?.openFlowLps ?? null);
  const about = shape ? el("p", { class: "quiet" }, `${words(shape.type)}, up to ${flow(shape.openFlowLps)}`) : "";
  return {
    node: panel(`Outlet ${id}`, about, facts, reason, plan, ...(shape?.controlled === false ? [] : manual.nodes)),

    /** @param {Tank} tank @param {Outlet} outlet */
    update(tank, outlet) {
      const isStale = isOutOfReach(tank);
      /** @type {[string, string][]} */
      const values = [
        ["Mode", words(outlet.mode)],
        ["Asked for", setPoint(outlet.setPointLps, outlet.setPointOpening)],
        ["Opening", percent(outlet.opening)],
        ["Outflow", flow(outlet.outflowLps)],
      ];
      showFacts(facts, isStale ? values.map(([label]) => [label, UNKNOWN]) : values);
      show(reason, `${isStale ? "Last known reason" : "Why"}: ${outlet.reason}`);
      show(plan, outlet.plan ? describe(outlet.plan) : "");
      manual.update(tank, outlet.manual, outlet);
    },
  };
}

/** @param {NonNullable<Outlet["plan"]>} plan */
function describe(plan) {
  const answer = plan.sent ? answerOf(plan.verdict ?? "sent", plan.why).text : "It is advice until it is approved.";
  return `Its plan: ${setPoint(plan.outflowLps, plan.opening)}. ${plan.explanation} ${answer}`;
}

/** @param {Shape} shape */
export function outletPanels(shape) {
  const node = el("div", { class: "outlets", hidden: true });
  /** @type {Map<string, ReturnType<typeof outletPanel>>} */
  const panels = new Map();
  return {
    node,

    /** @param {Tank} tank @param {Outlet[]} outlets */
    update(tank, outlets) {
      const ids = outlets.map((outlet) => outlet.id);
      if (ids.join(" ") !== [...panels.keys()].join(" ")) {
        panels.clear();
        for (const id of ids) panels.set(id, outletPanel(id, shape.outlets.find((one) => one.id === id)));
        node.replaceChildren(...[...panels.values()].map((one) => one.node));
      }

      node.hidden = outlets.length === 0;
      for (const outlet of outlets) panels.get(outlet.id)?.update(tank, outlet);
    },
  };
}
