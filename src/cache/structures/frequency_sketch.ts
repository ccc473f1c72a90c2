import { grown } from "./grown.ts";
import { mix } from "./mix.ts";

const ROWS = 4, CEILING = 15, COUNTERS_PER_OBJECT = 16, SAMPLE_PER_OBJECT = 10, LINE = 64;

/**
 * TinyLFU's estimate of recent popularity: a count-min sketch whose counters stop at 15 and are
 * halved after a sample of ten requests for each cached object. An object's four counters lie in
 * one run of 64, which is one line of the CPU's cache.
 */
export class FrequencySketch {
  #counters = new Uint8Array(16 * LINE);
  #sample = 0;

  /** Counts a request, while the cache holds `cached` objects. */
  record(id: number, cached: number): void {
    if (cached * COUNTERS_PER_OBJECT > this.#counters.length) this.#double();
    const counters = this.#counters, line = this.#lineOf(id), picks = mix(~id);
    for (let row = 0; row < ROWS; row++) {
      const at = line + 16 * row + ((picks >> (4 * row)) & 15);
      if (counters[at] < CEILING) counters[at]++;
    }
    if (++this.#sample >= SAMPLE_PER_OBJECT * Math.max(cached, 1)) this.#halve();
  }

  /** At least the object's count, or 15. */
  estimate(id: number): number {
    const counters = this.#counters, line = this.#lineOf(id), picks = mix(~id);
    let least = CEILING;
    for (let row = 0; row < ROWS; row++) {
      least = Math.min(least, counters[line + 16 * row + ((picks >> (4 * row)) & 15)]);
    }
    return least;
  }

  #lineOf(id: number): number {
    return mix(id) & (this.#counters.length - LINE);
  }

  /** A cache sized in bytes learns its number of objects as it fills. Copies keep the counts. */
  #double(): void {
    const length = this.#counters.length;
    this.#counters = grown(this.#counters, 2 * length).copyWithin(length, 0, length);
  }

  #halve(): void {
    const words = new Int32Array(this.#counters.buffer);
    for (let i = 0; i < words.length; i++) words[i] = (words[i] >> 1) & 0x07070707;
    this.#sample >>= 1;
  }
}
