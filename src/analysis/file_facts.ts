import type { MediaFile } from "../trace/video_trace.ts";

/** The kinds by which requests and chains are counted. */
export const KINDS = ["audio", "video", "combined", "unknown"] as const;

/** One of {@link KINDS}. */
export type Kind = (typeof KINDS)[number];

/** The index of audio in {@link KINDS}. */
export const AUDIO = 0;

/** A catalogue as columns by file id, for loops over requests. */
export interface FileFacts {
  /** Indices into {@link KINDS}. */
  kind: Uint8Array;
  /** The nominal bit rate, or 0 if it is not known. */
  kbps: Float64Array;
}

/** The columns of a catalogue. */
export function fileFacts(files: MediaFile[]): FileFacts {
  const kind = new Uint8Array(files.length), kbps = new Float64Array(files.length);
  files.forEach((file, id) => {
    kind[id] = KINDS.indexOf(file.kind ?? "unknown");
    kbps[id] = file.bitrateKbps ?? 0;
  });
  return { kind, kbps };
}

/** Nominal title time: how long these bytes play at the file's nominal bit rate (section II). */
export function nominalSeconds(bytes: number, kbps: number): number {
  return bytes * 8 / (kbps * 1000);
}
