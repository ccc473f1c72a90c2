/** Bytes in pieces. A piece is valid only until the next one is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

/** Reads chosen amounts from chunks of any size. */
export class ChunkReader {
  #chunks: AsyncIterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array();

  constructor(chunks: Chunks) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Whether any byte is left. */
  async more(): Promise<boolean> {
    while (this.#rest.length === 0) {
      const { done, value } = await this.#chunks.next();
      if (done) return false;
      this.#rest = value;
    }
    return true;
  }

  /** Fills `target`, or as much of it as there are bytes for, and returns their count. */
  async fill(target: Uint8Array): Promise<number> {
    let count = 0;
    while (count < target.length && await this.more()) {
      const piece = this.#rest.subarray(0, target.length - count);
      target.set(piece, count);
      count += piece.length;
      this.#rest = this.#rest.subarray(piece.length);
    }
    return count;
  }

  /** A copy of the next `count` bytes; fewer only at the end. */
  async take(count: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(count);
    return bytes.subarray(0, await this.fill(bytes));
  }

  /** All that is left. */
  async *rest(): Chunks {
    while (await this.more()) {
      const piece = this.#rest;
      this.#rest = new Uint8Array();
      yield piece;
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#chunks.return?.();
  }
}
