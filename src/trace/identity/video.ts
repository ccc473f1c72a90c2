// All that decides what is video. It is loaded only when asked for, so that a plain replay starts sooner.
export { readCatalog } from "./catalog/catalog.ts";
export { blankContent, contentOf, plainTwins } from "./content.ts";
export { identify, noVideo } from "./identify.ts";
export { NamedLog } from "./named_log.ts";
export { VideoCollector } from "./video_collector.ts";
