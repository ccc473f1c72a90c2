// Room that the model lacks: a limit on the number of keys, or a cache zone for some kinds. At a
// steady pace, either evicts at one age, and so passes for a size or a time.
import { LruStacks } from "../../cache/partition/lru_stacks.ts";
import { formatSize } from "../../core/units.ts";
import { counted } from "../../trace/formats/tally.ts";
import type { Doubt } from "../finding.ts";
import { limitOf } from "./limits.ts";
import { EVICTED, EXPIRED, HIT, NOT_ADMITTED } from "./server.ts";
import { LIVE, LOGGED_HIT, LOGGED_MISS, MANIFEST, OTHER, PLAYLIST, type Site } from "./site.ts";
import { FEW, fewer, settled, type Trial } from "./trials.ts";

/** The ways in which kinds are usually parted into two zones, with the names of those. */
const ZONES: [homeOf: (kind: number) => number, names: string[]][] = [
  [(kind) => +(kind >= OTHER), ["video", "pages and other objects"]],
  [(kind) => +(kind === LIVE || kind === PLAYLIST), ["what is not live", "live video"]],
];

/** For each repeated request, how deep its object lay in the LRU order of its home. */
function depthsOf({ object, objects, kind, size }: Site, homeOf?: (kind: number) => number) {
  const stacks = new LruStacks(2, Number.MAX_SAFE_INTEGER);
  stacks.reserve(objects);
  return size.map((bytes, i) => {
    const depth = stacks.touch(object[i], homeOf?.(kind[i]) ?? 0, homeOf ? bytes : 1);
    return depth < Infinity ? depth : NaN;
  });
}

/** The depth from which some requests miss, if that explains them far better than a trial does. */
function betterLimit(
  site: Site,
  { outcome, server: { minUses } }: Trial,
  depths: Float64Array,
  wanted: (i: number) => boolean,
) {
  const { length, object, status, kind } = site, limit = limitOf(site, depths, undefined, wanted);
  if (!limit?.hits) return undefined;
  // The errors of the trial, and of the limit beside its evictions and times or in their place.
  let own = 0, beside = 0, instead = 0;
  const uses = new Uint32Array(site.objects);
  for (let i = 0; i < length; i++) {
    const hit = status[i] === LOGGED_HIT, id = object[i];
    // What leaves the order loses its count of uses.
    if (!(depths[i] < limit.high)) uses[id] = hit && !(depths[i] >= 0) ? minUses : 0;
    const within = uses[id]++ >= minUses, held = outcome[i] === HIT;
    if (!(depths[i] >= 0) || !wanted(i) || !hit && status[i] !== LOGGED_MISS) continue;
    const left = outcome[i] === EVICTED || outcome[i] === EXPIRED && kind[i] > MANIFEST ||
      outcome[i] === NOT_ADMITTED && minUses > 1;
    own += +(held !== hit);
    beside += +((within && held) !== hit);
    instead += +((within && (held || left)) !== hit);
  }
  return fewer(2 * Math.min(beside, instead), own) ? Number(limit.low.toPrecision(2)) : undefined;
}

/** What explains a site's statuses better than the best server, if such room does. */
export function otherRoom(site: Site, best: Trial): Doubt {
  if (settled(best)) return false;
  const keys = betterLimit(site, best, depthsOf(site), () => true);
  if (keys) {
    return `it fits better that the cache holds at most about ${
      counted(keys, "key")
    }, so see whether nginx's keys_zone is full`;
  }
  for (const [homeOf, names] of best.errors > FEW * best.repeated ? ZONES : []) {
    if (site.kind.every((kind) => homeOf(kind) === homeOf(site.kind[0]))) continue;
    const depths = depthsOf(site, homeOf);
    for (const home of [1, 0]) {
      const bytes = betterLimit(site, best, depths, (i) => homeOf(site.kind[i]) === home);
      if (bytes) {
        return `it fits better that there is a cache zone of about ${formatSize(bytes)} for ${
          names[home]
        }, so give each zone's lines by themselves`;
      }
    }
  }
}
