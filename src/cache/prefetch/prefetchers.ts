// The rules that say how many segments to fetch ahead.
import { describe } from "../../core/arguments.ts";
import { UserError } from "../../core/errors.ts";
import { warnOfExtra } from "../../core/ignored.ts";
import type { Batch } from "../cache.ts";
import { type CacheRequest, RequestView } from "../cache_request.ts";
import { checkDefinition, makeRule } from "../make_rule.ts";
import type { Chains } from "./chains.ts";

/** The most segments that one request may fetch ahead. */
export const MOST_DEPTH = 1000;

/** The decisions of one cache. */
export interface SegmentPrefetchRule {
  /**
   * How many of the next segments should be in the cache. It is asked of every request for a segment.
   * `chain` is how many of that rendition the viewer has played in a row, this one included.
   */
  depth(request: CacheRequest, chain: number): number;
}

/** A prefetcher of your own, made by {@link defineSegmentPrefetcher}. */
export interface CustomSegmentPrefetcher {
  /** Its name in results and legends. */
  name: string;
  /** Makes the rule of one empty cache. */
  create(capacityBytes: number): SegmentPrefetchRule;
}

/**
 * Defines a rule for the `prefetch` option of `simulate`. `create` is called once for each cache, so
 * keep the rule's state inside it.
 *
 * ```ts
 * const settled = defineSegmentPrefetcher("After three", () => ({
 *   depth: ({ video }, chain) => chain >= 3 && !video.live ? 2 : 0,
 * }));
 * ```
 */
export function defineSegmentPrefetcher(
  name: string,
  create: (capacityBytes: number) => SegmentPrefetchRule,
): CustomSegmentPrefetcher {
  warnOfExtra("defineSegmentPrefetcher", arguments, 2);
  checkDefinition("defineSegmentPrefetcher", "{ depth: () => 2 }", name, create);
  return { name, create };
}

/**
 * A prefetcher. A built-in one is plain data: `most` segments, or with `growth` that multiple of the
 * chain so far if it is less, as under First-Grow.
 */
export type Prefetcher = { name: string; most: number; growth?: number } | CustomSegmentPrefetcher;

/** A prefetcher at work: the depth for request `i`, which is for a segment. */
export type Depth = (requests: Batch, i: number) => number;

const SPELLING = /^(?:none|next:(\d+)|grow:(\d+)(?::(\d*\.?\d+))?)$/i;

/** The prefetcher that a user asks for, or a `UserError`. `none` is none. */
export function prefetcherOf(given: string | CustomSegmentPrefetcher): Prefetcher | undefined {
  if (typeof given !== "string" && typeof given?.create === "function" && given.name) {
    if (!SPELLING.test(given.name)) return given;
    throw new UserError(`"${given.name}" names a built-in prefetcher: give yours another name`);
  }
  const [found, fixed, growing, factor = "1"] = SPELLING.exec(String(given).trim()) ?? [];
  if (found?.toLowerCase() === "none") return undefined;
  const most = Number(fixed ?? growing), growth = Number(factor);
  if (!(most <= MOST_DEPTH && growth > 0)) {
    throw new UserError(
      `Prefetch: expected none, next:K, grow:K or grow:K:FACTOR with K up to ${MOST_DEPTH}, or a ` +
        `rule from defineSegmentPrefetcher, found ${describe(given)}`,
    );
  }
  if (fixed) return { name: `next:${most}`, most };
  return { name: `grow:${most}${growth === 1 ? "" : `:${growth}`}`, most, growth };
}

/** Sets a prefetcher to work for one cache. */
export function depthOf(prefetcher: Prefetcher, capacityBytes: number, chains: Chains): Depth {
  if ("most" in prefetcher) {
    const { most, growth } = prefetcher;
    if (!growth) return () => most;
    // The small term keeps 0.1 × 30 from being rounded up to 4.
    return (requests, i) => Math.min(most, Math.ceil(growth * chains.extend(requests, i) - 1e-12));
  }
  const who = `Prefetcher "${prefetcher.name}"`;
  const rule = makeRule(who, prefetcher, capacityBytes, ["depth"]);
  if (typeof rule?.depth !== "function") {
    throw new UserError(`${who}: expected a rule with depth(), found ${describe(rule)}`);
  }
  return (requests, i) => {
    const depth = rule.depth(new RequestView(requests, i), chains.extend(requests, i));
    if (Number.isInteger(depth) && depth >= 0 && depth <= MOST_DEPTH) return depth;
    throw new UserError(
      `${who}: expected depth() to return a whole number from 0 to ${MOST_DEPTH}, ` +
        `found ${describe(depth)}`,
    );
  };
}
