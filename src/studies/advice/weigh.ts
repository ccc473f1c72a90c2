// Chooses among the variants of each change on the log's first half, and measures what it does.
import { indicesWhere } from "../../cache/cache.ts";
import { type Setting, type Variant, variantsOf } from "./changes.ts";
import { BOUNDLESS, type Cost, HIT, serve, type Served, type Server, total } from "./server.ts";
import { BATCHES, LIVE, LOGGED_PASS, MEDIA, pick, siteOf, UNTOLD } from "./site.ts";
import { cutOf, WORTHWHILE } from "./tests.ts";

/** The costs of all sites together. Behind a parent, only its misses reach the origin. */
function costsOf(setting: Setting, variant: Partial<Variant> = {}): Cost[] {
  const { sites = setting.sites, server = (same) => same, parentBytes } = variant;
  const served = sites.map((site, i) => serve(site, server(setting.servers[i])));
  let last: Served[] = served;
  if (parentBytes) {
    const { all, servers: [{ ttlSeconds, wholeSeconds }] } = setting;
    const missed = new Uint8Array(all.length);
    sites.forEach(({ row }, s) => row.forEach((at, i) => missed[at] = served[s].outcome[i]));
    const rows = pick(all, indicesWhere(all.length, (at) => missed[at] !== HIT));
    const parent = { ...BOUNDLESS, sizeBytes: parentBytes, ttlSeconds, wholeSeconds };
    const status = rows.status.map((one) => one === LOGGED_PASS ? one : UNTOLD);
    last = [serve(siteOf({ ...rows, status }), parent)];
  }
  return Array.from({ length: BATCHES }, (_, batch): Cost => {
    const [fetching, writing] = [last, [...new Set([...served, ...last])]]
      .map((some) => some.map(({ costs }) => costs[batch]));
    return {
      misses: total(fetching, "misses"),
      missBytes: total(fetching, "missBytes"),
      writes: total(writing, "writes"),
      writeBytes: total(writing, "writeBytes"),
    };
  });
}

/** A change that was chosen, and what it does in each batch. */
export interface Change extends Pick<Variant, "action" | "caution" | "doubt" | "lines" | "values"> {
  id: string;
  costs: Cost[];
  /** The least share of the origin's bytes that it saves on the rivals. */
  leastOriginCut: number;
  /** For a brief time to live, what it does where seconds are exact. `costs` are then nginx's. */
  exactCosts?: Cost[];
}

/** A brief time to live under one way of counting seconds. */
function counting(variant: Variant, wholeSeconds: boolean): Variant {
  return variant.brief
    ? { ...variant, server: (server) => ({ ...variant.server!(server), wholeSeconds }) }
    : variant;
}

/** The first of some costs that saves `enough` of the most in the log's first half, or -1. */
export function chosenOf(base: Cost[], tried: Cost[][], enough: number): number {
  const early = (costs: Cost[], from: number) => total(costs.slice(from, BATCHES / 2), "missBytes");
  // What pays only once the cache is full shows toward the end of the first half.
  const [gains = []] = [0, BATCHES / 2 - 2]
    .map((from) => tried.map((costs) => early(base, from) - early(costs, from)))
    .filter((all) => all.some((gain) => gain > 0));
  return gains.findIndex((gain) => gain > 0 && gain >= enough * Math.max(...gains));
}

function roomy(server: Server): Server {
  return {
    ...server,
    sizeBytes: 4 * server.sizeBytes,
    idleSeconds: Infinity,
    ttlSeconds: server.ttlSeconds.with(LIVE, Infinity).with(MEDIA, Infinity),
  };
}

/**
 * The costs as they are, and the chosen variant of each kind of change. `late` has the ids of
 * those that gain only in the second half. `jointCut` is the share saved
 * by four times the size with no limit on the age of media.
 */
export async function weighChanges(
  setting: Setting,
): Promise<{ base: Cost[]; changes: Change[]; late: string[]; jointCut: number }> {
  const base = costsOf(setting), rivalBases: Cost[][] = [], late: string[] = [];
  const rivals = setting.rivals.map((servers) => ({ ...setting, servers }));
  const changes = (await variantsOf(setting)).flatMap(([id, variants, enough]): Change[] => {
    const tried = variants.map((variant) => costsOf(setting, counting(variant, true)));
    const at = chosenOf(base, tried, enough), variant = variants[at];
    if (!variant) {
      if (tried.some((costs) => cutOf(base, costs, "missBytes") >= WORTHWHILE)) late.push(id);
      return [];
    }
    const { action, caution, doubt, lines, values, brief } = variant;
    const cuts = rivals.map((rival, i) =>
      cutOf(rivalBases[i] ??= costsOf(rival), costsOf(rival, counting(variant, true)), "missBytes")
    );
    return [{
      ...{ id, action, caution, doubt, lines, values },
      costs: tried[at],
      leastOriginCut: Math.min(...cuts),
      ...brief && { exactCosts: costsOf(setting, counting(variant, false)) },
    }];
  });
  // Hardware is not advised for what a longer idle time does alone.
  const [size, idle] = ["size", "idle"].map((name) => changes.find(({ id }) => id === name));
  const gain = ({ costs }: Change): number => cutOf(base, costs, "missBytes");
  if (size && idle && gain(size) < gain(idle) + WORTHWHILE) {
    changes.splice(changes.indexOf(size), 1);
  }
  const jointCut = setting.fitted
    ? cutOf(base, costsOf(setting, { server: roomy }), "missBytes")
    : 0;
  return { base, changes, late, jointCut };
}
