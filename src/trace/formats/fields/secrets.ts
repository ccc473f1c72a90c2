// What a log holds that could let somebody in: cookies, tokens and signatures.
import { sha256 } from "../../../core/hash.ts";

/** Arguments that sign a URL, limit its life or name a viewer, in the CDNs' usual spellings. */
const TOKEN_NAME = new RegExp(
  "token|sig(nature)?$|^sign$|secret|passw|session|^auth|hmac|nonce|jwt|^x-(amz|goog)-|^hdn|" +
    "^(exp|expires?|policy|key-?pair-?id|keyname|api_?key|md5|sid|cpn)$",
  "i",
);
const ASSIGNMENT = /([\w.-]+)(=|%3d)([^&;~/?\s]+)/gi;
/** Shorter values are too easily guessed to guard anything. */
const LONGEST_PLAIN_VALUE = 8;
const HIDDEN = "(hidden)";

/** Whether a query argument of this name says who asks, not what is asked for. */
export function isTokenName(name: string): boolean {
  return TOKEN_NAME.test(name);
}

/** Whether a text is long enough to be a secret. */
export function mayBeSecret(text: string): boolean {
  return text.length > LONGEST_PLAIN_VALUE;
}

/** What stands for a cookie: the same in every log, and of no use to a thief. */
export function digestOf(cookie: string): string {
  return `cookie-${sha256(cookie).slice(0, 12)}`;
}

/** Whether letters, digits and cases alternate as they do in a key, and in no word. */
function looksRandom(word: string): boolean {
  const changes = word.match(/[a-z]\d|\d[a-z]/gi)?.length ?? 0;
  const humps = (word.match(/[a-z][A-Z]/g)?.length ?? 0) +
    (word.match(/[a-z][A-Z]{2}(?=[A-Z]*[a-z])/g)?.length ?? 0);
  const capitals = word.replace(/[^A-Z]/g, "").length / word.length;
  return humps > 3 && capitals > 1 / 3 || changes + humps / 2 >= word.length / 6 ||
    word.length >= 32 && /\d.*\d.*\d/.test(word) &&
      /[a-z\d]{12}/i.test(word);
}

/** A URL or a field without the values of its tokens, its long arguments and its random words. */
export function withoutSecrets(text: string): string {
  if (!/[=?&%]|[\w+-]{20}/.test(text)) return text;
  return text
    .replace(
      ASSIGNMENT,
      (whole, name: string, equals: string, value: string) =>
        isTokenName(name) || mayBeSecret(value) && !/\{n\}|^\(address\)$/.test(value)
          ? name + equals + HIDDEN
          : whole,
    )
    .replace(/(?<=[?&])[^=&]+(?=&|$)/g, (bare) => mayBeSecret(bare) ? HIDDEN : bare)
    .replace(/[\w+%-]{20,}/g, (word) => looksRandom(word) ? HIDDEN : word);
}
