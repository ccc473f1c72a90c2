type Column = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/**
 * `column` if it has `length` entries already, else a longer one with the same content and zeros
 * after it. The old column is emptied, which frees its memory now and not at the next collection.
 */
export function grown<T extends Column>(column: T, length: number): T {
  if (length <= column.length) return column;
  const bytes = Math.max(length, 2 * column.length) * column.BYTES_PER_ELEMENT;
  const Kind = column.constructor as new (buffer: ArrayBuffer) => T;
  return new Kind((column.buffer as ArrayBuffer).transfer(bytes));
}
