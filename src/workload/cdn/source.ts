import { DiscreteSampler } from "../../stats/discrete.ts";
import { Random } from "../../stats/random.ts";
import { categoryOf, type WorkloadModel } from "./model.ts";
import { STEP_SECONDS, weeklyPace } from "./pace.ts";
import type { Identity, StepBuffer } from "./step_buffer.ts";
import type { Population } from "./volume.ts";

/** An object with requests still to come. Times are on its population's clock. */
interface Living extends Identity {
  next: number;
  remaining: number;
  lifetime: number;
}

// Popularity and size mode walk a two-dimensional lattice with these strides, the powers of the
// inverse plastic number. A small sample then holds its due share of the rare, very popular objects.
const VOLUME_STRIDE = 0.7548776662466927;
const MODE_STRIDE = 0.5698402909980532;

/** Objects born this many of the longest lifetimes ago have under 1% of their requests left. */
const LEAD_IN_LIFETIMES = 5;
/** Sizes lie within this many deviations of their median. */
const SIZE_DEVIATIONS = 3;

/**
 * The requests of one population under a shot-noise model (Traverso and others, 2013): objects are
 * born as a Poisson process, and each one's later requests follow at exponential ages.
 */
export class Source {
  #model: WorkloadModel;
  #population: Population;
  #timing: Random;
  #traits: Random;
  #publishers: DiscreteSampler;
  #pace: Float64Array;
  #birthGap: number;
  #nextBirth: number;
  #volumeQuantile: number;
  #modeQuantile: number;
  #clock = 0;
  #living: Living[] = [];

  constructor(model: WorkloadModel, population: Population, seed: number) {
    const name = `cdn/${model.name}/${population.type}/${population.popular ? "head" : "tail"}`;
    const { publisherSkew, categoryWeights } = model.types[population.type];
    this.#model = model;
    this.#population = population;
    this.#timing = new Random(seed, `${name}/timing`);
    this.#traits = new Random(seed, `${name}/traits`);
    this.#publishers = new DiscreteSampler(
      new Float64Array(model.publishers).map((_, id) =>
        categoryWeights[categoryOf(id)] * (id + 1) ** -publisherSkew
      ),
    );
    this.#pace = weeklyPace(model, population);
    this.#volumeQuantile = this.#traits.next();
    this.#modeQuantile = this.#traits.next();
    this.#birthGap = model.days * 86_400 / population.births;
    this.#nextBirth = this.#timing.exponential(this.#birthGap) -
      LEAD_IN_LIFETIMES * model.longestLifetimeSeconds;
    while (this.#nextBirth < 0) this.#bear();
  }

  /** Adds the requests of the step with this number, which must follow the last. */
  emit(step: number, buffer: StepBuffer): void {
    const start = this.#clock, span = STEP_SECONDS * this.#pace[step % this.#pace.length];
    const end = this.#clock = start + span, living = this.#living, timing = this.#timing;
    while (this.#nextBirth < end) this.#bear();
    let kept = 0;
    for (let i = 0; i < living.length; i++) {
      const object = living[i];
      while (object.next < end) {
        if (object.id < 0) object.id = buffer.objects++;
        buffer.add(Math.min((object.next - start) / span, 1 - 1e-9), object);
        // The earliest of n exponential ages is exponential with 1/n of their mean.
        object.next += --object.remaining > 0
          ? timing.exponential(object.lifetime / object.remaining)
          : Infinity;
      }
      if (object.remaining > 0) living[kept++] = object;
    }
    living.length = kept;
  }

  #bear(): void {
    const model = this.#model, traits = this.#traits, { type } = this.#population;
    let next = this.#nextBirth;
    this.#nextBirth += this.#timing.exponential(this.#birthGap);
    if ((this.#volumeQuantile += VOLUME_STRIDE) > 1) this.#volumeQuantile--;
    if ((this.#modeQuantile += MODE_STRIDE) > 1) this.#modeQuantile--;
    let remaining = this.#population.volume(this.#volumeQuantile);
    const lifetime = remaining === 1 ? 0 : Math.min(
      model.longestLifetimeSeconds,
      traits.logNormal(
        model.lifetimeSeconds * (remaining / 2) ** model.lifetimeGrowth,
        model.lifetimeSigma,
      ),
    );
    if (next < 0) {
      // Born before the trace: what is left of it, rounded without bias, starts afresh at time 0.
      remaining = Math.floor((remaining - 1) * Math.exp(next / lifetime) + traits.next());
      if (remaining === 0) return;
      next = this.#timing.exponential(lifetime / remaining);
    }
    const { sizeBytes, sizeSigma, secondModeShare, secondModeBytes } = model.types[type];
    const median = this.#modeQuantile < secondModeShare ? secondModeBytes : sizeBytes;
    const deviations = Math.max(-SIZE_DEVIATIONS, Math.min(SIZE_DEVIATIONS, traits.normal()));
    const size = Math.ceil(median * Math.exp(sizeSigma * deviations));
    const publisher = this.#publishers.sample(traits);
    this.#living.push({ id: -1, size, type, publisher, next, remaining, lifetime });
  }
}
