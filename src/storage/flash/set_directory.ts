/** Told of consecutive disk blocks that lie, or are now to lie, in consecutive cache slots. */
export type RunVisitor = (hit: boolean, block: number, slot: number, blocks: number) => void;

/** Consecutive disk blocks in consecutive slots. */
interface Run {
  readonly block: number;
  readonly slot: number;
  readonly blocks: number;
}

/** The block number of slots that hold nothing. */
const EMPTY = -Infinity;

function tail(run: Run, skipped: number): Run {
  return { block: run.block + skipped, slot: run.slot + skipped, blocks: run.blocks - skipped };
}

function append(runs: Run[], run: Run): void {
  const last = runs[runs.length - 1];
  if (last && last.block + last.blocks === run.block && last.slot + last.blocks === run.slot) {
    runs[runs.length - 1] = { ...last, blocks: last.blocks + run.blocks };
  } else runs.push(run);
}

/**
 * Flashcache's set-associative directory (section 4.1). It acts as if block by block, but keeps each
 * set as a few runs, next victim first, since 60 GB hold 15 million blocks.
 */
export class SetDirectory {
  readonly #ways: number;
  readonly #policy: "fifo" | "lru";
  /** A set's list is replaced, never changed, so clones can share it. */
  #sets: (readonly Run[] | undefined)[];
  #usedSlots = 0;

  constructor(sets: number, ways: number, policy: "fifo" | "lru") {
    this.#sets = new Array(sets).fill(undefined);
    this.#ways = ways;
    this.#policy = policy;
  }

  /** The share of slots that hold a block. */
  get fill(): number {
    return this.#usedSlots / (this.#sets.length * this.#ways);
  }

  /** The paper's formula, with the disk address in blocks where it has sectors. */
  setOf(block: number): number {
    return Math.floor(block / this.#ways) % this.#sets.length;
  }

  /** Looks up the blocks from `first` up to `end` in order, and gives each missing one a slot. */
  access(first: number, end: number, visit: RunVisitor): void {
    for (let block = first; block < end;) {
      const setEnd = (Math.floor(block / this.#ways) + 1) * this.#ways;
      block += this.#step(block, Math.min(end, setEnd) - block, visit);
    }
  }

  clone(): SetDirectory {
    const twin = new SetDirectory(0, this.#ways, this.#policy);
    twin.#sets = this.#sets.slice();
    twin.#usedSlots = this.#usedSlots;
    return twin;
  }

  /** Deals with the longest run from `block` that hits or misses as one, and returns its length. */
  #step(block: number, most: number, visit: RunVisitor): number {
    const set = this.setOf(block);
    const runs = this.#sets[set] ?? [{ block: EMPTY, slot: set * this.#ways, blocks: this.#ways }];
    let index = 0, skipped = 0, hit = false;
    for (let i = 0; i < runs.length && !hit; i++) {
      const ahead = runs[i].block - block;
      hit = ahead <= 0 && -ahead < runs[i].blocks;
      if (hit) [index, skipped] = [i, -ahead];
      else if (ahead > 0) most = Math.min(most, ahead);
    }
    // On a miss, `index` is still 0: the victim.
    const run = runs[index], slot = run.slot + skipped;
    const blocks = Math.min(most, run.blocks - skipped);
    if (!hit || this.#policy === "lru") {
      const after = runs.slice(0, index);
      if (skipped > 0) after.push({ ...run, blocks: skipped });
      if (skipped + blocks < run.blocks) after.push(tail(run, skipped + blocks));
      for (let i = index + 1; i < runs.length; i++) after.push(runs[i]);
      append(after, { block, slot, blocks });
      this.#sets[set] = after;
      if (run.block === EMPTY) this.#usedSlots += blocks;
    }
    visit(hit, block, slot, blocks);
    return blocks;
  }
}
