// What blktrace and iostat would show of a run.
import { mean } from "../../stats/interval.ts";
import type { Machine } from "./machine.ts";

/** The most commands of each kind that are kept for a scatter plot. */
const MOST_POINTS = 1600;
/** A sample counts as part of a busy peak from this utilisation on. */
const PEAK = 0.99;

/** SSD commands, evenly thinned. */
export interface Accesses {
  seconds: number[];
  offsets: number[];
}

/** The device-level record of a run. */
export interface Recording {
  reads: Accesses;
  writes: Accesses;
  /** How many write commands had each size in bytes, smallest size first. */
  writeSizes: [bytes: number, commands: number][];
  sampleSeconds: number;
  /** The busy share of each sample; for the disks, the mean of the members. */
  ssdBusy: number[];
  disksBusy: number[];
}

/** Keeps every nth access, and doubles n whenever it has too many. */
class Thinner {
  kept: Accesses = { seconds: [], offsets: [] };
  #stride = 1;
  #seen = 0;

  add(seconds: number, offset: number): void {
    if (this.#seen++ % this.#stride !== 0) return;
    this.kept.seconds.push(seconds);
    if (this.kept.offsets.push(offset) < MOST_POINTS) return;
    const halve = (values: number[]): number[] => values.filter((_, i) => i % 2 === 0);
    this.kept = { seconds: halve(this.kept.seconds), offsets: halve(this.kept.offsets) };
    this.#stride *= 2;
  }
}

/** A device books its time when it accepts work, so what exceeds a sample belongs to later ones. */
function busyMeter(device: { busySeconds: number }, sampleSeconds: number): () => number {
  let reported = 0;
  return () => {
    const seconds = Math.min(sampleSeconds, device.busySeconds - reported);
    reported += seconds;
    return seconds / sampleSeconds;
  };
}

/** Watches a machine's first `seconds`, about `samples` times. Call the result after the run. */
export function record(machine: Machine, seconds: number, samples: number): () => Recording {
  const reads = new Thinner(), writes = new Thinner(), sizes = new Map<number, number>();
  machine.onCommand = (time, write, offset, bytes) => {
    if (time > seconds) return;
    (write ? writes : reads).add(time, offset);
    if (write) sizes.set(bytes, (sizes.get(bytes) ?? 0) + 1);
  };
  // Whole seconds, or the samples would beat against work that is done once a second.
  const sampleSeconds = Math.min(seconds, Math.max(1, Math.round(seconds / samples)));
  const ssdBusy: number[] = [], disksBusy: number[] = [];
  const ssd = busyMeter(machine.ssd, sampleSeconds);
  const disks = machine.disks.disks.map((disk) => busyMeter(disk, sampleSeconds));
  const sample = (): void => {
    ssdBusy.push(ssd());
    disksBusy.push(mean(disks.map((meter) => meter())));
    const next = (ssdBusy.length + 1) * sampleSeconds;
    if (next <= seconds) machine.events.schedule(next, sample);
  };
  machine.events.schedule(sampleSeconds, sample);
  return () => {
    const writeSizes = [...sizes].sort(([a], [b]) => a - b);
    return {
      reads: reads.kept,
      writes: writes.kept,
      writeSizes,
      sampleSeconds,
      ssdBusy,
      disksBusy,
    };
  };
}

/** The median size of a write command; NaN if there was none. */
export function medianWriteBytes({ writeSizes }: Pick<Recording, "writeSizes">): number {
  let left = writeSizes.reduce((total, [, commands]) => total + commands, 0) / 2;
  return writeSizes.find(([, commands]) => (left -= commands) <= 0)?.[0] ?? NaN;
}

/** The mean time between the starts of the SSD's fully busy stretches; NaN with fewer than two. */
export function peakPeriodSeconds(
  { ssdBusy, sampleSeconds }: Pick<Recording, "ssdBusy" | "sampleSeconds">,
): number {
  const starts = ssdBusy.flatMap((busy, i) => busy >= PEAK && ssdBusy[i - 1] < PEAK ? [i] : []);
  if (starts.length < 2) return NaN;
  return (starts[starts.length - 1] - starts[0]) / (starts.length - 1) * sampleSeconds;
}
