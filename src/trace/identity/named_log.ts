// A log's requests that may be for video, with what is known of their keys and names.
import { unguarded } from "../formats/fields/names.ts";
import { MANIFEST, MEDIA, SEVERAL, UNPLACED, type VideoRows } from "../store/video_rows.ts";
import { fileNames, withSeams } from "./file_names.ts";
import { FROM_START, type KeyTable } from "./keys/key_table.ts";
import type { KeyEvidence, SettledKeys } from "./keys/settle_keys.ts";
import { isManifestName, splitPath } from "./names.ts";
import type { KeyUse } from "./segments/candidates.ts";
import type { Viewed } from "./segments/recognise.ts";
import { NEXT_WITHIN_MS } from "./segments/sequence.ts";
import type { Cut } from "./segments/slots.ts";
import type { VideoCollector } from "./video_collector.ts";

/** Set in the marks of every name that has a row. */
const SEEN = 1 << 15;
const DEEPEST = 1 << 20;

/** What the later steps share. A name is a URL without its host, its range and its tokens. */
export class NamedLog implements Viewed {
  readonly rows: VideoRows;
  readonly order: Uint32Array;
  readonly table: KeyTable;
  readonly own: boolean;
  readonly slack: number;
  readonly textOf: (name: number) => string;
  readonly marks: Uint16Array;
  readonly use: KeyUse;
  /** What to tell the user if an argument may or may not choose the content. */
  readonly unsureArguments?: string;
  /** The stems of the names that were cut. */
  readonly stems: Omit<Cut, "number">[] = [];
  #stemIds = new Map<string, number>();
  /** By name: one more than the index of its stem, and its number. */
  #stem: Uint32Array;
  #number: Float64Array;
  #hostsApart: boolean;
  #uniform: boolean;
  #hostGroups?: number[];
  #severalGroups?: boolean;

