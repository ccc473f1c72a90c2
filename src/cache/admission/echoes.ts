// Two fresh rules that are asked the same must answer the same. If not, they share some state.
import { parametersOf } from "../../core/ignored.ts";
import { currentCall, warnOnce } from "../../core/warn.ts";
import type { Arrivals } from "./gate.ts";

/** So many of a rule's first answers are compared. */
const COMPARED = 256;

/** What the first rule of its kind was asked, and what it said. */
interface Dialogue {
  /** What else its answers may rest on. */
  context: unknown[];
  questions: string[];
  answers: Uint8Array;
}

const firsts = new WeakMap<object, Dialogue>();

/** Compares a fresh rule's first answers with those of another that `create` made for the same call. */
export function compareAnswers(
  who: string,
  create: object,
  capacityBytes: number,
  { length, object, size, time, type, content, session }: Arrivals,
  admit: Uint8Array,
): void {
  const context = [currentCall(), content, parametersOf(create)[0] === "" || capacityBytes];
  const answers = admit.slice(0, Math.min(length, COMPARED));
  const questions = Array.from(
    answers,
    (_, i) => `${[object, size, time, type, session].map((column) => column?.[i])}`,
  );
  const first = firsts.get(create);
  if (!first?.context.every((value, at) => value === context[at])) {
    return void firsts.set(create, { context, questions, answers });
  }
  for (let i = 0; i < answers.length && questions[i] === first.questions[i]; i++) {
    if (answers[i] === first.answers[i]) continue;
    return warnOnce(
      `${who}: two caches got different answers to the same request (number ${i + 1}), so they ` +
        "share something that changes, or draw without a seed. Make the rule's state inside create",
    );
  }
}
