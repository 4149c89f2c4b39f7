/** What a protocol is found to compute. */
import type { Counterexample } from './verification.ts';

export type Inference =
  | { readonly wellSpecified: true; readonly predicate: string }
  | {
      readonly wellSpecified: false;
      /** The inputs that have no output, and those whose output is 1, as predicates. */
      readonly illSpecified: string;
      readonly accepted: string;
      readonly counterexample: Counterexample;
    };
