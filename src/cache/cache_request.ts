// A request as the rules of a user's own see it.
import { UserError } from "../core/errors.ts";
import { missingFields } from "../core/ignored.ts";
import { warn } from "../core/warn.ts";
import {
  type Content,
  CONTENT_TYPES,
  type ContentType,
  REQUEST_ROLES,
  type RequestRole,
} from "../trace/object_trace.ts";
import type { Batch } from "./cache.ts";

/** What a request is for. What the trace does not tell, or what does not apply, is undefined. */
export interface VideoFacts {
  /** `file` is a media file that is no segment, or a range of one. */
  role: RequestRole;
  /** The title's name. */
  title?: string;
  /** The name of a segment's rendition. */
  rendition?: string;
  /** A segment's place in its rendition, from 0, which need not be the number in its name. */
  segment?: number;
  /** The viewing session, a whole number from 0. A prefetch has none. */
  session?: number;
  /** Whether it is a segment of a live stream. */
  live: boolean;
}

/** A request, as a rule of your own sees it. */
export interface CacheRequest {
  /** The object's id, a whole number from 0. */
  object: number;
  /** Bytes, as this request logged them. */
  size: number;
  /** Seconds, never decreasing. */
  time: number;
  /** `misc` where the trace tells no types. */
  type: ContentType;
  /** What it is for. Reading a log for this takes longer, so that is done only if a rule asks. */
  readonly video: VideoFacts;
  /** The object's name, without tokens and addresses. It is read as `video` is. */
  readonly name: string;
}

/** A rule has asked what a request is for, of a trace that was read without that. */
export class NoContent extends UserError {
  constructor() {
    super(
      "A rule reads request.video or request.name, which are not known here: give simulate a " +
        "log, or rows such as { time, object, size, rendition, segment, session }",
    );
  }
}

/** Whether a rule has been thrown a {@link NoContent}, which it may have caught. */
let refused = false;
/** The rule that is being called, for its warnings. */
let calling = "a rule";

function refuse(): never {
  refused = true;
  throw new NoContent();
}

/** Runs code that calls a user's rule. A {@link NoContent} gets out even if the rule catches it. */
export function callingRule(who: string, work: () => void): void {
  refused = false;
  calling = who;
  try {
    work();
  } catch (error) {
    if (!refused) throw error;
  } finally {
    calling = "a rule";
  }
  if (refused) throw new NoContent();
}

/** What a request says where the trace tells nothing. */
const UNTOLD: Record<keyof VideoFacts, unknown> = {
  role: "other",
  title: undefined,
  rendition: undefined,
  segment: undefined,
  session: undefined,
  live: false,
};
const FIELDS = Object.keys(UNTOLD) as (keyof VideoFacts)[];
const MISSPELT = missingFields("request.video", FIELDS, () => calling);
const WRITABLE = { writable: true };

/** A prototype of facts, on which reading a field that is not `told` calls `untold`. */
function factsPrototype(told: object, untold: (field: string) => void): VideoFacts {
  const entries = FIELDS.map((field) => [
    field,
    Reflect.get(told, field) ? WRITABLE : { get: () => (untold(field), UNTOLD[field]) },
  ]);
  return Object.create(MISSPELT, Object.fromEntries(entries));
}

/** The `video` of all requests that were read without it. It can be copied, but not looked into. */
const UNREAD: VideoFacts = Object.freeze(Object.create(factsPrototype({}, refuse)));

type Describe = (object: number, session: number) => VideoFacts;
const describers = new WeakMap<Content, Describe>();

/** Makes a trace's facts. They leave out the fields that no request has, so that reading one warns. */
function describerOf(content: Content, sessions: boolean): Describe {
  const segments = content.renditions.length > 0, said = new Set<string>();
  const told = {
    role: content.role.some((role) => REQUEST_ROLES[role] !== "other"),
    title: content.titles.length > 0,
    rendition: segments,
    segment: segments,
    session: sessions,
    live: segments,
  };
  const prototype = factsPrototype(told, (field) => {
    if (said.size === said.add(field).size) return;
    warn(
      `a rule reads request.video.${field}, which this trace tells of no request, so it is always ` +
        `${UNTOLD[field as keyof VideoFacts]}. Give simulate a log of video segments, or rows ` +
        "such as { time, object, size, title, rendition, segment, session }.",
    );
  });
  return (id, session) => {
    const { role, title, titles, rendition, renditions, segment } = content;
    const facts: VideoFacts = Object.create(prototype);
    if (told.role) facts.role = REQUEST_ROLES[role[id]];
    if (told.title) facts.title = title[id] < 0 ? undefined : titles[title[id]];
    if (segments) {
      const of = rendition[id] < 0 ? undefined : renditions[rendition[id]];
      facts.rendition = of?.name;
      facts.segment = segment[id] < 0 ? undefined : segment[id];
      facts.live = of?.live ?? false;
    }
    if (sessions) facts.session = session < 0 ? undefined : session;
    return facts;
  };
}

/** Request `i` of a batch. It stays valid when the batch is gone, and `{ ...request }` copies it. */
export class RequestView implements CacheRequest {
  // Fields that began as undefined would box each number.
  declare object: number;
  declare size: number;
  declare time: number;
  declare type: ContentType;
  declare video: VideoFacts;
  #content?: Content;

  constructor(batch: Omit<Batch, "nextUse">, i: number) {
    const { object, size, time, type, session, content } = batch;
    this.object = object[i];
    this.size = size[i];
    this.time = time[i];
    this.type = CONTENT_TYPES[type[i]];
    if (batch.copiesVideo) this.video = UNREAD;
    if (!content) return;
    let describe = describers.get(content);
    if (!describe) describers.set(content, describe = describerOf(content, !!session));
    this.video = describe(object[i], session ? session[i] : -1);
    this.#content = content;
    Object.defineProperty(this, "name", OWN_NAME);
  }

  get name(): string {
    return (this.#content ?? refuse()).nameOf(this.object);
  }
}

const OWN_NAME = {
  ...Object.getOwnPropertyDescriptor(RequestView.prototype, "name"),
  enumerable: true,
};
const PLAIN = ["object", "size", "time", "type", "video"];

// Setting a field that no prototype has would go through the proxy, which is slow.
for (const field of PLAIN) Object.defineProperty(RequestView.prototype, field, WRITABLE);
RequestView.prototype.video = UNREAD;
Object.setPrototypeOf(
  RequestView.prototype,
  missingFields("a request", [...PLAIN, "name"], () => calling),
);
