import { type Chips, type Ftl, type Geometry, UNMAPPED } from "./ftl.ts";

/** Collection starts with this many clean blocks left: one for the host, one for moved pages. */
const RESERVE_BLOCKS = 2;
const NOT_CLOSED = 0x7fffffff;
const HOST = 0, COLLECTOR = 1;

/** The fewest spare blocks with which every collection ends: the reserve, a batch, two open ones. */
export function leastSpareBlocks(batchBlocks: number): number {
  return RESERVE_BLOCKS + batchBlocks + 2;
}

/**
 * A page-mapped translation layer with greedy garbage collection. The host and the collector each
 * append to a block of their own. When the clean blocks run out, the collector empties the blocks
 * with the fewest valid pages until it has gained `batchBlocks`.
 */
export class PageFtl implements Ftl {
  copiedPages = 0;
  erasedBlocks = 0;
  readonly #geometry: Geometry;
  readonly #batchBlocks: number;
  readonly #chips?: Chips;
  readonly #physicalOf: Int32Array;
  readonly #logicalOf: Int32Array;
  readonly #validPages: Int32Array;
  /** All ones where a block is clean or open, so that OR with its count rules it out as a victim. */
  readonly #spared: Int32Array;
  /** By writer: the next page to program, and the end of its open block. */
  readonly #next = new Int32Array(2);
  readonly #end = new Int32Array(2);
  #clean: number[];

  constructor(geometry: Geometry, batchBlocks: number, chips?: Chips) {
    const { logicalBlocks, physicalBlocks, pagesPerBlock } = this.#geometry = geometry;
    const least = leastSpareBlocks(batchBlocks), spare = physicalBlocks - logicalBlocks;
    if (spare < least) throw new RangeError(`Expected ${least} spare blocks, found ${spare}`);
    this.#batchBlocks = batchBlocks;
    this.#chips = chips;
    this.#physicalOf = new Int32Array(logicalBlocks * pagesPerBlock).fill(UNMAPPED);
    this.#logicalOf = new Int32Array(physicalBlocks * pagesPerBlock).fill(UNMAPPED);
    this.#validPages = new Int32Array(physicalBlocks);
    this.#spared = new Int32Array(physicalBlocks).fill(NOT_CLOSED);
    this.#clean = Array.from({ length: physicalBlocks }, (_, i) => physicalBlocks - 1 - i);
  }

  write(first: number, end: number): void {
    const { pagesPerBlock } = this.#geometry;
    for (let logical = first; logical < end; logical++) {
      if (this.#next[HOST] === this.#end[HOST] && this.#clean.length <= RESERVE_BLOCKS) {
        this.#collect();
      }
      const old = this.#physicalOf[logical];
      if (old !== UNMAPPED) {
        this.#logicalOf[old] = UNMAPPED;
        this.#validPages[old / pagesPerBlock | 0]--;
      }
      const page = this.#append(HOST, logical);
      this.#chips?.program(page, logical);
    }
  }

  locate(logical: number): number {
    return this.#physicalOf[logical];
  }

  restore(source: PageFtl): void {
    this.#physicalOf.set(source.#physicalOf);
    this.#logicalOf.set(source.#logicalOf);
    this.#validPages.set(source.#validPages);
    this.#spared.set(source.#spared);
    this.#next.set(source.#next);
    this.#end.set(source.#end);
    this.#clean = [...source.#clean];
    this.copiedPages = this.erasedBlocks = 0;
  }

  #append(writer: number, logical: number): number {
    const { pagesPerBlock } = this.#geometry;
    if (this.#next[writer] === this.#end[writer]) {
      this.#next[writer] = this.#clean.pop()! * pagesPerBlock;
      this.#end[writer] = this.#next[writer] + pagesPerBlock;
    }
    const page = this.#next[writer]++, block = page / pagesPerBlock | 0;
    this.#physicalOf[logical] = page;
    this.#logicalOf[page] = logical;
    this.#validPages[block]++;
    if (page + 1 === this.#end[writer]) this.#spared[block] = 0;
    return page;
  }

  #collect(): void {
    const { pagesPerBlock } = this.#geometry, logicalOf = this.#logicalOf;
    while (this.#clean.length < RESERVE_BLOCKS + this.#batchBlocks) {
      const victim = this.#emptiestBlock();
      for (let page = victim * pagesPerBlock, end = page + pagesPerBlock; page < end; page++) {
        if (logicalOf[page] === UNMAPPED) continue;
        const moved = this.#append(COLLECTOR, logicalOf[page]);
        this.#chips?.copy(page, moved);
        logicalOf[page] = UNMAPPED;
      }
      this.copiedPages += this.#validPages[victim];
      this.#validPages[victim] = 0;
      this.#spared[victim] = NOT_CLOSED;
      this.#chips?.erase(victim);
      this.erasedBlocks++;
      this.#clean.push(victim);
    }
  }

  #emptiestBlock(): number {
    const valid = this.#validPages, spared = this.#spared;
    let victim = 0, fewest = NOT_CLOSED;
    for (let block = 0; block < valid.length && fewest > 0; block++) {
      const pages = valid[block] | spared[block];
      if (pages < fewest) {
        fewest = pages;
        victim = block;
      }
    }
    return victim;
  }
}
