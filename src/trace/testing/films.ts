// For tests: four films and their viewers, to be logged with some twist.
import { asked, audience, type Fetch } from "./audience.ts";
import { inspected } from "./files.ts";
import { type Asked, nginxLog } from "./web_logs.ts";

export const truth = audience(3, { viewers: 24, titles: 4 });
export const url = ({ title, rung, n }: Fetch) => `/vod/t${title}/r${rung}/s${n}.ts`;
export const read = (all: Asked[]) => inspected(nginxLog(all.toSorted((a, b) => a.end! - b.end!)));
export const warningsOf = async (all: Asked[]) => (await read(all)).details.warnings.join("\n");
export const titlesIn = ({ details }: Awaited<ReturnType<typeof inspected>>) =>
  new Set(details.renditions!.map(({ title }) => title)).size;

/** A manifest just before each viewer's first segment. */
export function manifests(
  name = ({ title }: Fetch) => `/vod/t${title}/a.m3u8`,
  of = truth,
): Asked[] {
  const firsts = Map.groupBy(of.fetches, ({ viewer }) => viewer).values().map(([first]) => first);
  return asked({ ...of, fetches: [...firsts] }, (fetch) => (
    { url: name(fetch), end: fetch.end - 0.3, bytes: 700 + fetch.title }
  ));
}
export const segments = (more = (_: Fetch): Asked => ({})) =>
  asked(truth, (fetch) => ({ url: url(fetch), ...more(fetch) }));
