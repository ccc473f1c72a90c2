// What each object of a trace is, for caches that see the video.
import { withoutAddresses } from "../formats/fields/names.ts";
import { withoutSecrets } from "../formats/fields/secrets.ts";
import { type Content, REQUEST_ROLES } from "../object_trace.ts";
import { MANIFEST } from "../store/video_rows.ts";
import type { Identity } from "./identify.ts";
import type { SettledKeys } from "./keys/settle_keys.ts";
import type { NamedLog } from "./named_log.ts";
import { splitPath, titlesOfFolders } from "./names.ts";
import { combined, firstsOf, readable, twinsBy } from "./texts.ts";

const [IS_MANIFEST, IS_INIT, IS_SEGMENT, IS_FILE, IS_OTHER] = REQUEST_ROLES.keys();

/** The content of so many objects of which nothing is known. */
export function blankContent(objects: number, nameOf: Content["nameOf"]): Content {
  const [title, rendition, segment, series] = [0, 1, 2, 3].map(() =>
    new Int32Array(objects).fill(-1)
  );
  const role = new Uint8Array(objects).fill(IS_OTHER),
    twin = new Uint32Array(objects).map((_, id) => id);
  return { role, title, rendition, segment, series, twin, titles: [], renditions: [], nameOf };
}

/** The twins of a log in which no request may be for video. */
export function plainTwins(keys: SettledKeys, keyOf: Uint32Array): Uint32Array {
  const { name, part, host } = keys.table();
  return twinsBy(keyOf, part, name, ...keys.hostsApart ? [host] : []);
}

/** The identity's view by object. `keyOf` gives each object one of its keys. */
export function contentOf(
  log: NamedLog,
  keys: SettledKeys,
  identity: Identity,
  keyOf: Uint32Array,
): Content {
  const { table, marks, collector: { options } } = log, { files, fileOf, placeOf } = identity;
  const hide = options.showIds || log.own ? undefined : withoutSecrets;
  const nameOf = (object: number): string =>
    withoutAddresses([readable(table.textOf(table.name[keyOf[object]]))], hide)[0];
  const content = blankContent(keyOf.length, nameOf), titleIds = new Map<string, number>();
  const titleOf = (name: string): number =>
    titleIds.getOrInsertComputed(name, () => content.titles.push(name) - 1);
  const renditionIds = new Map(
    identity.renditions.entries().map(([settled, found]) => {
      const { pattern: name, title, live = false, places: segments, ended, segmentSeconds } = found;
      const meanBytes = settled.laid!.candidate.numbering.meanBytes();
      const facts = { name, title: titleOf(title!), live, segments, ended, meanBytes };
      return [
        settled,
        content.renditions.push({
          ...facts,
          ...segmentSeconds && { segmentSeconds },
          ...found.restarts && { restarts: true as const },
        }) - 1,
      ];
    }),
  );
  const inFolder = titlesOfFolders(content.renditions);
  const ofKeys = (column: ArrayLike<number>): Uint32Array => keyOf.map((key) => column[key]);
  const file = ofKeys(fileOf), part = ofKeys(table.part), host = ofKeys(table.host);
  const plain = combined(file, part),
    apart = combined(plain, keys.hostsShared ? file : host, keys.tokensOf(keyOf));
  // Between hosts, only the files tell what is the same content.
  const place = keyOf.map((key) =>
    placeOf[key] >= 0 ? placeOf[key] : fileOf[key] >= 0 ? 0 : table.name[key]
  );
  const same = combined(
    file,
    place,
    part,
    host.map((id, at) => fileOf[keyOf[at]] >= 0 ? 0 : log.groupOfHost(id)),
  );
  // Hosts and tokens tell series apart only where one segment is several objects.
  const seen = new Uint8Array(keyOf.length), crowded = new Uint8Array(files.length);
  for (const [object, id] of same.entries()) {
    if (seen[id]) crowded[file[object]] = 1;
    seen[id] = 1;
  }
  const series = apart.map((id, at) => crowded[file[at]] ? 2 * id + 1 : 2 * plain[at]);
  const seriesIds = new Map<number, number>();
  content.twin = firstsOf(same);
  for (let object = 0; object < keyOf.length; object++) {
    const key = keyOf[object], settled = files[fileOf[key]], rendition = renditionIds.get(settled);
    const manifest = marks[table.name[key]] & MANIFEST;
    if (rendition !== undefined) {
      content.role[object] = IS_SEGMENT;
      content.title[object] = content.renditions[rendition].title;
      content.rendition[object] = rendition;
      content.segment[object] = placeOf[key];
      content.series[object] = seriesIds.getOrInsert(series[object], seriesIds.size);
    } else if (settled || manifest) {
      const init = settled?.init || settled?.file.initialises;
      content.role[object] = manifest ? IS_MANIFEST : init ? IS_INIT : IS_FILE;
      content.title[object] = settled?.file.title !== undefined || settled && !init
        ? titleOf(settled.file.title ?? settled.file.name)
        : inFolder.get(splitPath(nameOf(object))[0]) ?? -1;
    }
  }
  return content;
}
