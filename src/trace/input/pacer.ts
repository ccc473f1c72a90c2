const EVERY_MS = 200;

/** A function for long loops to await, which now and then lets a progress line or Ctrl-C through. */
export function pacer(): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (performance.now() - last < EVERY_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    last = performance.now();
  };
}
