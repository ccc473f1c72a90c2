import { GB, KB, MB, TB } from "../core/units.ts";

/** Rounds to significant digits, but never rounds away a digit before the decimal point. */
export function significant(value: number, digits: number): number {
  if (!Number.isFinite(value)) return NaN;
  const rounded = Math.abs(value) >= 10 ** digits ? Math.round(value) : +value.toPrecision(digits);
  return rounded + 0; // Turns −0 into 0.
}

/** Puts commas between the thousands of a number's text, whatever the locale. */
export function groupThousands(text: string): string {
  return text.replace(/^-?\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/**
 * A number for a sentence.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * assert.deepEqual([0.123456, 2866.7].map((x) => formatNumber(x)), ["0.123", "2,867"]);
 * ```
 */
export function formatNumber(value: number, digits: number = 3): string {
  return Number.isFinite(value) ? groupThousands(String(significant(value, digits))) : "n/a";
}

/** A length of time in the largest unit of which it has two. */
export function formatDuration(seconds: number): string {
  const units = { days: 86400, hours: 3600, minutes: 60 };
  const [unit, size] = Object.entries(units).find(([, size]) => seconds >= 2 * size) ?? ["s", 1];
  return `${formatNumber(seconds / size)} ${unit}`;
}

/** A unit in which this many bytes make a handy number. */
export function byteUnit(bytes: number): { name: string; size: number } {
  const [name, size] = Object.entries({ TB, GB, MB }).find(([, size]) => bytes >= size) ??
    ["KB", KB];
  return { name, size };
}

/** Whether an axis can run between these ends. */
export function isUsableRange([from, to]: number[], log = false): boolean {
  return from !== to && Number.isFinite(from + to) && (!log || Math.min(from, to) > 0);
}

/** A share for a sentence. It is 0% or 100% only if it is exactly that. */
export function percentText(share: number): string {
  const percent = 100 * Math.abs(share);
  if (percent > 0 && percent < 0.05) return "under 0.1%";
  if (percent < 100 && percent >= 99.95) return "over 99.9%";
  return `${
    formatNumber(Number(percent.toFixed(percent < 10 || Math.abs(percent - 100) < 1 ? 1 : 0)), 4)
  }%`;
}
