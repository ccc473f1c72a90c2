import { seedrandom } from "../deps/seedrandom.ts";

/**
 * A seeded stream of random numbers. Each purpose takes its own named stream, so a new draw in one
 * place moves nothing elsewhere. The name seeds xoshiro128** (Blackman and Vigna, 2021). Making a
 * stream costs some microseconds: make one for a purpose, not for each item.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * assert.equal(new Random(1, "arrivals").next(), new Random(1, "arrivals").next());
 * ```
 */
export class Random {
  #state = new Int32Array(4);

  /** Opens the stream called `purpose` of the run with this `seed`. */
  constructor(seed: number, purpose: string) {
    const source = seedrandom(`${seed}/${purpose}\0`);
    for (let i = 0; i < 4; i++) this.#state[i] = source.int32();
  }

  /** 32 random bits, as a whole number from 0. */
  uint32(): number {
    const s = this.#state;
    const scaled = Math.imul(s[1], 5);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 0;
  }

  /** Uniform on (0, 1), in steps of 2⁻³². Neither end occurs, so its logarithm is finite. */
  next(): number {
    return (this.uint32() + 0.5) / 4294967296;
  }

  /** Uniform between `low` and `high`. */
  uniform(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** A whole number from 0 to `count` − 1. */
  integer(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** True with the given probability. */
  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Exponential with the given mean. */
  exponential(mean: number): number {
    return -mean * Math.log(this.next());
  }

  /** Normal, by the Box-Muller transform. */
  normal(mean = 0, deviation = 1): number {
    const radius = Math.sqrt(-2 * Math.log(this.next()));
    return mean + deviation * radius * Math.cos(2 * Math.PI * this.next());
  }

  /** Log-normal with the given median, whose logarithm has deviation `sigma`. */
  logNormal(median: number, sigma: number): number {
    return median * Math.exp(this.normal(0, sigma));
  }

  /** Puts `items` in a uniformly random order, in place. */
  shuffle<List extends { length: number; [index: number]: unknown }>(items: List): List {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.integer(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    return items;
  }
}
