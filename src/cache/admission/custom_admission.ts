import { describe } from "../../core/arguments.ts";
import { UserError } from "../../core/errors.ts";
import { warnOfExtra } from "../../core/ignored.ts";
import { type CacheRequest, callingRule, RequestView } from "../cache_request.ts";
import { checkDefinition, makeRule } from "../make_rule.ts";
import { compareAnswers } from "./echoes.ts";
import type { Gate } from "./gate.ts";

/** The decisions in front of one cache. */
export interface AdmissionRule {
  /**
   * Whether the object may enter if this request misses. It is asked of every request in order,
   * hits included, so it can keep counts of its own.
   */
  admits(request: CacheRequest): boolean;
}

/** An admission rule of your own, made by {@link defineAdmission}. */
export interface CustomAdmission {
  /** Its name in results and legends. */
  name: string;
  /** Makes the rule in front of one empty cache. */
  create(capacityBytes: number): AdmissionRule;
}

/**
 * Defines an admission rule that `simulate` runs beside the built-in ones, in front of any policy.
 * `create` is called once for each cache, so keep the rule's state inside it.
 *
 * ```ts
 * const seenLately = defineAdmission("Seen within an hour", () => {
 *   const lastSeen = new Map<number, number>();
 *   return {
 *     admits({ object, time }) {
 *       const before = lastSeen.get(object) ?? -Infinity;
 *       lastSeen.set(object, time);
 *       return time - before <= 3600;
 *     },
 *   };
 * });
 * ```
 */
export function defineAdmission(
  name: string,
  create: (capacityBytes: number) => AdmissionRule,
): CustomAdmission {
  warnOfExtra("defineAdmission", arguments, 2);
  checkDefinition("defineAdmission", "{ admits(request) { … } }", name, create);
  return { name, create };
}

/** A user's rule in the form that the replay takes. */
export function gateOfCustom({ name, create }: CustomAdmission, capacityBytes: number): Gate {
  const rule = makeRule(`Admission "${name}"`, { create }, capacityBytes, ["admits"]);
  if (typeof rule?.admits !== "function") {
    throw new UserError(
      `Admission "${name}": expected a rule with admits(), found ${describe(rule)}. ` +
        ("evict" in Object(rule)
          ? "A policy goes in policies"
          : "Write () => ({ admits(request) { … } })"),
    );
  }
  let fresh = true;
  return {
    decide: (requests, admit) =>
      callingRule(`Admission "${name}"`, () => {
        for (let i = 0; i < requests.length; i++) {
          const answer = rule.admits(new RequestView(requests, i));
          if (typeof answer !== "boolean") {
            throw new UserError(
              `Admission "${name}": expected admits() to return true or false, ` +
                `found ${describe(answer)}`,
            );
          }
          admit[i] = +answer;
        }
        if (fresh) compareAnswers(`Admission "${name}"`, create, capacityBytes, requests, admit);
        fresh = false;
      }),
  };
}
