// What a name says of itself, before any request for it is looked at.
import { AUDIO, typeOfLabel, VIDEO } from "../formats/fields/content_type.ts";

/** An initialisation segment holds metadata alone. */
export const LARGEST_INIT_BYTES = 32_000;

/** A path's folder, with its slash, and the name after it. */
export function splitPath(path: string): [folder: string, name: string] {
  const mark = path.indexOf("?"), cut = path.lastIndexOf("/", mark < 0 ? Infinity : mark) + 1;
  return [path.slice(0, cut), path.slice(cut)];
}

/** A name with every number alike. */
export function shapeOf(name: string): string {
  return name.replace(/\d+/g, "0");
}

/** What paths of one layout share: their depth, and the shape of the file's name. */
export function formOf(path: string): string {
  return `${path.split("/").length} ${shapeOf(splitPath(path)[1])}`;
}

/** In lower case, or empty. Parameters may follow it, as in `a.ts;jsessionid=1`. */
export function extensionOf(name: string): string {
  return /^[^?]*\.(\w{1,5})(?:;[^/?]*)?(?:\?|$)/.exec(name)?.[1].toLowerCase() ?? "";
}

/** Whether its extension is one of audio or video. */
export function isMediaName(name: string): boolean {
  const type = typeOfLabel(extensionOf(name));
  return type === VIDEO || type === AUDIO;
}

/** Whether a name has an extension that hardly anything but a segment has. */
export function endsLikeSegment(name: string): boolean {
  return /^(ts|m4s|cmfv|cmfa|fmp4|f4f|aac|ac3|ec3)$/.test(extensionOf(name));
}

/** Whether a name has a manifest's extension, or has none and calls itself one. */
export function isManifestName(name: string): boolean {
  const extension = extensionOf(name);
  return extension === ""
    ? /^(manifest|playlist)\b/i.test(splitPath(name)[1])
    : /^(m3u8?|mpd|f4m|ismc)$/.test(extension);
}

/** Whether a name says that it is that of an initialisation segment, and its size allows that. */
export function isInitName(path: string, bytes = 0): boolean {
  if (bytes > LARGEST_INIT_BYTES) return false;
  return /(?<![a-z])(init|Init|INIT)(iali[sz]ation)?(?![a-z])|init\.\w+(\?|$)|^Fragments\([^=]*=i[,)]/
    .test(
      splitPath(path)[1],
    );
}

/** By folder, the title of all renditions below it, or undefined if they have several. */
export function titlesOfFolders<T>(
  renditions: { name: string; title: T }[],
): Map<string, T | undefined> {
  const titles = new Map<string, T | undefined>();
  for (const { name, title } of renditions) {
    for (
      let [folder] = splitPath(name);
      folder.length > 1;
      [folder] = splitPath(folder.slice(0, -1))
    ) {
      titles.set(folder, titles.getOrInsert(folder, title) === title ? title : undefined);
    }
  }
  return titles;
}
