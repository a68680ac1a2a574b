// @ts-check
// Figures with their units, and times in the browser's zone with its name.

/** @import { Figure } from "./types.js" */

export const UNKNOWN = "–";
export const [MINUTE_MS, HOUR_MS, DAY_MS] = [60_000, 3_600_000, 86_400_000];

const zones = new Intl.DateTimeFormat("en-GB", { timeZoneName: "short" });

/** Thousands are set apart by a space, since a comma is a decimal mark to many.
 * @param {Figure} value @param {string} unit @param {number} [decimals] */
export function quantity(value, unit, decimals) {
  if (value === null) return UNKNOWN;
  const digits = value.toFixed(decimals ?? (Math.abs(value) < 99.95 ? 1 : 0)).replace(/^-(?=[0.]*$)/, "");
  return `${digits.replace(/\B(?=(\d{3})+$)/g, "\u202f")}\u00a0${unit}`;
}

/** @param {Figure} share */
export const percent = (share) => quantity(share === null ? null : share * 100, "%", 0);
/** @param {Figure} lps */
export const flow = (lps) => quantity(lps, "L/s");
/** An outflow or an opening, whichever is asked for. @param {Figure} lps @param {Figure} opening */
export const setPoint = (lps, opening) => (opening === null ? flow(lps) : `${percent(opening)} open`);

/** @param {Figure} m */
export const level = (m) => quantity(m, "m", 2);
/** @param {Figure} m3 */
export const volume = (m3) => quantity(m3, "m³", m3 !== null && m3 > 0 && m3 < 10 ? 1 : 0);

/** @param {Figure} seconds */
export function duration(seconds) {
  if (seconds === null) return UNKNOWN;
  if (seconds < 59.5) return quantity(seconds, "s", 0);
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return quantity(minutes, "min", 0);
  if (minutes >= 48 * 60) return quantity(minutes / 1440, "days", 0);
  return quantity(Math.floor(minutes / 60), "h", 0) + (minutes % 60 ? ` ${quantity(minutes % 60, "min", 0)}` : "");
}

/** Short enough for a box of the drawing. @param {number} seconds */
export const briefDuration = (seconds) =>
  seconds >= 3570 && seconds < 48 * 3600 ? quantity(seconds / 3600, "h") : duration(seconds);

/** @param {string | number} time */
function localIso(time) {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * MINUTE_MS).toISOString();
}

/** @param {string | number} time */
export const day = (time) => localIso(time).slice(0, 10);
/** @param {string | number} time */
export const clock = (time) => localIso(time).slice(11, 16);
/** @param {string | number} time */
export const zone = (time) =>
  zones.formatToParts(new Date(time)).find((part) => part.type === "timeZoneName")?.value ?? "";
/** @param {string | number} time */
export const moment = (time) => `${day(time)} ${clock(time)}\u00a0${zone(time)}`;
/** @param {string | number} time */
export const instant = (time) => `${day(time)} ${localIso(time).slice(11, 19)}\u00a0${zone(time)}`;

/** Turns one of the API's keys, such as "valve-stuck" or "overflowCod", into words. @param {string | null} key */
export function words(key) {
  if (!key) return UNKNOWN;
  const spaced = key
    .replace(/([a-z])([A-Z\d])/g, "$1 $2")
    .replaceAll("-", " ")
    .toLowerCase();
  return (spaced[0].toUpperCase() + spaced.slice(1)).replace(/\b(cod|tkn)\b/gi, (name) => name.toUpperCase());
}

/** @param {number} number @param {string} noun */
export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
