// Numbers from bytes. Plain digits take a fast path; whatever else people write takes a slow one.
import type { Row } from "./row.ts";

export type DecimalMark = "point" | "comma";

const POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

const SPELLINGS: Record<DecimalMark, RegExp> = {
  point:
    /^([+-]?(?:\d*|[1-9]\d{0,2}(?:(?:,\d\d)*[,\s'’_]\d{3})+))(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i,
  comma: /^([+-]?(?:\d*|[1-9]\d{0,2}(?:[.\s'’_]\d{3})+))(?:,(\d*))?(?:e([+-]?\d{1,3}))?$/i,
};

/** A number with any grouping or exponent, times 10^`power` and rounded once; else NaN. */
export function numberOfText(text: string, mark: DecimalMark, power = 0): number {
  const match = text.length < 64 && SPELLINGS[mark].exec(text.trim());
  if (!match) return NaN;
  const [, whole, fraction = "", exponent = "0"] = match;
  const value = Number(`${whole.replace(/[^\d-]/g, "")}.${fraction}e${Number(exponent) + power}`);
  return Number.isFinite(value) ? value + 0 : NaN;
}

/**
 * A field's number times 10^`power`, or NaN. The power moves the decimal mark before anything is
 * rounded, so that one instant gives one value in whatever unit it was logged.
 */
export function numberAt(row: Row, span: number, mark: DecimalMark, power: number): number {
  const bytes = row.bytes, start = row.spans[span], end = row.spans[span + 1];
  let value = 0, at = start, digit = 0, shift = power;
  for (; at < end && (digit = bytes[at] - 48) >>> 0 < 10; at++) value = value * 10 + digit;
  if (at < end && at > start && bytes[at] === (mark === "point" ? 46 : 44)) {
    for (at++; at < end && (digit = bytes[at] - 48) >>> 0 < 10; at++, shift--) {
      value = value * 10 + digit;
    }
  }
  if (at < end || at === start || value > Number.MAX_SAFE_INTEGER || shift < -22) {
    return numberOfText(row.text(span), mark, power);
  }
  return shift === 0 ? value : shift < 0 ? value / POWERS[-shift] : value * POWERS[shift];
}

/** Whether a number can be a count of bytes. */
export function isByteCount(value: number): boolean {
  return value >= 0 && value <= Number.MAX_SAFE_INTEGER && Math.floor(value) === value;
}
