/** What a protocol is found to compute. */
import type { Limit } from '../basics/limits.ts';
import { counted } from '../basics/wording.ts';
import { printInput } from '../protocol/notation.ts';
import { aboutWords, ALL_INPUTS } from './about.ts';
import type { Checked } from './checked.ts';
import type { Counterexample } from './verification.ts';

/** The whole truth, which counting sets give for IO and DO. */
export type Inference =
  | (Checked & { readonly wellSpecified: true; readonly predicate: string; readonly vacuous?: true })
  | {
      readonly wellSpecified: false;
      /** The inputs that have no output, and those whose output is 1, as predicates. */
      readonly illSpecified: string;
      readonly accepted: string;
      readonly counterexample: Counterexample;
    };

/** What is found for any model. A `predicate` is always proved, and a `guess` never. */
export type Inferred =
  | Inference
  | {
      readonly wellSpecified: false;
      /** A predicate that it computes on the inputs that meet `assume`. */
      readonly partial?: { readonly assume: string; readonly predicate: string };
      readonly counterexample: Counterexample;
    }
  /** A guess agrees with the output of every input of up to `checkedUpTo` agents. */
  | {
      readonly wellSpecified: null;
      readonly verdict: 'unknown';
      readonly guess?: string;
      readonly reason: string;
      readonly limit?: Limit;
      readonly checkedUpTo: number;
    };

/** `fault` is for fonts in which "Ill" reads as a Roman three. */
export function inferenceLines(inference: Inferred, about = ALL_INPUTS, fault = 'Ill specified'): string[] {
  const { inputs, restriction, vacuity } = aboutWords(about);
  if (vacuity) return [`There is nothing to compute: ${vacuity}.`];
  const only = restriction ? [`This is said of ${inputs}, and of no other.`] : [];
  if (inference.wellSpecified) return [inference.predicate, ...only];
  if (inference.wellSpecified === null) {
    const { guess, reason, checkedUpTo } = inference;
    if (guess === undefined) return [`Unknown: ${reason}`];
    return [
      `A guess, not proved: ${guess}`,
      ...(checkedUpTo >= 2
        ? [`It is right for all inputs of up to ${counted(checkedUpTo, 'agent')}${restriction}.`]
        : []),
      reason,
    ];
  }
  const { counterexample } = inference;
  const input = printInput(counterexample.input);
  if ('illSpecified' in inference)
    return [
      `${fault}: there is no output where ${inference.illSpecified}.`,
      `The output is 1 where ${inference.accepted}, and 0 on the rest.`,
      `The smallest input without an output is ${input}.`,
      ...only,
    ];
  const { partial } = inference;
  return [
    `${fault}: the input ${input} has no output${counterexample.smallest ? ', and none is smaller' : ''}.`,
    ...(partial ? [`Where ${partial.assume}, it is proved to compute ${partial.predicate}.`] : []),
    ...only,
  ];
}
