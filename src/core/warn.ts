const told = new Set<string>();

/** Prints a warning to stderr. */
export function warn(message: string): void {
  console.error(`warning: ${message}`);
}

/** Lets every warning be printed again, as a notebook's cell that is run again should. */
export function forgetWarnings(): void {
  told.clear();
}

let calls = 0, scope = {};

/** Stands for the user's call that is under way. */
export function currentCall(): object {
  return scope;
}

/** Makes a call of the user's warn afresh, unless it is made within another, as in a sweep. */
export function warningAfresh(): Disposable {
  if (calls++ === 0) forgetWarnings(), scope = {};
  return { [Symbol.dispose]: () => void calls-- };
}

/** Prints a warning unless it has been printed, as for a slip in a loop. */
export function warnOnce(message: string): void {
  if (!told.has(message)) warn(message);
  told.add(message);
}
