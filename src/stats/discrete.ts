import type { Random } from "./random.ts";

/** Draws indices in proportion to fixed weights, in constant time (Vose's alias method). */
export class DiscreteSampler {
  #keep: Float64Array;
  #alias: Uint32Array;

  /** Takes weights that are not negative and not all zero. */
  constructor(weights: ArrayLike<number>) {
    const count = weights.length;
    const keep = this.#keep = Float64Array.from(weights);
    const total = keep.reduce((sum, weight) => weight >= 0 ? sum + weight : NaN, 0);
    if (!(total > 0 && total < Infinity)) {
      throw new RangeError("Expected finite weights, none negative and at least one positive");
    }
    this.#alias = new Uint32Array(count);
    const light: number[] = [], heavy: number[] = [];
    for (let i = 0; i < count; i++) {
      keep[i] *= count / total;
      this.#alias[i] = i;
      (keep[i] < 1 ? light : heavy).push(i);
    }
    while (light.length > 0 && heavy.length > 0) {
      const taker = light.pop()!, giver = heavy[heavy.length - 1];
      this.#alias[taker] = giver;
      keep[giver] -= 1 - keep[taker];
      if (keep[giver] < 1) light.push(heavy.pop()!);
    }
  }

  /** One index. */
  sample(random: Random): number {
    const index = random.integer(this.#keep.length);
    return random.next() < this.#keep[index] ? index : this.#alias[index];
  }
}

/** The probabilities of ranks 1 to `count` under p(i) ∝ 1 / i^exponent. */
export function zipfProbabilities(count: number, exponent: number): Float64Array {
  const weights = new Float64Array(count).map((_, i) => (i + 1) ** -exponent);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}
