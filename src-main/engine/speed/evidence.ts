/** Writes down what a time bound rests on, for the checker. */
import type { Lemma, Pattern } from '../../../src-shared/answers/proof.ts';
import { indexByValue } from '../../../src-shared/basics/collections.ts';
import type { TimeEvidence } from '../checkers/time/evidence.ts';
import type { Net } from '../model/net.ts';
import { sparse } from '../smt/weights.ts';
import type { Detour, Unbarred } from './detours.ts';
import { MANY_AGENTS, SHARE } from './pace.ts';
import type { Tally } from './tallies.ts';

export interface Stage extends Unbarred {
  readonly gone: readonly Pattern[];
}

interface Findings {
  readonly settled: readonly (readonly Pattern[])[];
  readonly stages: readonly Stage[];
  readonly lemmas: readonly Lemma[];
  readonly escape?: Tally;
}

export function evidenceOf(net: Net, { settled, stages, lemmas, escape }: Findings): TimeEvidence {
  const rules = indexByValue(net.transitions);
  const detourOf = ({ large, ways }: Detour): TimeEvidence['stages'][number]['detour'] => {
    const numbers = indexByValue(ways);
    return {
      large,
      ways: ways.map(({ pattern, rule, next }) => ({
        pattern,
        rule: rules.get(rule!)!,
        next: next && numbers.get(next),
      })),
    };
  };
  return {
    places: net.places,
    states: net.states,
    rules: net.transitions.map(({ pre, post }) => ({ pre, post })),
    share: Number(SHARE),
    many: Number(MANY_AGENTS),
    settled,
    stages: stages.map(({ bound, gone, tally, detour }) => ({
      bound,
      gone,
      weights: sparse(tally.weights),
      direction: tally.direction,
      detour: detour && detourOf(detour),
    })),
    guards: lemmas.flatMap((lemma) => ('places' in lemma ? [{ kind: lemma.kind, places: lemma.places }] : [])),
    escape: escape && sparse(escape.weights),
  };
}
