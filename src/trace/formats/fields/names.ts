// Names from a trace, on their way to figures and tables.

const ADDRESS = new RegExp(
  [
    /(?<![\d.])(?:\d{1,3}\.){3}\d{1,3}(?!\d)/,
    // What is left of one whose end was taken for a token.
    /(?<![\da-z.:])(?:(?:\d{1,3}\.){2,3}|(?:[\da-f]{1,4}:){2,7})\(hidden\)/,
    /(?<![\da-f:])(?:[\da-f]{1,4}(?::|%3a)){7}[\da-f]{1,4}/,
    /(?<![\da-z])(?:[\da-f]{1,4}(?::|%3a)){1,7}(?:(?::|%3a)[\da-f]{0,4}){1,7}(?![\da-z])/,
    /(?<![\da-z:])::(?:[\da-f]{1,4}:){0,6}[\da-f]{1,4}(?![\da-z.])/,
  ].map((pattern) => pattern.source).join("|"),
  "gi",
);

/** Whether a text starts with an IP address. */
export function isAddress(text: string): boolean {
  return text.search(ADDRESS) === 0;
}

/** Hides IP addresses in names, and what `hide` takes out. Names that then look alike are numbered. */
export function addressHider(hide = (name: string): string => name): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const hidden = hide(/\d\.\d|:|%3a/i.test(name) ? name.replace(ADDRESS, "(address)") : name);
    if (hidden === name) return name;
    const count = (counts.get(hidden) ?? 0) + 1;
    counts.set(hidden, count);
    return count === 1 ? hidden : `${hidden} ${count}`;
  };
}

/** Some names through one {@link addressHider}. */
export function withoutAddresses(names: string[], hide?: (name: string) => string): string[] {
  return names.map(addressHider(hide));
}

/**
 * A name as a field of the project's own CSV. An apostrophe guards what a spreadsheet would run as
 * a formula, or a reader would take for a comment, a blank or a whole URL.
 */
export function guarded(name: string): string {
  const text = /^['=+\-@#\s]|^$|^https?:/i.test(name) ? `'${name}` : name;
  return /[",\r\n]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Undoes the apostrophe of {@link guarded}. */
export function unguarded(text: string): string {
  return text.startsWith("'") ? text.slice(1) : text;
}

/** A text without its percent-encoding, if that is valid. */
export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
