/** Calls `then` when the operations added to it have all ended. It can be used again afterwards. */
export class Join {
  #pending = 0;
  readonly #then: () => void;

  constructor(then: () => void) {
    this.#then = then;
  }

  /** Counts one more operation, and returns what to call when that ends. */
  add(): () => void {
    this.#pending++;
    return this.#ended;
  }

  readonly #ended = (): void => {
    if (--this.#pending === 0) this.#then();
  };
}
