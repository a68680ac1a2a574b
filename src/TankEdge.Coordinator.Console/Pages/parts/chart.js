// @ts-check
// A chart over time, drawn at the size of its place. The pointer or the arrow keys read values off it.

import { el, show, svg } from "../core/dom.js";
import { clock, DAY_MS, HOUR_MS, MINUTE_MS, moment, quantity, zone } from "../core/format.js";

/**
 * @typedef {[timeMs: number, value: number | null, low?: number | null]} Point
 * @typedef {object} Series
 * @property {string} label
 * @property {"actual" | "predicted" | "wanted" | "bars" | "range"} look
 * @property {Point[]} points In order of time.
 * @property {number} stepMs Points much further apart than this have a gap between them.
 * @typedef {{fromMs: number, toMs: number, series: Series[], nowMs?: number, limit?: {label: string, value: number},
 *   top?: number, unit?: string}} Plot
 */

const [LEFT, RIGHT, TOP, BOTTOM] = [44, 10, 18, 22];
const TICK_WIDTH = 76;
const TICKS_MS = [
  ...[10, 30].map((minutes) => minutes * MINUTE_MS),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR_MS),
  ...[1, 2, 4, 7, 14, 31, 62, 93, 186].map((days) => days * DAY_MS),
];
const dates = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short" });
const months = new Intl.DateTimeFormat("en-GB", { month: "short", year: "numeric" });

/** Round local times. @param {Plot} plot @param {number} most @returns {[number, string][]} */
function timeTicks({ fromMs, toMs }, most) {
  const stepMs = TICKS_MS.find((step) => (toMs - fromMs) / step <= most) ?? 372 * DAY_MS;
  const days = stepMs / DAY_MS;
  const at = new Date(fromMs);
  at.setHours(0, 0, 0, 0);
  if (days >= 31) at.setMonth(0, 1);
  /** @type {[number, string][]} */
  const ticks = [];
  while (at.getTime() <= toMs) {
    const time = clock(at.getTime());
    const label = days >= 31 ? months.format(at) : days >= 1 || time === "00:00" ? dates.format(at) : time;
    if (at.getTime() >= fromMs) ticks.push([at.getTime(), label]);
    if (days >= 31) at.setMonth(at.getMonth() + days / 31);
    else at.setMinutes(at.getMinutes() + stepMs / MINUTE_MS);
  }
  return ticks;
}

/** From zero to a round value that is at least `highest`. @param {number} highest @param {number} most */
function valueTicks(highest, most) {
  const power = 10 ** Math.floor(Math.log10(highest / most));
  const step = power * ([1, 2, 2.5, 5].find((factor) => factor * power * most >= highest) ?? 10);
  return Array.from({ length: Math.ceil(highest / step - 1e-9) + 1 }, (_, index) => +(index * step).toPrecision(6));
}

/** The unbroken stretches of a series. @param {Series} series */
function stretches({ points, stepMs }) {
  /** @type {Point[][]} */
  const found = [];
  points.forEach((point, index) => {
    if (point[1] === null) return;
    const before = points[index - 1];
    if (!before || before[1] === null || point[0] - before[0] > stepMs * 1.9) found.push([]);
    found[found.length - 1].push(point);
  });
  return found;
}

/** @param {Series} series @param {(ms: number) => number} x @param {(value: number) => number} y */
function pathOf(series, x, y) {
  const at = (/** @type {Point} */ point, side = 1) => `${x(point[0]).toFixed(1)} ${y(point[side] ?? 0).toFixed(1)}`;
  if (series.look === "bars") {
    const width = Math.max(x(series.stepMs) - x(0), 1.5).toFixed(1);
    return series.points.map((point) => (point[1] ? `M${at(point)}h${width}V${y(0)}h-${width}z` : "")).join("");
  }
  return stretches(series)
    .map((points) => {
      const dot = points.length === 1 ? "m-1 -1h2v2h-2z" : "";
      const line = `M${points.map((point) => at(point)).join("L")}${dot}`;
      if (series.look !== "range") return line;
      return `${line}L${points
        .reverse()
        .map((point) => at(point, 2))
        .join("L")}z`;
    })
    .join("");
}

export class Chart {
  /** @type {Plot | null} */
  #plot = null;
  /** @type {number | null} */
  #cursorMs = null;
  #width = 0;
  #title = el("strong");
  #legend = el("span", { class: "legend" });
  #reading = el("p", { class: "reading" });
  #cursor = svg("path", { class: "cursor" });
  #drawing;
  #options;

