// A client that plays in two places at once is several viewers.
import type { NamedLog } from "../named_log.ts";
import { splitPath } from "../names.ts";
import type { Run } from "./runs.ts";
import type { Titles } from "./titles.ts";

/** Runs are in two places if they share this time, and each has so many requests in it. */
export const SHARED_MS = 15_000, SHARED_REQUESTS = 4;
/** A viewer's next run starts within this time after a seek, and within this after a pause. */
const SEEK_MS = 20_000, PAUSE_MS = 30 * 60_000;

/** The clients that were several viewers. */
export interface Crowds {
  clients: number;
  /** The viewers that those were parted into. */
  viewers: number;
  /** The clients whose files show no place, and that were left as they are. */
  unparted: number;
}

function atOnce({ rows }: NamedLog, runs: Run[], apart: (a: Run, b: Run) => boolean): boolean {
  // A viewer who seeks away and back leaves a gap in one run, and fills it with another.
  const during = (run: Run, { startMs, endMs }: Run): number =>
    run.rows.filter((row) => rows.startMs[row] >= startMs && rows.startMs[row] <= endMs).length;
  let playing: Run[] = [];
  return runs.some((run) => {
    playing = playing.filter(({ endMs }) => endMs - run.startMs >= SHARED_MS);
    if (run.endMs - run.startMs < SHARED_MS) return false;
    const twice = playing.some((other) =>
      apart(run, other) && Math.min(during(run, other), during(other, run)) >= SHARED_REQUESTS
    );
    playing.push(run);
    return twice;
  });
}

/** Gives each run to the viewer who is most likely to go on with it. */
function viewersOf(runs: Run[], { nameOf, sides }: Titles): Run[][] {
  const viewers: Run[][] = [],
    sameTitle = (a: Run, b: Run) => nameOf.get(a.file) === nameOf.get(b.file);
  let recent: Run[][] = [];
  const cheapest = (among: Run[][], cost: (own: Run[]) => number): Run[] => {
    const costs = among.map(cost), least = Math.min(...costs);
    return least < Infinity ? among[costs.indexOf(least)] : viewers[viewers.push([]) - 1];
  };
  for (const run of runs.filter(({ file, first }) => first >= 0 && !sides.has(file))) {
    recent = recent.filter((own) => run.startMs - own.at(-1)!.endMs <= PAUSE_MS).slice(-2000);
    const own = cheapest(recent, (own) => {
      const last = own.at(-1)!, gapMs = run.startMs - last.endMs, leap = run.first - last.last - 1;
      if (gapMs < 0 || !sameTitle(run, last)) return Infinity;
      if (leap === 0 || leap === -1 && run.first > 0) return gapMs - leap * SEEK_MS;
      return gapMs <= SEEK_MS && run.first > 0 ? PAUSE_MS + SEEK_MS + gapMs : Infinity;
    });
    if (own.push(run) === 1) recent.push(own);
  }
  const byTitle = Map.groupBy(viewers.map((own) => [...own]), ([{ file }]) => nameOf.get(file));
  const whole = new Map(viewers.map((own) => [own[0], own]));
  for (const run of runs.filter(({ file }) => sides.has(file))) {
    const main = cheapest(
      byTitle.get(nameOf.get(run.file))?.filter((own) =>
        own[0].startMs - SEEK_MS <= run.startMs && run.startMs <= own.at(-1)!.endMs + SEEK_MS
      ) ?? [],
      (own) =>
        own.reduce(
          (least, { startMs }) => Math.min(least, Math.abs(startMs - run.startMs)),
          Infinity,
        ),
    );
    (whole.get(main[0]) ?? main).push(run);
  }
  return viewers;
}

/** Gives the viewers behind one client each a client of their own. It changes the rows. */
export function partViewers(log: NamedLog, titles: Titles, clients: Iterable<Run[]>): Crowds {
  const crowds = { clients: 0, viewers: 0, unparted: 0 }, { client } = log.rows;
  const folder = ({ file }: Run): string => splitPath(file.file.name)[0];
  const parted = new Map<number, number>();
  for (const runs of clients) {
    const main = runs.filter(({ file, first }) => first >= 0 && !titles.sides.has(file));
    // Two tracks that keep to one place are one viewer's, whatever their sizes.
    const inTwoPlaces = (a: Run, b: Run): boolean =>
      a.file === b.file || titles.nameOf.get(a.file) !== titles.nameOf.get(b.file) ||
      !titles.partners.get(a.file)?.has(b.file) && Math.abs(a.first - b.first) > 2 &&
        Math.abs(a.last - b.last) > 2;
    if (atOnce(log, main, inTwoPlaces)) {
      const viewers = viewersOf(runs, titles), whole = client[runs[0].rows[0]];
      for (const [rank, own] of viewers.entries()) {
        const id = rank === 0 ? whole : log.collector.clients.part(whole, rank + 1);
        for (const { rows } of own) for (const row of rows) parted.set(row, id);
      }
      crowds.clients++;
      crowds.viewers += viewers.length;
    } else {
      const plain = runs.filter(({ first }) => first < 0);
      const apart = (a: Run, b: Run): boolean =>
        (a.file === b.file || folder(a) !== folder(b)) &&
        Math.abs(a.startMs - b.startMs) > SHARED_MS;
      crowds.unparted += +atOnce(log, plain, apart);
    }
  }
  if (parted.size === 0) return crowds;
  // A manifest or an initialisation segment goes with the viewer who asks next.
  for (const own of [...log.rows.ofEachClient(log.order)]) {
    let viewer = parted.get(own.findLast((row) => parted.has(row))!);
    for (let at = own.length - 1; at >= 0 && viewer !== undefined; at--) {
      client[own[at]] = viewer = parted.get(own[at]) ?? viewer;
    }
  }
  log.order.set(log.sorted());
  return crowds;
}
