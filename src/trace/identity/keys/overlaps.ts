// What a sample of keys shows of hosts and queries with equal paths, and of ranges that overlap.
import { isManifestName } from "../names.ts";
import { cutQuery } from "./cache_key.ts";
import type { Sampled } from "./key_sample.ts";

/** How some names compare with the first that is their twin. */
interface Twins {
  /** Those of the same size, those of them that were first a hit, and those of another size. */
  agreeing: number;
  hits: number;
  differing: number;
  /** Those of the same size whose earlier twin was first a hit too, as in a warm cache. */
  warm: number;
}

function twinsOf(
  some: Sampled[],
  slack: number,
  idOf: (one: Sampled) => string,
  by: "host" | "key",
): Twins {
  const first = new Map<string, Sampled>(), twins = { agreeing: 0, hits: 0, differing: 0, warm: 0 };
  for (const one of some) {
    const twin = first.getOrInsert(`${idOf(one)} ${one.part}`, one);
    if (twin[by] === one[by]) continue;
    if (Math.abs(twin.bytes - one.bytes) > slack) twins.differing++;
    else twins.agreeing++, twins.hits += +one.hit, twins.warm += +twin.hit;
  }
  return twins;
}

/** Compares the hosts of a sample whose names have lost their tokens. */
export function hostTwins(sample: Sampled[], slack: number): Twins {
  const hosted = sample.filter(({ host, name }) => host > 0 && name.includes("/"));
  return twinsOf(hosted, slack, ({ name }) => name, "host");
}

/**
 * The share of a sample's bytes that another range of the same file holds too. A sample has only a
 * part of each file's ranges, so the trace's share is larger.
 */
export function overlappingShare(sample: Sampled[]): number {
  if (sample.every(({ part }) => part === "")) return 0;
  let repeated = 0, all = 0;
  for (const ranges of Map.groupBy(sample, ({ name, host }) => `${host} ${name}`).values()) {
    const distinct = new Map(
      ranges.filter(({ first }) => first >= 0).map((one) => [one.part, one]),
    );
    const sorted = [...distinct.values()].sort((a, b) => a.first - b.first || b.bytes - a.bytes);
    const whole = distinct.get("");
    let end = 0;
    for (const one of sorted) {
      const { first, bytes, open } = one;
      if (
        whole && one !== whole && first === 0 && (open || bytes === whole.bytes) &&
        bytes >= whole.bytes
      ) continue;
      repeated += Math.max(Math.min(end - first, bytes), 0);
      end = Math.max(end, first + bytes);
      all += bytes;
    }
  }
  return repeated / all || 0;
}

/** Whether many names have the size of another with the same path, and hardly any another size. */
export function queryIsIdle(sample: Sampled[], slack: number): boolean {
  const files = sample.filter(({ name }) => !isManifestName(name));
  const { agreeing, differing } = twinsOf(
    files,
    slack,
    (one) => `${cutQuery(one.name)[0]} ${one.host}`,
    "key",
  );
  return agreeing > 10 * (differing + 2);
}
