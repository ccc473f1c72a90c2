import { type Chips, type Ftl, type Geometry, UNMAPPED } from "./ftl.ts";

/**
 * A block-mapped translation layer, as in the cheapest drives. A page keeps its place within its
 * block, so a write opens a replacement block. Later writes further on in the same block join it;
 * any other write first has the rest of the old block copied over and the old block erased.
 */
export class BlockFtl implements Ftl {
  copiedPages = 0;
  erasedBlocks = 0;
  readonly #geometry: Geometry;
  readonly #chips?: Chips;
  readonly #physicalOf: Int32Array;
  #clean: number[];
  /** The logical block being replaced, its replacement, and how many pages that has. */
  #open = UNMAPPED;
  #replacement = UNMAPPED;
  #filled = 0;

  constructor(geometry: Geometry, chips?: Chips) {
    const { logicalBlocks, physicalBlocks } = this.#geometry = geometry;
    if (physicalBlocks <= logicalBlocks) throw new RangeError("Expected a spare block, found none");
    this.#chips = chips;
    this.#physicalOf = new Int32Array(logicalBlocks).fill(UNMAPPED);
    this.#clean = Array.from({ length: physicalBlocks }, (_, i) => physicalBlocks - 1 - i);
  }

  write(first: number, end: number): void {
    const { pagesPerBlock } = this.#geometry;
    for (let logical = first; logical < end;) {
      const block = Math.floor(logical / pagesPerBlock), place = logical - block * pagesPerBlock;
      if (block !== this.#open || place < this.#filled) this.#replace(block);
      this.#copyUpTo(place);
      const pages = Math.min(end - logical, pagesPerBlock - place);
      for (let i = 0; this.#chips && i < pages; i++) {
        this.#chips.program(this.#replacement * pagesPerBlock + place + i, logical + i);
      }
      this.#filled += pages;
      logical += pages;
    }
  }

  locate(logical: number): number {
    const { pagesPerBlock } = this.#geometry;
    const block = Math.floor(logical / pagesPerBlock), place = logical - block * pagesPerBlock;
    const replaced = block === this.#open && place < this.#filled;
    const physical = replaced ? this.#replacement : this.#physicalOf[block];
    return physical === UNMAPPED ? UNMAPPED : physical * pagesPerBlock + place;
  }

  restore(source: BlockFtl): void {
    this.#physicalOf.set(source.#physicalOf);
    this.#clean = [...source.#clean];
    this.#open = source.#open;
    this.#replacement = source.#replacement;
    this.#filled = source.#filled;
    this.copiedPages = this.erasedBlocks = 0;
  }

  #replace(block: number): void {
    if (this.#open !== UNMAPPED) {
      this.#copyUpTo(this.#geometry.pagesPerBlock);
      const old = this.#physicalOf[this.#open];
      this.#physicalOf[this.#open] = this.#replacement;
      if (old !== UNMAPPED) {
        this.#chips?.erase(old);
        this.erasedBlocks++;
        this.#clean.push(old);
      }
    }
    this.#open = block;
    this.#replacement = this.#clean.pop()!;
    this.#filled = 0;
  }

  #copyUpTo(place: number): void {
    const { pagesPerBlock } = this.#geometry, old = this.#physicalOf[this.#open];
    if (old !== UNMAPPED) {
      this.copiedPages += place - this.#filled;
      for (let i = this.#filled; this.#chips && i < place; i++) {
        this.#chips.copy(old * pagesPerBlock + i, this.#replacement * pagesPerBlock + i);
      }
    }
    this.#filled = place;
  }
}