  constructor(
    readonly collector: VideoCollector,
    { own, slack }: KeyEvidence,
    keys: SettledKeys,
    readonly hosts: string[],
  ) {
    const rows = this.rows = collector.rows, table = this.table = keys.table();
    const marks = this.marks = new Uint16Array(table.names), count = table.name.length;
    const end = new Float64Array(count), requests = new Uint32Array(count);
    for (let row = 0; row < rows.length; row++) {
      const key = rows.key[row];
      marks[table.name[key]] |= rows.marks[row] | SEEN;
      if (rows.marks[row] & (UNPLACED | SEVERAL)) continue;
      end[key] = Math.max(end[key], rows.offset[row] + rows.bytes[row]);
      requests[key]++;
    }
    for (let name = 0; name < table.names && !own; name++) {
      if (marks[name] & MANIFEST || marks[name] && isManifestName(table.textOf(name))) {
        marks[name] = marks[name] & ~MEDIA | MANIFEST;
      }
    }
    [this.own, this.slack, this.#hostsApart] = [own, slack, keys.hostsApart];
    this.order = own ? new Uint32Array() : this.sorted();
    this.#uniform = keys.uniform();
    const named = own ? undefined : fileNames(rows, this.order, table, slack, this.#uniform);
    this.unsureArguments = named?.warning;
    this.textOf = named
      ? withSeams(named.textOf, marks.keys().filter((name) => marks[name] & MANIFEST))
      : (name) => unguarded(table.textOf(name));
    this.#stem = new Uint32Array(table.names);
    this.#number = new Float64Array(table.names).fill(NaN);
    this.use = {
      numberOf: (key) => this.#number[table.name[key]],
      isInside: (key) => !(table.reach[key] & FROM_START),
      end,
      requests,
    };
  }

  /**
   * The rows by client and time. Within a logged second, durations say nothing of the order. There the
   * manifests come first, those of higher folders before the others, and then the log's order holds.
   */
  sorted(): Uint32Array {
    const { rows, marks, table, nameOf } = this, endMs = rows.endMs.subarray(0, rows.length);
    if (endMs.some((ms) => ms % 1000 !== 0)) return rows.byClient((a, b) => a - b);
    const depths = new Map<number, number>();
    const rank = (name: number): number =>
      marks[name] & MANIFEST
        ? depths.getOrInsertComputed(name, () => splitPath(table.textOf(name))[0].split("/").length)
        : DEEPEST;
    return rows.byClient(
      (a, b) => rank(nameOf(a)) - rank(nameOf(b)) || a - b,
      endMs.map((_, row) => 1000 * Math.ceil(rows.startMs[row] / 1000)),
    );
  }

  readonly nameOf = (row: number): number => this.table.name[this.rows.key[row]];

  numberOf(name: number): number {
    return this.#number[name];
  }

  /** An index into {@link stems}, or -1. */
  stemOf(name: number): number {
    return this.#stem[name] - 1;
  }

  cut(name: number, { stem, number, parts }: Cut): void {
    this.#stem[name] = this.#stemIds.getOrInsertComputed(
      stem,
      () => this.stems.push({ stem, parts }),
    );
    this.#number[name] = number;
  }

  /**
   * Hosts of one group may serve the same content. Where they are apart, that takes a player that
   * went on from one of them to the other. The names must have been cut.
   */
  groupOfHost(host: number): number {
    const groups = this.#hostGroups ??= this.#hostsApart ? this.#groupHosts() : [];
    return groups[host] ?? 0;
  }

  /** What stands before a file's name where hosts must be told apart, or if it has a `namesake`. */
  hostBefore(host: number, namesake = false): string {
    this.#severalGroups ??= this.hosts.some((_, id) =>
      id > 0 && this.groupOfHost(id) !== this.groupOfHost(1)
    );
    if (host === 0 || !namesake && !this.#severalGroups) return "";
    return `//${this.hosts[namesake ? host : this.groupOfHost(host)]}`;
  }

  /** By host: whether its files mostly have another size than their namesakes on other hosts. */
  #hasOwnContent(): boolean[] {
    const { table: { name, host, part }, use: { end }, marks } = this;
    const before = new Int32Array(marks.length).fill(-1), balance = this.hosts.map(() => 0);
    for (let key = 0; key < name.length; key++) {
      if (part[key] > 0 || !(marks[name[key]] & MEDIA)) continue;
      const other = before[name[key]];
      before[name[key]] = key;
      if (other < 0 || host[other] === host[key]) continue;
      const vote = Math.abs(end[key] - end[other]) > this.slack ? 1 : -1;
      balance[host[key]] += vote, balance[host[other]] += vote;
    }
    return balance.map((votes) => votes > 0);
  }

  #groupHosts(): number[] {
    const { rows, table, nameOf } = this, own = this.#hasOwnContent();
    let groups = this.hosts.map((_, host) => host);
    for (const asked of rows.ofEachClient(this.order)) {
      const last = new Map<number, number>();
      let listing = -1;
      for (const row of asked) {
        const name = nameOf(row), file = this.#stem[name] || -name, before = last.get(file);
        last.set(file, row);
        // Where sizes show nothing, another host's manifest is taken for another channel's.
        if (this.#uniform && this.marks[name] & MANIFEST) {
          if (listing >= 0 && listing !== table.host[rows.key[row]]) last.clear();
          listing = table.host[rows.key[row]];
        }
        if (before === undefined || rows.startMs[row] - rows.endMs[before] > NEXT_WITHIN_MS) {
          continue;
        }
        const [from, to] = [
          groups[table.host[rows.key[before]]],
          groups[table.host[rows.key[row]]],
        ];
        const goesOn = this.#number[name] === this.#number[nameOf(before)] + 1 ||
          rows.offset[row] === rows.offset[before] + rows.bytes[before];
        // Channels that are numbered by one clock also go on from each other.
        if (from === to || !goesOn || own[from] && own[to]) continue;
        groups = groups.map((group) => group === from ? to : group);
      }
    }
    return groups;
  }
}
