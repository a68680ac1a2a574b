// @ts-check

import { follow, request } from "../core/api.js";
import { isOutOfReach } from "../core/condition.js";
import { el, field, select, show } from "../core/dom.js";
import { feed, recordsEveryMs } from "../core/feed.js";
import { count, duration, moment, volume, words } from "../core/format.js";
import { omissions, periodFields } from "../parts/period.js";
import { keyed, Table, tankColumn } from "../parts/table.js";
/** @import { Overview, Part, Spill } from "../core/types.js" */

const NAMED_MAX = 30;

/** @param {Spill} spill */
const lengthS = (spill) => (Date.parse(spill.end) - Date.parse(spill.start)) / 1000;

/** @param {Overview} first @returns {Part} */
export function spillsScreen(first) {
  /** @type {Table<Spill & {key: string}>} */
  const table = new Table({
    label: "Spills",
    key: (spill) => spill.key,
    empty: "No spill ended in this period.",
    columns: [
      tankColumn((spill) => spill.tank),
      { title: "Start", text: (spill) => moment(spill.start), order: (spill) => Date.parse(spill.start) },
      { title: "End", text: (spill) => moment(spill.end), order: (spill) => Date.parse(spill.end) },
      { title: "Duration", kind: "figure", text: (spill) => duration(lengthS(spill)), order: lengthS },
      { title: "Volume", kind: "figure", text: (spill) => volume(spill.volumeM3), order: (spill) => spill.volumeM3 },
      { title: "Method", text: (spill) => words(spill.method) },
    ],
  });
  const period = periodFields(first.time);
  const tank = select([["", "All tanks"], ...first.tanks.map(({ id }) => /** @type {[string, string]} */ ([id, id]))]);
  const download = el("a", { class: "button", download: true }, "Download CSV");
  const controls = el("div", { class: "row" }, ...period.nodes, field("Tank", tank), download);
  const [running, total, failure] = [el("span"), el("p"), el("p", { class: "failure" })];
  const query = () => `${period.query()}${tank.value ? `&tank=${encodeURIComponent(tank.value)}` : ""}`;
  const spills = follow(
    () => request(`spills?${query()}`),
    (/** @type {{entries: Spill[], truncated: boolean, gaps: {text: string}[]}} */ listing) => {
      const { entries } = listing;
      const sumM3 = entries.reduce((sum, spill) => sum + (spill.volumeM3 ?? 0), 0);
      const least = entries.some((spill) => spill.volumeM3 === null) ? "at least " : "";
      const sum = entries.length > 0 ? `${count(entries.length, "spill")}, ${least}${volume(sumM3)} in all.` : "";
      show(total, `${listing.truncated ? "" : sum} ${omissions(listing)}`.trim());
      table.show(keyed(entries));
    },
    failure,
  );

  function refresh() {
    download.href = `api/spills.csv?${query()}`;
    if (!feed.trouble) spills.refresh(recordsEveryMs(), query());
  }

  controls.addEventListener("change", refresh);
  const content = el(
    "div",
    { class: "panel" },
    controls,
    failure,
    el("p", { class: "live" }, running),
    total,
    table.node,
  );
  return {
    node: el("div", {}, el("h1", {}, "Spill log"), content),
    update({ tanks }) {
      const ids = tanks.filter((one) => one.spilling && !isOutOfReach(one)).map((one) => one.id);
      const which = ids.length > NAMED_MAX ? count(ids.length, "tank") : ids.join(", ");
      show(running, which && `Spilling now, and listed once it ends: ${which}`, which && "high");
      refresh();
    },
  };
}
