// The changes of the cache key: without tokens, without the host, or without the query.
import { HEADER_SLACK } from "../../trace/formats/fields/request.ts";
import { counted } from "../../trace/formats/tally.ts";
import type { Doubt } from "../finding.ts";
import type { Setting, Variant } from "./changes.ts";
import * as lines from "./lines.ts";
import { MANIFEST, type Site, siteOf } from "./site.ts";

/** So many requests show an object's true size, though some viewers break off. */
const LEAST_REQUESTS = 3;
const WHOLE_QUERY = { before: "[^?]*", value: "\\?.*" };

/** Why a key would answer some requests with the content of others, or false. */
function whyMixing({ length, logged, size, kind }: Site, twin: Uint32Array): Doubt {
  const requests = new Uint32Array(twin.length), sizes = new Float64Array(twin.length);
  let mixed = 0;
  for (let i = 0; i < length; i++) {
    if (kind[i] <= MANIFEST || ++requests[logged[i]] !== LEAST_REQUESTS) continue;
    mixed += +(Math.abs((sizes[twin[logged[i]]] ||= size[i]) - size[i]) > HEADER_SLACK);
  }
  return mixed > 0 &&
    `${
      counted(mixed, "name")
    } would share a key with another of a different size, and so get its content`;
}

/** Whether the key could do without the host alone. */
export function hasAliases(shorterKeys: Setting["shorterKeys"]): boolean {
  return shorterKeys.some(({ host, tokens, query }) => host && !tokens && !query);
}

/** Manifests keep the tokens that they have, since they hand them on to the player. */
export function keys({ all, sites, shorterKeys, keyParts, tokens: pieces }: Setting): Variant[] {
  const aliases = hasAliases(shorterKeys);
  const keyed = shorterKeys.some(({ tokens }) => tokens);
  const but = all.kind.some((kind) => kind <= MANIFEST) ? ", except for manifests" : "";
  return shorterKeys.map(({ tokens, host, query, common, twin }) => {
    const withoutHost = host && aliases, spares = tokens || !!query;
    const what = [withoutHost && "the host", tokens && "the tokens", query && "the query"];
    const cautions = [
      withoutHost && "Every host must serve the same content at the same path.",
      tokens && "If they grant access, the cache must then check each one itself.",
      tokens &&
      (pieces.includes(undefined)
        ? "No pattern tells this log's tokens from its other names, so there are no lines."
        : "Make sure that the pattern matches nothing but tokens, also in names that this log lacks."),
    ];
    return {
      action: `Leave ${what.filter(Boolean).join(" and ")} out of the cache key${
        spares ? but : ""
      }`,
      caution: cautions.filter(Boolean).join(" "),
      doubt: query
        ? "equal sizes do not prove that no argument chooses the content"
        : common && "several clients use the same token, so it may be a version of the content" ||
          whyMixing(all, twin),
      // Tokens that the cache ignores already must stay out of the new key.
      lines: lines.key([...tokens || !keyed ? pieces : [], ...query ? [WHOLE_QUERY] : []], {
        ...keyParts,
        ...host && { host: "" },
        manifests: !spares,
      }),
      values: { withoutTokens: +tokens, withoutHost: +withoutHost, withoutQuery: +!!query },
      sites: sites.map((site) =>
        siteOf({
          ...site,
          logged: site.logged.map((id, i) => site.kind[i] > MANIFEST || !spares ? twin[id] : id),
        })
      ),
    };
  });
}
