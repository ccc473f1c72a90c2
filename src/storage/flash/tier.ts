import type { Join } from "./join.ts";
import type { Machine } from "./machine.ts";

/** What lies below RAM: a way of using the SSD as a cache of the disks. */
export interface Tier {
  /** Whether the cache has reached the state in which a warm run starts. */
  readonly warm: boolean;
  /** Background work, done every so many seconds while requests arrive. */
  readonly timer?: { seconds: number; tick(): void };
  /** Hears that a request has missed RAM, before its first read. */
  begin?(segment: number): void;
  /** Starts the operations that bring part of a segment into RAM, and adds them to `join`. */
  read(segment: number, address: number, bytes: number, join: Join): void;
  /** Hears that a whole segment has arrived in RAM. */
  end?(segment: number): void;
  /** The same cache content on another machine. No operation may be in progress. */
  cloneOn(machine: Machine): Tier;
}

/** The baseline of section 3.3, which leaves the SSD unused. */
export function disksOnly(machine: Machine): Tier {
  return {
    get warm(): boolean {
      return machine.missedBytes >= machine.ram.capacityBytes;
    },
    read: (_segment, address, bytes, join) => machine.readDisks(address, bytes, join),
    cloneOn: disksOnly,
  };
}
