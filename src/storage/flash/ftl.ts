/** The shape of a drive's flash. */
export interface Geometry {
  /** The erase blocks that the host can address. */
  logicalBlocks: number;
  /** All erase blocks, the spare ones included. */
  physicalBlocks: number;
  pagesPerBlock: number;
}

/** Follows what a translation layer does to the chips, by physical page and block. */
export interface Chips {
  /** The host's data for `logical` goes to `page`. */
  program(page: number, logical: number): void;
  copy(from: number, to: number): void;
  erase(block: number): void;
}

/** Where {@link Ftl.locate} finds a page that was never written. */
export const UNMAPPED = -1;

/** A flash translation layer (section 2.1): it writes out of place and reclaims erase blocks. */
export interface Ftl {
  /** The valid pages moved so far. */
  readonly copiedPages: number;
  readonly erasedBlocks: number;
  /** Writes the logical pages from `first` up to, but not including, `end`. */
  write(first: number, end: number): void;
  /** The physical page that holds a logical one. */
  locate(logical: number): number;
  /** Takes on the state of a layer of the same kind and shape. The counters start again at zero. */
  restore(source: this): void;
}
