/** The content types of the CDN study. A trace's `type` column holds indices into this list. */
export const CONTENT_TYPES = ["image", "video", "audio", "compressed", "misc"] as const;

/** One of {@link CONTENT_TYPES}. */
export type ContentType = (typeof CONTENT_TYPES)[number];

/** What a request can be for. `file` is a media file that is no segment, or a range of one. */
export const REQUEST_ROLES = ["manifest", "init", "segment", "file", "other"] as const;

/** One of {@link REQUEST_ROLES}. */
export type RequestRole = (typeof REQUEST_ROLES)[number];

/**
 * What the cache that wrote a log did. `expired` is a miss of an object that it held, and `pass` one
 * that it did not try to keep.
 */
export const CACHE_STATUSES = ["untold", "hit", "miss", "expired", "pass"] as const;

/** One encoding of a title, whose segments are objects. */
export interface RenditionFacts {
  /** The path of its segments, with `{n}` for the number. */
  name: string;
  /** An index into {@link Content.titles}. */
  title: number;
  /** Whether its segments appear with the clock. */
  live: boolean;
  /** One more than the highest segment that is known to exist. */
  segments: number;
  /** Whether it is known that no segment follows those. */
  ended: boolean;
  /** The mean size of its segments. */
  meanBytes: number;
  /** Set for a live one whose numbers start again, so that a name has several contents. */
  restarts?: true;
  /** The playing time of one, if known. */
  segmentSeconds?: number;
}

/** What a trace's objects are. The columns are by object id, and hold -1 where nothing applies. */
export interface Content {
  /** Indices into {@link REQUEST_ROLES}. */
  role: Uint8Array;
  /** Indices into `titles`. */
  title: Int32Array;
  /** Indices into `renditions`, for segments. */
  rendition: Int32Array;
  /** A segment's place in its rendition, from 0. Segments that nobody asked for have places too. */
  segment: Int32Array;
  /**
   * Dense ids that segments share if their keys differ in the number alone. A rendition has several
   * where tokens or hosts are part of the key.
   */
  series: Int32Array;
  /** The first object with the same content: itself, unless a token or a host keeps them apart. */
  twin: Uint32Array;
  /** The titles' names. */
  titles: string[];
  /** The renditions. */
  renditions: RenditionFacts[];
  /** An object's name, without tokens and addresses. */
  nameOf(object: number): string;
}

/** Consecutive requests for objects, one column a field. Every column has `length` entries. */
export interface ObjectBlock {
  /** The number of requests. */
  length: number;
  /** Seconds, never decreasing; since the epoch where the log has a date. */
  time: Float64Array;
  /** Dense ids from 0. */
  object: Uint32Array;
  /** Bytes, as each request logged them. */
  size: Float64Array;
  /** Indices into {@link CONTENT_TYPES}, if the trace tells. */
  type?: Uint8Array;
  /** Dense publisher ids, if the trace tells. */
  publisher?: Uint32Array;
  /** The time taken to serve each request, if logged. */
  serviceSeconds?: Float32Array;
  /**
   * The time to live in force at each request, if logged; 0 where there is none. In a key-value
   * trace it is that of the key's latest write, so the read that first misses has none yet.
   */
  ttlSeconds?: Float32Array;
  /** Dense ids of viewing sessions, or -1 where the log does not tell. It comes with `content`. */
  session?: Int32Array;
  /** Dense ids of the sites, such as a CDN's points of presence, that served each request. */
  site?: Uint32Array;
  /** Indices into {@link CACHE_STATUSES}, if logged. */
  cacheStatus?: Uint8Array;
  /** What the objects are, if that was asked for. All blocks of a trace share it. */
  content?: Content;
  /** One more than the highest object id up to and including this block. */
  objects: number;
}

/** A whole object trace in memory. It is a single block. */
export interface ObjectTrace extends ObjectBlock {
  /** Names by publisher id. */
  publisherNames?: string[];
}

/**
 * An object trace in blocks, for traces beyond memory. A block is valid only until the next one is
 * asked for. `[trace]` is a stream of a trace held whole.
 */
export type ObjectStream = Iterable<ObjectBlock> | AsyncIterable<ObjectBlock>;

/** Which of the periods that follow one another from `startSeconds` holds `seconds`, from 0. */
export function periodOf(seconds: number, startSeconds: number, periodSeconds: number): number {
  return Math.floor((seconds - startSeconds) / periodSeconds);
}

const [, HIT, MISS, EXPIRED] = CACHE_STATUSES.keys();

/** Whether a logged status says that the cache fetched an object in order to keep it. */
export function isFetch(status: number): boolean {
  return status === MISS || status === EXPIRED;
}

/** Whether a logged status says that the cache had the object, fresh or not. */
export function wasHeld(status: number): boolean {
  return status === HIT || status === EXPIRED;
}
