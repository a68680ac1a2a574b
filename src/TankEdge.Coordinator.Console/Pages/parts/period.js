// @ts-check
// The days that a log is shown for.

import { el, field } from "../core/dom.js";
import { day, DAY_MS } from "../core/format.js";

const USUAL_DAYS = 31;
const GAPS_NAMED_MAX = 3;

/** @param {string} now */
export function periodFields(now) {
  const limits = { type: "date", min: "1970-01-02", max: "2999-12-31" };
  const first = el("input", { ...limits, value: day(Date.parse(now) - USUAL_DAYS * DAY_MS), required: true });
  const last = el("input", limits);
  return {
    nodes: [field("First day", first), field("Last day (empty: until now)", last)],
    /** Whole local days. A date that is still being typed is left out. */
    query() {
      const query = new URLSearchParams();
      if (first.validity.valid) query.set("from", new Date(`${first.value}T00:00`).toISOString());
      if (last.value && last.validity.valid) {
        const end = new Date(`${last.value}T00:00`);
        end.setDate(end.getDate() + 1);
        query.set("to", end.toISOString());
      }
      return query;
    },
  };
}

/**
 * What a list leaves out, in sentences.
 * @param {{entries: unknown[], truncated: boolean, gaps: {text: string}[]}} listing
 */
export function omissions({ entries, truncated, gaps }) {
  const cut = truncated ? [`Only the newest ${entries.length} are listed. Choose a shorter period for the rest.`] : [];
  const more = gaps.length > GAPS_NAMED_MAX ? [`The history has ${gaps.length} gaps in this period.`] : [];
  return [...cut, ...more, ...gaps.slice(0, GAPS_NAMED_MAX).map((gap) => gap.text)].join(" ");
}
