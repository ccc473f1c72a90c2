/** One content type on one platform. */
export interface TypeModel {
  /** Its share of the week's requests. */
  requestShare: number;
  /** The mean number of requests in an object's life. */
  requestsPerObject: number;
  /** The share of objects that are requested once. */
  onceShare: number;
  /** The most requests that an object gets. */
  peakRequests: number;
  /** The median size. */
  sizeBytes: number;
  /** The deviation of the logarithm of size. */
  sizeSigma: number;
  /** The share of objects in a second mode of sizes, such as whole files beside chunks. */
  secondModeShare: number;
  /** That mode's median. */
  secondModeBytes: number;
  /** The Zipf exponent of its publishers. */
  publisherSkew: number;
  /** How much of the type each category of publisher has, relative to the others. */
  categoryWeights: number[];
  /** Friday's requests as a multiple of another day's. */
  fridayFactor: number;
}

/** One server's traffic on one platform, as plain data. */
export interface WorkloadModel {
  /** Names the random streams, so that platforms differ under one seed. */
  name: string;
  /** The expected number of requests. Fewer requests mean fewer objects, each as busy as before. */
  requests: number;
  /** From midnight before Monday. */
  days: number;
  publishers: number;
  /** In the order of `CONTENT_TYPES`. */
  types: TypeModel[];
  /** Tail objects with a second request get k or more with probability (2 / k) to this power. */
  tailExponent: number;
  /** The Pareto exponent of the requests of popular objects. */
  headExponent: number;
  /** The fewest requests of a popular object. */
  headRequests: number;
  /** The median lifetime of an object with two requests: the time in which interest falls by e. */
  lifetimeSeconds: number;
  /** Lifetime grows as this power of an object's requests. */
  lifetimeGrowth: number;
  /** The deviation of the logarithm of lifetime. */
  lifetimeSigma: number;
  longestLifetimeSeconds: number;
  /** The relative request rate at each full hour from midnight. */
  dailyCycle: number[];
  /** How much of the daily cycle's swing the tail follows. */
  tailCycleShare: number;
}

/** Publisher i belongs to category i modulo their number, so each has large and small publishers. */
export const PUBLISHER_CATEGORIES = [
  "social networking",
  "video streaming",
  "photo sharing",
  "file sharing",
  "other sites",
] as const;

/** The index of a publisher's category. */
export function categoryOf(publisher: number): number {
  return publisher % PUBLISHER_CATEGORIES.length;
}

/** Names by publisher id, such as `photo-sharing-12`. */
export function publisherNames(count: number): string[] {
  return Array.from(
    { length: count },
    (_, id) => `${PUBLISHER_CATEGORIES[categoryOf(id)].replace(" ", "-")}-${id}`,
  );
}