  /** @param {{title: string, unit: string, height: number, decimals?: number, empty?: string}} options */
  constructor(options) {
    this.#options = options;
    const label = `${options.title}. The left and right arrow keys read values.`;
    this.#drawing = svg("svg", { height: options.height, role: "img", tabindex: 0, "aria-label": label });
    const caption = el("figcaption", {}, this.#title, this.#legend);
    this.node = el("figure", { class: "chart" }, caption, this.#drawing, this.#reading);
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === this.#width) return;
      this.#width = contentRect.width;
      requestAnimationFrame(() => this.#draw());
    }).observe(this.node);
    this.#drawing.addEventListener("pointermove", (event) => {
      const left = event.clientX - this.#drawing.getBoundingClientRect().left;
      this.#read((left - LEFT) / (this.#width - LEFT - RIGHT));
    });
    this.#drawing.addEventListener("keydown", (event) => this.#step(event));
    this.#drawing.addEventListener("focus", () => (this.#reading.ariaLive = "polite"));
    for (const type of ["pointerleave", "blur"]) {
      this.#drawing.addEventListener(type, () => {
        this.#reading.ariaLive = null;
        this.#read(null);
      });
    }
  }

  /** @param {Plot} plot */
  show(plot) {
    const series = plot.series
      .map((one) => ({ ...one, points: one.points.filter(([ms]) => ms >= plot.fromMs && ms <= plot.toMs) }))
      .filter((one) => one.points.some(([, value]) => value !== null && (value > 0 || one.look !== "bars")));
    this.#plot = { ...plot, series };
    show(this.#title, `${this.#options.title} (${plot.unit ?? this.#options.unit})`);
    const keys = [...series, ...(plot.limit ? [{ label: plot.limit.label, look: "limit" }] : [])];
    const hasChoice = plot.series.length > 1 || plot.limit;
    this.#legend.replaceChildren(
      ...(hasChoice ? keys : []).map((one) => el("span", { class: `key-${one.look}` }, one.label)),
    );
    this.#draw();
  }

  /** @param {number} ms */
  #x = (ms) => {
    const { fromMs, toMs } = this.#plot ?? { fromMs: 0, toMs: 1 };
    return LEFT + ((ms - fromMs) / (toMs - fromMs)) * (this.#width - LEFT - RIGHT);
  };

  #draw() {
    const [plot, x, width, { height }] = [this.#plot, this.#x, this.#width, this.#options];
    if (!plot || width === 0) return;
    const values = plot.series.flatMap((one) => one.points.map((point) => point[1] ?? 0));
    const highest = Math.max(plot.top ?? 0, (plot.limit?.value ?? 0) * 1.12, ...values) || 1;
    const ticks = valueTicks(highest, height > 200 ? 7 : height > 120 ? 4 : 2);
    const [floor, right] = [height - BOTTOM, width - RIGHT];
    const y = (/** @type {number} */ value) => floor - (Math.max(value, 0) / ticks[ticks.length - 1]) * (floor - TOP);
    /** @param {string} text @param {number} left @param {number} top */
    const label = (text, left, top, anchor = "middle") => svg("text", { x: left, y: top, "text-anchor": anchor }, text);
    const parts = [svg("rect", { class: "plot", x: LEFT, y: TOP, width: right - LEFT, height: floor - TOP })];
    for (const value of ticks) {
      parts.push(svg("path", { class: "grid", d: `M${LEFT} ${y(value)}H${right}` }));
      parts.push(label(String(value), LEFT - 5, y(value) + 4, "end"));
    }
    for (const [ms, text] of timeTicks(plot, (right - LEFT) / TICK_WIDTH)) {
      parts.push(svg("path", { class: "grid", d: `M${x(ms)} ${TOP}V${floor + 4}` }));
      if (x(ms) < width - text.length * 3.5) parts.push(label(text, x(ms), height - 5));
    }
    for (const one of plot.series) parts.push(svg("path", { class: one.look, d: pathOf(one, x, y) }));
    if (plot.limit) parts.push(svg("path", { class: "limit", d: `M${LEFT} ${y(plot.limit.value)}H${right}` }));
    if (plot.nowMs !== undefined) {
      parts.push(svg("path", { class: "now", d: `M${x(plot.nowMs)} ${TOP - 3}V${floor}` }));
      parts.push(label("now", Math.min(x(plot.nowMs), width - 14), TOP - 6));
    }
    if (plot.series.length === 0) {
      parts.push(label(this.#options.empty ?? "Nothing recorded in this period", (LEFT + right) / 2, height / 2));
    }
    this.#drawing.replaceChildren(...parts, this.#cursor);
    this.#showReading();
  }

  /** @param {KeyboardEvent} event */
  #step(event) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || !this.#plot || event.altKey) return;
    event.preventDefault();
    const { fromMs, toMs, nowMs } = this.#plot;
    this.#read(((this.#cursorMs ?? nowMs ?? toMs) - fromMs) / (toMs - fromMs) + step / 100);
  }

  /** @param {number | null} share Of the period. */
  #read(share) {
    if (!this.#plot) return;
    const { fromMs, toMs } = this.#plot;
    this.#cursorMs = share === null ? null : fromMs + Math.min(Math.max(share, 0), 1) * (toMs - fromMs);
    this.#showReading();
  }

  #showReading() {
    const [plot, atMs, { unit, decimals, height }] = [this.#plot, this.#cursorMs, this.#options];
    if (!plot) return;
    this.#cursor.setAttribute("d", atMs === null ? "" : `M${this.#x(atMs)} ${TOP}V${height - BOTTOM}`);
    if (atMs === null) {
      const zones = [...new Set([zone(plot.fromMs), zone(plot.toMs)])];
      return show(this.#reading, `Times in ${zones.join(" and ")}`);
    }
    const values = plot.series.flatMap(({ label, points, stepMs }) => {
      const away = (/** @type {Point} */ point) => Math.abs(point[0] - atMs);
      const nearest = points.reduce((best, point) => (away(point) < away(best) ? point : best));
      return away(nearest) <= stepMs ? [`${label} ${quantity(nearest[1], plot.unit ?? unit, decimals)}`] : [];
    });
    show(this.#reading, `${moment(atMs)}: ${values.join(", ") || "no value"}`);
  }
}
