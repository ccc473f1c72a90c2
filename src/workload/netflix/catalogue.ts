// The titles on the server, each encoded at every bit rate, and where their segments lie.
import { KiB } from "../../core/units.ts";
import { DiscreteSampler } from "../../stats/discrete.ts";
import { Random } from "../../stats/random.ts";
import type { MediaFile, MediaKind } from "../../trace/video_trace.ts";
import type { Model } from "./model.ts";

/** One film or episode. */
export interface Title {
  /** Its first file's id. The others follow in the order of the ladders. */
  firstFile: number;
  segments: number;
  /** The size of the offset table with which each of its files begins. */
  tableBytes: number;
  /** Where its segments begin in the shared run of scenes. */
  firstScene: number;
}

/** The bit rates of one kind of file. */
export interface Ladder {
  kbps: number[];
  /** The place of its lowest rung among a title's files. */
  firstFile: number;
}

/** Titles cut their segments from one long run of scenes, so no file needs a table in memory. */
const SCENES = 1 << 16;
/** The correlation between the sizes of neighbouring segments. */
const SCENE_MEMORY = 0.9;

/** Running totals of segment sizes relative to the nominal bit rate, which have a mean of 1. */
function sceneTotals(count: number, sigma: number, random: Random): Float64Array {
  const totals = new Float64Array(count + 1);
  for (let i = 0, level = random.normal(); i < count; i++) {
    level = SCENE_MEMORY * level + Math.sqrt(1 - SCENE_MEMORY ** 2) * random.normal();
    totals[i + 1] = totals[i] + Math.exp(sigma * level - sigma ** 2 / 2);
  }
  return totals;
}

/** The content of the server. */
export class Catalogue {
  readonly titles: Title[] = [];
  readonly files: MediaFile[] = [];
  readonly ladders: Record<MediaKind, Ladder>;
  #totals: Float64Array;
  #bytesPerKbps: number;

  constructor(model: Model, seed: number) {
    const { audioKbps, videoKbps, combinedKbps, segmentSeconds, drives } = model;
    this.ladders = {
      audio: { kbps: audioKbps, firstFile: 0 },
      video: { kbps: videoKbps, firstFile: audioKbps.length },
      combined: { kbps: combinedKbps, firstFile: audioKbps.length + videoKbps.length },
    };
    this.#bytesPerKbps = segmentSeconds * 1000 / 8;
    const random = new Random(seed, "netflix/titles"),
      lengths = new DiscreteSampler(model.titleWeights);
    for (let i = 0; i < model.titlesPerDrive * drives; i++) {
      const seconds = model.titleMinutes[lengths.sample(random)] * 60 * random.uniform(0.8, 1.2);
      this.titles.push({
        firstFile: i * (this.ladders.combined.firstFile + combinedKbps.length),
        segments: Math.ceil(seconds / segmentSeconds),
        tableBytes: Math.ceil(random.logNormal(model.tableKiB * KiB, model.tableSigma)),
        firstScene: random.integer(SCENES),
      });
    }
    const longest = this.titles.reduce((most, title) => Math.max(most, title.segments), 0);
    this.#totals = sceneTotals(
      SCENES + longest,
      model.sceneSigma,
      new Random(seed, "netflix/scenes"),
    );
    this.#placeFiles(model, new Random(seed, "netflix/drives"));
  }

  /** Where a segment begins in a title's file of this bit rate; the file's size for `segments`. */
  offset(title: Title, kbps: number, segment: number): number {
    const played = this.#totals[title.firstScene + segment] - this.#totals[title.firstScene];
    return title.tableBytes + Math.floor(played * kbps * this.#bytesPerKbps);
  }

  #placeFiles({ drives, driveSkew, segmentSeconds }: Model, random: Random): void {
    // The fullest drive holds the same multiple of the mean however many drives there are.
    const shares = Array.from(
      { length: drives },
      (_, d) => 1 + driveSkew * (1 - 2 * d / (drives - 1 || 1)),
    );
    const drive = new DiscreteSampler(shares);
    this.titles.forEach((title, index) => {
      const name = `t${index + 1}`;
      for (const kind of ["audio", "video", "combined"] as const) {
        for (const kbps of this.ladders[kind].kbps) {
          this.files.push({
            name: `/${name}/${kind}-${kbps}.mp4`,
            title: name,
            kind,
            bitrateKbps: kbps,
            sizeBytes: this.offset(title, kbps, title.segments),
            durationSeconds: title.segments * segmentSeconds,
            drive: drive.sample(random),
          });
        }
      }
    });
  }
}
