// @ts-check
// A table that sorts, shows a page at a time, and changes its rows in place.

import { button, el, show, tankAddress } from "../core/dom.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => string} [text]
 * @property {(row: Row) => string} [tone]
 * @property {(row: Row) => string | number | null} [order] Makes it sortable. Unknown values come last.
 * @property {(cell: HTMLElement, row: Row) => (row: Row) => void} [build] Fills a cell, and returns what updates it.
 * @property {"figure" | "prose" | "bare"} [kind] On a phone, only figures and plain columns keep their titles.
 */

const PAGE_ROWS = 50;
const names = new Intl.Collator("en", { numeric: true });

/** @template Row @param {(row: Row) => string} idOf @returns {Column<Row>} */
export const tankColumn = (idOf) => ({
  title: "Tank",
  kind: "bare",
  order: idOf,
  build(cell, row) {
    cell.append(el("a", { href: tankAddress(idOf(row)) }, idOf(row)));
    return () => {};
  },
});

/** @template Row */
export class Table {
  /** The rows of the present page. @type {Row[]} */
  shown = [];
  /** @type {Row[]} */
  #rows = [];
  /** @type {Map<string, {node: HTMLElement, update: (row: Row) => void}>} */
  #lines = new Map();
  /** @type {Map<string, number>} */
  #places = new Map();
  /** @type {Column<Row> | null} */
  #sortedBy = null;
  #direction = 1;
  #page = 0;
  #body = el("tbody");
  #empty = el("p", { class: "quiet" }, "Loading…");
  #range = el("span");
  #previous = button("Previous", () => this.#turn(-1));
  #next = button("Next", () => this.#turn(1));
  #pager = el("div", { class: "row pager", hidden: true }, this.#previous, this.#next, this.#range);
  #options;
  #headings;
  #table;

  /**
   * @param {{label: string, columns: Column<Row>[], key: (row: Row) => string, empty: string,
   *   isStale?: (row: Row) => boolean}} options
   */
  constructor(options) {
    this.#options = options;
    this.#headings = options.columns.map((column) =>
      el(
        "th",
        { scope: "col", class: `${column.kind ?? ""} ${column.order ? "" : "unsorted"}` },
        column.order ? button(column.title, () => this.#sortBy(column)) : column.title,
      ),
    );
    const head = el("thead", {}, el("tr", {}, ...this.#headings));
    this.#table = el("table", { "aria-label": options.label, hidden: true }, head, this.#body);
    this.node = el("div", { class: "table", tabindex: -1 }, this.#table, this.#empty, this.#pager);
  }

  /** @param {Row[]} rows */
  show(rows) {
    this.#rows = rows;

    // A row must not slip away from under a pointer that is about to press it.
    this.#draw(matchMedia("(hover: hover)").matches && this.#body.querySelector("a:hover, button:hover") !== null);
  }

  /** @param {number} step */
  #turn(step) {
    this.#page = Math.max(this.#page + step, 0);
    this.#draw(false);
  }

  /** @param {Column<Row>} column */
  #sortBy(column) {
    this.#direction = this.#sortedBy === column ? -this.#direction : 1;
    [this.#sortedBy, this.#page] = [column, 0];
    this.#headings.forEach((heading, index) => {
      const order = this.#direction > 0 ? "ascending" : "descending";
      heading.ariaSort = this.#options.columns[index] === column ? order : null;
    });
    this.#draw(false);
  }

  /** @param {boolean} isHeld */
  #sorted(isHeld) {
    const valueOf = isHeld
      ? (/** @type {Row} */ row) => this.#places.get(this.#options.key(row)) ?? null
      : this.#sortedBy?.order;
    if (!valueOf) return this.#rows;
    const direction = isHeld ? 1 : this.#direction;
    return this.#rows
      .map((row) => ({ row, value: valueOf(row) }))
      .sort(({ value: one }, { value: other }) =>
        one === null || other === null
          ? Number(one === null) - Number(other === null)
          : direction * (typeof one === "string" ? names.compare(one, String(other)) : one - Number(other)),
      )
      .map(({ row }) => row);
  }

  /** @param {boolean} isHeld */
  #draw(isHeld) {
    const rows = this.#sorted(isHeld);
    const keys = rows.map(this.#options.key);
    this.#places = new Map(keys.map((key, place) => [key, place]));
    const lastPage = Math.max(Math.ceil(rows.length / PAGE_ROWS) - 1, 0);
    this.#page = Math.min(this.#page, lastPage);
    const [first, end] = [this.#page * PAGE_ROWS, Math.min((this.#page + 1) * PAGE_ROWS, rows.length)];
    this.shown = rows.slice(first, end);
    const shown = new Set(keys.slice(first, end));

    // The row with the keyboard's focus stays for as long as it exists, even when it is sorted off the page.
    const [focusedKey, focused] = [...this.#lines].find(([, line]) => line.node.contains(document.activeElement)) ?? [];
    if (focusedKey !== undefined && this.#places.has(focusedKey)) shown.add(focusedKey);
    for (const [key, line] of this.#lines) {
      if (shown.has(key)) continue;
      if (line === focused) this.node.focus({ preventScroll: true });
      line.node.remove();
      this.#lines.delete(key);
    }

    let cursor = this.#body.firstElementChild;
    for (const key of shown) {
      const row = rows[this.#places.get(key) ?? 0];
      const line = this.#lines.get(key) ?? this.#line(row);
      this.#lines.set(key, line);
      line.update(row);

      // Moving an element takes its focus, so the others move around that one.
      if (line === focused || line.node === cursor) cursor = line.node.nextElementSibling;
      else this.#body.insertBefore(line.node, cursor);
    }

    [this.#table.hidden, this.#pager.hidden] = [rows.length === 0, lastPage === 0];
    show(this.#empty, rows.length === 0 ? this.#options.empty : "");
    show(this.#range, `${first + 1} to ${end} of ${rows.length}`);
    this.#previous.ariaDisabled = String(this.#page === 0);
    this.#next.ariaDisabled = String(this.#page === lastPage);
  }

  /** @param {Row} first */
  #line(first) {
    const node = el("tr");
    const updates = this.#options.columns.map((column) => {
      const cell = node.appendChild(el("td", { class: column.kind ?? "", "data-title": column.title }));
      if (column.build) return column.build(cell, first);
      const text = cell.appendChild(el("span"));
      return (/** @type {Row} */ row) => show(text, column.text?.(row) ?? "", column.tone?.(row) ?? "");
    });
    const update = (/** @type {Row} */ row) => {
      node.classList.toggle("stale", this.#options.isStale?.(row) ?? false);
      for (const updateCell of updates) updateCell(row);
    };
    return { node, update };
  }
}

/** Keys for records that have none. Equal records are numbered.
 * @template {object} Entry @param {Entry[]} entries @returns {(Entry & {key: string})[]} */
export function keyed(entries) {
  const seen = new Map();
  return entries.map((entry) => {
    const text = JSON.stringify(entry);
    seen.set(text, (seen.get(text) ?? 0) + 1);
    return { ...entry, key: text + seen.get(text) };
  });
}
