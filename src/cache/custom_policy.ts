import { describe } from "../core/arguments.ts";
import { UserError } from "../core/errors.ts";
import { grown } from "../core/grown.ts";
import { warnOfExtra } from "../core/ignored.ts";
import { warnOnce } from "../core/warn.ts";
import { HIT, PASSED, type Policy, type PolicyKind, type Requests, WRITTEN } from "./cache.ts";
import { type CacheRequest, callingRule, RequestView } from "./cache_request.ts";
import { makeRule } from "./make_rule.ts";

/** The decisions of one cache. The simulator keeps track of what is cached, and of the bytes. */
export interface EvictionRule {
  /** An object has entered the cache, after room was made for it. */
  onAdmit(request: CacheRequest): void;
  /** A cached object was requested. */
  onHit?(request: CacheRequest): void;
  /** Names a cached object to remove, and forgets it. Called until the newcomer fits. */
  evict(): number;
  /** Asked of each miss that would be admitted; false turns it away. */
  admits?(request: CacheRequest): boolean;
}

/** A policy of your own, made by {@link definePolicy}. */
export interface CustomPolicy {
  /** Its name in results and legends. */
  name: string;
  /** Makes the rule of one empty cache. */
  create(capacityBytes: number): EvictionRule;
}

/**
 * Defines an eviction policy that `simulate` runs beside the built-in ones. `create` is called once
 * for each cache, so keep the policy's state inside it.
 *
 * ```ts
 * const lastIn = definePolicy("LIFO", () => {
 *   const stack: number[] = [];
 *   return { onAdmit: ({ object }) => stack.push(object), evict: () => stack.pop()! };
 * });
 * ```
 */
export function definePolicy(
  name: string,
  create: (capacityBytes: number) => EvictionRule,
): CustomPolicy {
  warnOfExtra("definePolicy", arguments, 2);
  return checked({ name, create });
}

// A notebook does not check types, so these mistakes do reach us.
function checked(policy: CustomPolicy): CustomPolicy {
  if (typeof policy?.name === "string" && policy.name && typeof policy.create === "function") {
    return policy;
  }
  throw new UserError("A policy: expected a built-in name, or definePolicy(name, () => rule)");
}

/** A user's policy in the form that the replay takes. */
export function kindOfCustom(policy: CustomPolicy): PolicyKind {
  const { name } = checked(policy);
  return { name, label: name, create: (bytes) => new RuledCache(policy, bytes) };
}

const HOOKS = ["onAdmit", "onHit", "evict", "admits"];

class RuledCache implements Policy {
  usedBytes = 0;
  #name: string;
  #rule: EvictionRule;
  #capacityBytes: number;
  /** By object: one more than its size if it is cached, else 0. */
  #held = new Float64Array(0);

  constructor(policy: CustomPolicy, capacityBytes: number) {
    this.#name = policy.name;
    this.#rule = makeRule(`Policy "${policy.name}"`, policy, capacityBytes, HOOKS);
    this.#capacityBytes = capacityBytes;
    if (typeof this.#rule?.onAdmit !== "function" || typeof this.#rule.evict !== "function") {
      throw new UserError(`Policy "${policy.name}": expected a rule with onAdmit() and evict()`);
    }
  }

  serve(requests: Requests, outcome: Uint8Array): void {
    callingRule(`Policy "${this.#name}"`, () => this.#serve(requests, outcome));
  }

  #serve(requests: Requests, outcome: Uint8Array): void {
    const { length, object, objects, size, admit } = requests;
    const held = this.#held = grown(this.#held, objects), rule = this.#rule;
    for (let i = 0; i < length; i++) {
      const id = object[i], request = new RequestView(requests, i);
      if (held[id] > 0) {
        this.#notAwaited("onHit", rule.onHit?.(request));
        outcome[i] = HIT;
      } else if (admit[i] === 0 || size[i] > this.#capacityBytes || !this.#admits(request)) {
        outcome[i] = PASSED;
      } else {
        this.usedBytes += size[i];
        this.#trim();
        held[id] = size[i] + 1;
        this.#notAwaited("onAdmit", rule.onAdmit(request));
        outcome[i] = WRITTEN;
      }
    }
  }

  holds(id: number): boolean {
    return this.#held[id] > 0;
  }

  reweigh(id: number, size: number): void {
    this.usedBytes += size + 1 - this.#held[id];
    this.#held[id] = size + 1;
  }

  resize(capacityBytes: number): void {
    this.#capacityBytes = capacityBytes;
    callingRule(`Policy "${this.#name}"`, () => this.#trim());
  }

  #notAwaited(hook: string, answer: unknown): void {
    if (!(answer instanceof Promise)) return;
    warnOnce(`Policy "${this.#name}": ${hook}() returned a promise, for which nothing waits`);
  }

  #admits(request: CacheRequest): boolean {
    const answer: unknown = !this.#rule.admits || this.#rule.admits(request);
    if (typeof answer !== "boolean" && answer !== 0 && answer !== 1) {
      const kind = answer === undefined || answer === null || answer instanceof Promise
        ? describe(answer)
        : `a value of type ${typeof answer}`;
      warnOnce(`Policy "${this.#name}": admits() returned ${kind}, not true or false`);
    }
    return Boolean(answer);
  }

  #trim(): void {
    while (this.usedBytes > this.#capacityBytes) {
      const victim = this.#rule.evict();
      if (typeof victim !== "number" || !(this.#held[victim] > 0)) {
        throw new UserError(
          `Policy "${this.#name}": expected evict() to return the id of a cached object, ` +
            `found ${Deno.inspect(victim)}`,
        );
      }
      this.usedBytes -= this.#held[victim] - 1;
      this.#held[victim] = 0;
    }
  }
}
