// Signs that a session is not one viewer, or that one viewer is several sessions.
import { percentText } from "../../../figure/numbers.ts";
import { counted } from "../../formats/tally.ts";
import type { NamedLog } from "../named_log.ts";
import type { Settled } from "../settle_files.ts";
import { goesOn } from "../viewing/links.ts";
import type { Run } from "../viewing/runs.ts";
import type { Titles } from "../viewing/titles.ts";
import { type Crowds, SHARED_MS } from "../viewing/viewers.ts";

/** Fewer clients show nothing, and a smaller share of them changes little. */
const LEAST_CLIENTS = 3, MANY = 0.05;
/** A client that goes through so many titles, each in a moment, plays a feed. */
const FEED = 5;

/** Clients that were found in two places at once. */
export function crowded({ clients, viewers, unparted }: Crowds): (string | false)[] {
  const twice = (count: number): string =>
    `${counted(count, "client")} played in two places at once, as viewers behind one address do`;
  return [
    clients > 0 &&
    `${twice(clients)}. Their requests were parted into ${counted(viewers, "session")} by where ` +
      "each was in its title. That is an estimate, and so are the titles: a session id for each " +
      "player would settle both.",
    unparted > 0 &&
    `${twice(unparted)}. Byte ranges do not show who is who, so there are too few sessions, and ` +
      "their phases are wrong. A logged session id would settle it.",
  ];
}

/** Clients without a session id whose viewings are too short to be found in two places. */
export function feeds(log: NamedLog, clients: Run[][], { nameOf }: Titles): string | false {
  const count =
    clients.filter((runs) =>
      runs.length >= FEED && !log.collector.clients.isLogged(log.rows.client[runs[0].rows[0]]) &&
      new Set(runs.map(({ file }) => nameOf.get(file))).size >= FEED &&
      runs.reduce(
          (lead, one) => lead + Math.sign(SHARED_MS - one.endMs + one.startMs) * one.rows.length,
          0,
        ) > 0 &&
      runs.at(-1)!.startMs - runs[0].startMs < 4 * SHARED_MS * runs.length
    ).length;
  return count >= Math.max(LEAST_CLIENTS, MANY * clients.length) &&
    `${counted(count, "client")} played clips too short to show whether each client is one ` +
      "viewer. If several share an address, there are too few sessions. A logged session id would " +
      "settle it.";
}

/** Clients that begin without the usual manifest, just where another client left off. */
export function handedOver(clients: Run[][]): string | false {
  const strangers = clients.filter(([first]) => first.first > 0 && first.entry === undefined);
  if (2 * strangers.length > clients.length) return false;
  const ends = new Map<Settled, Run[]>();
  for (const runs of strangers.length < LEAST_CLIENTS ? [] : clients) {
    const endMs = runs.reduce((latest, one) => Math.max(latest, one.endMs), -Infinity);
    for (const run of runs.filter((one) => endMs - one.endMs <= SHARED_MS)) {
      ends.getOrInsert(run.file, []).push(run);
    }
  }
  const tested = strangers.filter((_, at) => at % Math.ceil(strangers.length / 200) === 0);
  const heirs = tested.filter(([first]) => ends.get(first.file)?.some((one) => goesOn(one, first)));
  const share = heirs.length / tested.length * strangers.length / clients.length;
  return heirs.length >= LEAST_CLIENTS && share > MANY &&
    `${percentText(share)} of the clients begin just where another left off, as when a viewer's ` +
      "address changes. If so, there are too many sessions and chains.";
}
