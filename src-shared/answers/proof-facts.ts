/** What a stage of a proof says about rules and states, by name, for a view that marks them. */
import type { Pattern, Proof, Reason, Stage } from './proof.ts';

/** The sides are in the order of the declared states, with a message last, whatever order the text has. */
export interface NamedRule {
  readonly pre: readonly string[];
  readonly post: readonly string[];
  /** Whether it dies in this very stage. */
  readonly fresh: boolean;
}

export interface StageFacts {
  readonly deadRules: readonly NamedRule[];
  readonly emptyStates: readonly string[];
  readonly emptyMessages: readonly string[];
}

/** The stages from the first to this one. */
export function stagesUpTo({ stages }: Proof, index: number): Stage[] {
  const chain: Stage[] = [];
  for (let at: number | undefined = index; at !== undefined && stages[at];) {
    const parent: number | undefined = stages[at].parent;
    chain.unshift(stages[at]);
    at = parent !== undefined && parent < at ? parent : undefined;
  }
  return chain;
}

function ruledOutBy(reason: Reason): readonly Pattern[] {
  switch (reason.kind) {
    case 'foresight':
      return reason.steps.map(({ pattern }) => pattern);
    case 'normal':
      return [...reason.patterns, ...reason.shortcuts.filter(({ deadEnd }) => deadEnd).map(({ from }) => from)];
    case 'drain':
    case 'meeting':
    case 'never':
    case 'unreachable':
    case 'escape':
      return reason.patterns;
    default:
      return [];
  }
}

/** All that the stage knows, from the stages before it too. States that no input reaches are not in a proof. */
export function stageFacts(proof: Proof, index: number): StageFacts {
  const chain = stagesUpTo(proof, index);
  const names = (places: Pattern): string[] => places.map((place) => proof.places[place]);
  const gone = chain.flatMap(({ reason, dead }) => [
    ...ruledOutBy(reason),
    ...dead.map((rule) => proof.rules[rule].pre),
  ]);
  const empty = [...new Set(gone.filter(({ length }) => length === 1).flat())].sort((a, b) => a - b);
  return {
    deadRules: chain.flatMap((stage) =>
      stage.dead.map((rule) => ({
        pre: names(proof.rules[rule].pre),
        post: names(proof.rules[rule].post),
        fresh: stage === chain.at(-1),
      })),
    ),
    emptyStates: names(empty.filter((place) => place < proof.states)),
    emptyMessages: names(empty.filter((place) => place >= proof.states)),
  };
}
