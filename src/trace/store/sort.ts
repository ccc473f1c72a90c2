const INSERTION_ROWS = 16;

/**
 * The indices of `keys` in stable ascending order. A merge sort that skips halves which are already
 * in order, so a log that is nearly sorted takes nearly linear time.
 */
export function stableOrder(keys: Float64Array): Uint32Array {
  const length = keys.length, order = new Uint32Array(length), spare = new Uint32Array(length);
  for (let i = 0; i < length; i++) {
    let at = i;
    for (; at % INSERTION_ROWS !== 0 && keys[order[at - 1]] > keys[i]; at--) {
      order[at] = order[at - 1];
    }
    order[at] = i;
  }
  for (let width = INSERTION_ROWS; width < length; width *= 2) {
    for (let start = 0; start + width < length; start += 2 * width) {
      const middle = start + width, end = Math.min(middle + width, length);
      let to = middle;
      while (to > start && keys[order[to - 1]] > keys[order[middle]]) spare[--to] = order[to];
      for (let left = to, right = middle; left < middle;) {
        const takeRight = right < end && keys[order[right]] < keys[spare[left]];
        order[to++] = takeRight ? order[right++] : spare[left++];
      }
    }
  }
  return order;
}
