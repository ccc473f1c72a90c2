// What a study concludes from a user's trace, in words for an operator.
import { percentText } from "../figure/numbers.ts";
import { counted } from "../trace/formats/tally.ts";

/** One conclusion. */
export interface Finding {
  /** The same in every run, such as `cache-size`. */
  id: string;
  /** Plain sentences. They end with the reasons if it is not firm. */
  text: string;
  /** Whether it has passed the four tests of `docs/findings.md`. */
  firm: boolean;
  /** The `study/id` of the figure or table that shows it. */
  output: string | null;
  /** The numbers behind the text. Ratios run from 0 to 1, and other names end in their unit. */
  values: Record<string, number> & {
    /** Null if the cache evicted nothing. */
    fittedSizeBytes?: number | null;
    /** Null if no manifest expired. */
    fittedManifestTtlSeconds?: number | null;
  };
  /** For advice, the lines that make the change. */
  lines?: { nginx?: string[]; varnish?: string[] };
}

/** What starts the reasons in the text of a finding that is not firm. */
export const NOT_FIRM = " Not firm: ";

/** Why a test was failed, or false where it was passed. */
export type Doubt = string | false | undefined;

/** The four tests of a firm finding. Each has the reasons why it was failed. */
export interface Tests {
  /** The reading of the log holds together. */
  reading: Doubt[];
  /** A model explains the real cache. */
  model?: Doubt[];
  /** What was chosen holds on data that it was not chosen on. */
  holdOut?: Doubt[];
  /** No hardware is assumed. */
  hardware?: Doubt[];
}

type Place = Pick<Finding, "id" | "output" | "lines"> & { values: Record<string, number | null> };

/** A finding that is firm if it has passed its tests. */
export function finding({ id, output, values, lines }: Place, text: string, tests: Tests): Finding {
  const { reading, model = [], holdOut = [], hardware = [] } = tests;
  const impossible = Object.entries(values).some(([key, value]) =>
    /(Share|Ratio)$/.test(key) && value! > 1 + 1e-9
  );
  const failed = [
    impossible && "a share is above 100%",
    ...reading,
    ...model,
    ...holdOut,
    ...hardware,
  ];
  const reasons = [...new Set(failed.filter(Boolean))].join("; ");
  const known = Object.entries(values).filter(([, value]) =>
    value === null || Number.isFinite(value)
  )
    .map(([key, value]) => [key, value! % 1 === 0 ? value : Number(value!.toPrecision(5))]);
  return {
    id,
    text: reasons ? `${text}${NOT_FIRM}${reasons}.` : text,
    firm: !reasons,
    output,
    values: Object.fromEntries(known),
    ...lines && Object.keys(lines).length > 0 && { lines },
  };
}

/** The test of hardware: `example` is one of the parameters that describe a drive. */
export function assumedDrive(described: boolean, example: string): Doubt[] {
  return [!described && `the drive is a model: describe yours, with --set ${example}=… and more`];
}

/** `12% fewer misses`, `3% more misses` or `as many misses`, for a count beside its base. */
export function changeText(count: number, base: number, noun: string): string {
  if (count === base) return `as many ${noun}`;
  return `${percentText(count / base - 1)} ${count < base ? "fewer" : "more"} ${noun}`;
}

/** With fewer sessions, a share of them is not known to within ten points. */
const ENOUGH_SESSIONS = 100;

/** The doubt that a trace has too few sessions. */
export function fewSessions(sessions: number): Doubt {
  return sessions < ENOUGH_SESSIONS && `only ${counted(sessions, "session")}`;
}
