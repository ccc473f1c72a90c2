// A rendition's segments, laid end to end in order of number.
import type { Parts } from "./slots.ts";

/** A difference of more steps than this is a hole. */
const HOLE_STEPS = 1.5;
/** A step that fewer differences show may be a hole itself. */
const FIRM_DIFFERENCES = 3;

/** The seconds of a number that ends in hours, minutes and seconds, or NaN if it cannot be one. */
function clockSeconds(number: number): number {
  const [s, m, h] = [1, 1e2, 1e4].map((unit) => Math.floor(number / unit) % 100);
  const valid = number >= 1e4 && s < 60 && m < 60 && h < 24;
  return valid ? s + 60 * (m + 60 * (h + 24 * Math.floor(number / 1e6))) : NaN;
}

/** The segments of one rendition that a log holds. */
export class Numbering {
  /** Ascending. */
  readonly numbers: Float64Array;
  /** The most bytes logged for each. */
  readonly bytes: Float64Array;
  /** The most common difference between neighbours, and the least on a tie. */
  step = 1;
  /** Whether enough differences show the step. */
  firm = false;
  #last = 0;
  /** Whether the numbers are times of day, in which 100002 follows 095958. */
  #clock: boolean;

  /** Takes the number of every name, which it sorts. Lengths follow through {@link reach}. */
  constructor(requested: Float64Array, readonly parts?: Parts) {
    let count = 0;
    requested.sort();
    for (let i = 0; i < requested.length; i++) {
      if (i === 0 || requested[i] !== requested[count - 1]) requested[count++] = requested[i];
    }
    this.numbers = requested.slice(0, count);
    this.bytes = new Float64Array(count);
    this.#findStep(requested.subarray(0, count - 1));
    this.#clock = !parts && this.#readsAsClock();
    if (parts) [this.step, this.firm] = [1, true];
  }

  /** A segment's place among those logged. Requests mostly come in order, so the next is tried. */
  indexOf(number: number): number {
    const numbers = this.numbers;
    if (numbers[this.#last + 1] === number) return ++this.#last;
    let low = 0;
    for (let high = numbers.length - 1; low < high;) {
      const middle = low + high >>> 1;
      if (numbers[middle] < number) low = middle + 1;
      else high = middle;
    }
    return this.#last = low;
  }

  /** Records that a segment is at least so long. */
  reach(number: number, bytes: number): void {
    const index = this.indexOf(number);
    if (bytes > this.bytes[index]) this.bytes[index] = bytes;
  }

  /** How many segments lie between two numbers. */
  missing(from: number, to: number): number {
    const { most = 0, least = 0 } = this.parts ?? {};
    // Some segments have fewer parts than others.
    if (to % most === 0 && to - from <= 1 + most - least) return 0;
    const steps = (this.#clock ? clockSeconds(to) - clockSeconds(from) : to - from) / this.step;
    return steps > HOLE_STEPS ? Math.round(steps) - 1 : 0;
  }

  /** Where segments differ in playing time, the holes of one segment, which may only be long ones. */
  doubtfulHoles(): number {
    const { numbers, step } = this,
      steps = numbers.subarray(1).map((to, i) => (to - numbers[i]) / step);
    const uneven = steps.filter((one) => one <= HOLE_STEPS && Math.abs(one - 1) > 0.1);
    if (10 * uneven.length < steps.length) return 0;
    return steps.filter((_, i) => this.missing(numbers[i], numbers[i + 1]) === 1).length;
  }

  meanBytes(): number {
    return this.bytes.reduce((sum, bytes) => sum + bytes, 0) / this.bytes.length;
  }

  /** The mean without the segments that are far below the median, as those broken off are. */
  wholeBytes(): number {
    const sorted = this.bytes.toSorted(), least = 0.4 * sorted[sorted.length >> 1];
    const whole = sorted.filter((bytes) => bytes >= least);
    return whole.reduce((sum, bytes) => sum + bytes, 0) / whole.length;
  }

  /**
   * The first byte and the place of each segment if `lead` unseen ones come first, and how many
   * there are up to the last. An unseen segment has the mean length.
   */
  layOut(lead: number): { offsets: Float64Array; places: Int32Array; segments: number } {
    const { numbers, bytes } = this, offsets = new Float64Array(numbers.length);
    const places = new Int32Array(numbers.length), mean = Math.ceil(this.meanBytes());
    // Numbers that leap by years must leave offsets exact.
    const most = Math.floor(2 ** 50 / mean / numbers.length);
    let segments = 0;
    for (let i = 0, end = 0; i < numbers.length; end = offsets[i] + bytes[i++]) {
      const unseen = Math.min(i === 0 ? lead : this.missing(numbers[i - 1], numbers[i]), most);
      offsets[i] = end + unseen * mean;
      places[i] = Math.min(segments + unseen, 2 ** 30 + i);
      segments += unseen + 1;
    }
    return { offsets, places, segments };
  }

  #readsAsClock(): boolean {
    const { numbers, step } = this, most = HOLE_STEPS * step;
    return step < 30 && numbers.every((number) => clockSeconds(number) >= 0) &&
      numbers.some((to, i) =>
        to - numbers[i - 1] > most && clockSeconds(to) - clockSeconds(numbers[i - 1]) <= most
      );
  }

  #findStep(differences: Float64Array): void {
    const { numbers } = this, count = differences.length;
    for (let i = 0; i < count; i++) differences[i] = numbers[i + 1] - numbers[i];
    differences.sort();
    let most = 0;
    for (let from = 0, to = 0; from < count; from = to) {
      while (to < count && differences[to] === differences[from]) to++;
      if (to - from > most) [most, this.step] = [to - from, differences[from]];
    }
    this.firm = most >= FIRM_DIFFERENCES;
    // Segments cut at scenes differ in playing time, so no difference of media times is common.
    if (!this.firm && count >= 10 && this.step > 100) this.step = differences[count >> 1];
  }
}
