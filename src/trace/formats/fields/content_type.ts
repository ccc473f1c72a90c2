// The CDN study's five content types, from a name's extension or from a logged type.
import { CONTENT_TYPES, type ContentType } from "../../object_trace.ts";

export const IMAGE = 0, VIDEO = 1, AUDIO = 2, COMPRESSED = 3, MISC = 4;
/** A name without an extension, or a logged type that tells nothing. */
export const UNTOLD = 5;

const EXTENSIONS: Partial<Record<ContentType, string>> = {
  image: "apng avif bmp djvu gif heic ico jpe jpeg jpg jxl png psd svg tif tiff webp xcf",
  video: "3g2 3gp asf avi cmfv f4f f4v flv fmp4 ismv m2ts m2v m4s m4v mkv mov mp4 mp4v mpeg mpg " +
    "mts ogv qt rm ts webm wmv",
  audio: "aac ac3 aif aiff cmfa ec3 flac isma m4a mid mka mp2 mp3 mp4a oga ogg opus wav weba wma",
  compressed: "7z apk br bz2 cab deb dmg gem gz jar lz4 lzma rar rpm tar tbz2 tgz txz xz z zip zst",
};

const MAX_EXTENSION = 5;
const BY_NAME = new Map(
  CONTENT_TYPES.flatMap((name, type) =>
    (EXTENSIONS[name]?.split(" ") ?? []).map((extension) => [extension, type] as const)
  ),
);
const BY_KEY = new Map([...BY_NAME].map(([extension, type]) => [
  [...extension].reduceRight((key, c) => key * 37 + parseInt(c, 36) + 1, 0),
  type,
]));

/** Pairs of a key and its type, in front of the slower map. */
const recent = new Int32Array(2 * 256);

function typeOfKey(key: number): number {
  const at = 2 * (key & 255);
  if (recent[at] !== key) recent[at] = key, recent[at + 1] = BY_KEY.get(key) ?? MISC;
  return recent[at + 1];
}

/** The type of the path in `bytes` from `start` to `end`, which has no query. */
export function typeOfPath(bytes: Uint8Array, start: number, end: number): number {
  let key = 0;
  for (let at = end - 1; at >= start && at >= end - 1 - MAX_EXTENSION; at--) {
    const byte = bytes[at], letter = (byte | 32) - 97;
    if (byte === 46) return key === 0 ? UNTOLD : typeOfKey(key);
    if (letter >>> 0 < 26) key = key * 37 + letter + 11;
    else if (byte - 48 >>> 0 < 10) key = key * 37 + byte - 47;
    else break;
  }
  // Parameters may follow the extension of a URL, as in `a.ts;jsessionid=1`.
  for (let at = end - 1; bytes[start] === 47 && bytes[at] !== 47 && at > start; at--) {
    if (bytes[at] === 59) return typeOfPath(bytes, start, at);
  }
  return UNTOLD;
}

/** The type for one of the five names, a media type, an extension or Wikimedia's `image_type`. */
export function typeOfLabel(label: string): number {
  const text = label.toLowerCase().replace(/[;,].*/s, "").trim();
  if (/^-?$|octet-stream$/.test(text)) return UNTOLD;
  if (/mpegurl|dash/.test(text)) return MISC; // Manifests, some of which claim to be audio.
  const named = CONTENT_TYPES.findIndex((name) => text.split("/")[0] === name);
  if (named >= 0) return named;
  const subtype = text.replace(/^(.*\/)?(\.|x-|vnd\.)?/s, "").replace(/\+xml$/, "");
  if (/^(gzip|bzip2|zstd|java-archive)$|-compressed$/.test(subtype)) return COMPRESSED;
  return subtype === "icon" ? IMAGE : BY_NAME.get(subtype) ?? MISC;
}
