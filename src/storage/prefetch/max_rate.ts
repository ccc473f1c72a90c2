/** Each probe on the way to the first bracket changes the rate by this factor. */
const STRIDE = 1.25;

/** The first bracket is sought within 1.25⁴⁰, about 7,500 times, of the guess. */
const MAX_STRIDES = 40;

/**
 * The maximum failure-free rate (section 6.2): strides from `guess` until one probe passes and its
 * neighbour fails, then bisects until a rate higher by at most `tolerance` is known to fail. Guess
 * high: a probe far above the limit fails early, and so costs little.
 *
 * @param probe Returns nothing if a request fails at that rate.
 * @returns What the highest passing probe returned, or which way the search ran out.
 */
export function searchMaxRate<Result extends object>(
  probe: (rate: number) => Result | undefined,
  guess: number,
  tolerance: number,
): Result | "always fails" | "never fails" {
  let best: Result | undefined, passes = 0, fails = Infinity;
  const tryRate = (rate: number): void => {
    const result = probe(rate);
    if (result) [best, passes] = [result, rate];
    else fails = rate;
  };
  tryRate(guess);
  for (let strides = 0; !best || fails === Infinity; strides++) {
    if (strides === MAX_STRIDES) return best ? "never fails" : "always fails";
    tryRate(best ? passes * STRIDE : fails / STRIDE);
  }
  while (fails > passes * (1 + tolerance)) tryRate(Math.sqrt(passes * fails));
  return best;
}
