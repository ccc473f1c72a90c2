export { CONTENT_TYPES } from "./object_trace.ts";
export type { ContentType, ObjectBlock, ObjectStream, ObjectTrace } from "./object_trace.ts";
export type { ReadOptions } from "./read_options.ts";
export type { MediaFile, MediaKind, VideoTrace } from "./video_trace.ts";
