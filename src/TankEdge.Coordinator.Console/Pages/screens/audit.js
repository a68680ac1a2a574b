// @ts-check

import { follow, request } from "../core/api.js";
import { el, field, show } from "../core/dom.js";
import { feed, recordsEveryMs } from "../core/feed.js";
import { instant, words } from "../core/format.js";
import { omissions, periodFields } from "../parts/period.js";
import { keyed, Table } from "../parts/table.js";
/** @import { AuditEntry, Overview, Part } from "../core/types.js" */

/** @param {Overview} first @returns {Part} */
export function auditScreen(first) {
  /** @type {Table<AuditEntry & {key: string}>} */
  const table = new Table({
    label: "Audit trail",
    key: (entry) => entry.key,
    empty: "No entry matches.",
    columns: [
      { title: "Time", kind: "bare", text: (entry) => instant(entry.time), order: (entry) => Date.parse(entry.time) },
      { title: "User", kind: "bare", text: (entry) => entry.user, order: (entry) => entry.user },
      { title: "Action", kind: "bare", text: (entry) => words(entry.action), order: (entry) => entry.action },
      { title: "Details", kind: "prose", text: (entry) => entry.text },
    ],
  });
  const period = periodFields(first.time);
  const search = el("input", { type: "search", autocomplete: "off" });
  const controls = el("div", { class: "row" }, ...period.nodes, field("Containing", search));
  const [omitted, failure] = [el("p"), el("p", { class: "failure" })];
  /** @type {(AuditEntry & {key: string})[]} */
  let entries = [];

  function draw() {
    const part = search.value.trim().toLowerCase();
    table.show(entries.filter((one) => `${one.user} ${words(one.action)} ${one.text}`.toLowerCase().includes(part)));
  }

  const trail = follow(
    () => request(`audit?${period.query()}`),
    (listing) => {
      entries = keyed(listing.entries);
      show(omitted, omissions(listing));
      draw();
    },
    failure,
  );

  function refresh() {
    if (!feed.trouble) trail.refresh(recordsEveryMs(), String(period.query()));
  }

  search.addEventListener("input", draw);
  controls.addEventListener("change", refresh);
  return {
    node: el(
      "div",
      {},
      el("h1", {}, "Audit trail"),
      el("div", { class: "panel" }, controls, failure, omitted, table.node),
    ),
    update: refresh,
  };
}
