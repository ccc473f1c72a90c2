// A fault of V8 in Deno 2.5.6 to 2.9.6: when code from its Maglev compiler is left, the objects of
// one literal can come to share their fractional or large numbers.
import { warn } from "../core/warn.ts";

/** The cure, for every process that computes results. Workers inherit it. */
export const V8_FLAGS = "--no-maglev-escape-analysis";

/** What to do about an unsafe engine. */
export const ENGINE_REMEDY: string = `Start Deno with --v8-flags=${V8_FLAGS}, or set ` +
  `DENO_V8_FLAGS=${V8_FLAGS}. For a notebook, "deno task kernel" installs a kernel that has it`;

/** An engine that has not compiled a small, hot function by then has no Maglev. */
const PATIENCE_MS = 3000;

/** A value of `DENO_V8_FLAGS` with the cure added. */
export function withCure(flags: string = ""): string {
  return [...flags.split(",").filter((flag) => flag && flag !== V8_FLAGS), V8_FLAGS].join();
}

/**
 * A recursion whose objects the fault merges. The call that is never made gives it large frames in
 * the interpreter and no others, so the depth at which the stack is full tells if it is compiled.
 * The field's name must be no other object's, or V8 may have stopped keeping it as a number.
 */
const DESCENT = `return function descend(depth, kept) {
  const own = { engineProbe: 0.5 };
  if (depth < 0) descend(${"0,".repeat(1000)});
  seen.depth = depth;
  if (depth > 0) descend(depth - 1, kept);
  if (kept) { own.engineProbe = depth + 0.25; kept.push(own); }
}`;

/** Provokes the fault, since a process cannot read its own flags, and a later V8 may be mended. */
function showsFault(): boolean {
  const seen = { depth: 0 }, kept: { engineProbe: number }[] = [];
  const descend: (depth: number, kept?: object[]) => void = new Function("seen", DESCENT)(seen);
  const framesThatFit = (): number => {
    try {
      descend(1e9);
    } catch { /* The stack is full. */ }
    return 1e9 - seen.depth;
  };
  const interpreted = framesThatFit(), deadline = performance.now() + PATIENCE_MS;
  for (let i = 0; i < 400; i++) descend(3);
  // Maglev works on another thread, and a right answer before it has finished would prove nothing.
  const pause = new Int32Array(new SharedArrayBuffer(4));
  while (framesThatFit() < 2 * interpreted && performance.now() < deadline) {
    Atomics.wait(pause, 0, 0, 1);
  }
  descend(4, kept);
  return kept.some(({ engineProbe }, depth) => engineProbe !== depth + 0.25);
}

let safe: boolean | undefined, told = false;

/** Whether this process is free of the fault. The first call takes a few milliseconds. */
export function engineIsSafe(): boolean {
  return safe ??= !showsFault();
}

/** Tells the user, once, if it is not. */
export function warnOfEngine(): void {
  if (told || engineIsSafe()) return;
  told = true;
  warn(
    `a fault of V8 in Deno ${Deno.version.deno} can silently change numbers in this ` +
      `process, so its results are cached apart and its pins are marked. ${ENGINE_REMEDY}`,
  );
}
