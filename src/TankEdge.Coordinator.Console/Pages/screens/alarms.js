// @ts-check

import { isOutOfReach, stalenessOf } from "../core/condition.js";
import { el, panel, show } from "../core/dom.js";
import { feed } from "../core/feed.js";
import { hindrance } from "../parts/actions.js";
import { alarmTable } from "../parts/alarm-table.js";
import { Table, tankColumn } from "../parts/table.js";
/** @import { Part, Tank } from "../core/types.js" */

/** @returns {Part} */
export function alarmsScreen() {
  const [alarms, whyNot] = [alarmTable({ namesTanks: true }), el("p", { class: "quiet" })];
  /** @type {Table<Tank>} */
  const silent = new Table({
    label: "Tanks out of reach",
    key: (tank) => tank.id,
    empty: "",
    columns: [
      tankColumn((tank) => tank.id),
      { title: "Age of the last report", kind: "prose", text: stalenessOf, tone: () => "unknown" },
    ],
  });
  const remark = el(
    "p",
    {},
    "These tanks control themselves. Their new alarms cannot be seen until they report again.",
  );
  const silentPanel = panel("Out of reach", remark, silent.node);
  return {
    node: el("div", {}, el("h1", {}, "Alarms"), el("div", { class: "panel" }, whyNot, alarms.node), silentPanel),
    update({ tanks }) {
      const unreachable = feed.trouble ? [] : tanks.filter(isOutOfReach);
      show(whyNot, hindrance());
      alarms.update(tanks);
      silent.show(unreachable);
      silentPanel.hidden = unreachable.length === 0;
    },
  };
}
