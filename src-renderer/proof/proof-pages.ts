/** A verification's claims, and a proof as pages to read in order. */
import { factorsOf, stageFacts } from '../../src-shared/answers/proof-words.ts';
import type { Proof, Stuck } from '../../src-shared/answers/proof.ts';
import type { Answer, Verification } from '../../src-shared/answers/verification.ts';
import { isImmediate, ruleKey, type Protocol, type Rule } from '../../src-shared/protocol/protocol.ts';
import type { Spotlight } from '../state/project.svelte.ts';

export interface Claim {
  readonly name: string;
  /** Its index, if it is a check. */
  readonly check?: number;
  readonly answer: Omit<Answer, 'counterexample'>;
  readonly proof?: Proof;
  readonly stuck?: Stuck;
  /** For a factor: the proof of the protocol itself, which its own is a part of. */
  readonly whole?: Proof;
}

export interface OutlineEntry {
  readonly stage: number;
  /** How many case distinctions lie above it. */
  readonly depth: number;
  /** It opens one of several cases. */
  readonly opens: boolean;
}

/** The claim, and then one for each factor that its proof rests on. */
function withFactors(claim: Claim): Claim[] {
  const { proof, whole = proof } = claim;
  const factors = (proof ? factorsOf(proof) : []).flatMap((factor) =>
    withFactors({
      name: `A factor computes ${factor.predicate}`,
      answer: { verdict: 'correct', method: 'stages' },
      proof: factor.proof,
      whole,
    }),
  );
  return [claim, ...factors];
}

/** The predicate, or well-specification where nothing else is asked, and then the checks. */
export function claimsOf(result: Verification): Claim[] {
  const { predicate, predicateVerdict, checks = [] } = result;
  const claim = (name: string, answer: Claim['answer']): Claim => {
    // A prover that was overtaken by a verdict has nothing to say.
    const stuck = answer.verdict === 'unknown' ? answer.stuck : undefined;
    return { name, answer, stuck, proof: answer.verdict === 'correct' ? answer.proof : stuck?.partial };
  };
  const own = claim(predicate === undefined ? 'Every input has one output' : `It computes ${predicate}`, {
    ...result,
    verdict: predicateVerdict ?? result.verdict,
  });
  return [
    ...(predicate === undefined && checks.length > 0 ? [] : withFactors(own)),
    ...checks.map((each, check) => ({ ...claim(`${each.name}: ${each.when} ${each.condition}`, each), check })),
  ];
}

/** Each case is followed to its end before the next begins. */
export function outlineOf({ stages }: Proof): OutlineEntry[] {
  const children = Map.groupBy(stages.keys(), (index) => stages[index].parent);
  const entries: OutlineEntry[] = [];
  for (const pending = [{ stage: 0, depth: 0, opens: false }]; pending.length > 0;) {
    const entry = pending.pop()!;
    entries.push(entry);
    const next = (children.get(entry.stage) ?? []).filter((child) => child > entry.stage);
    const opens = next.length > 1;
    for (const stage of next.reverse()) pending.push({ stage, depth: entry.depth + Number(opens), opens });
  }
  return entries;
}

/** The lemmas that a stage rests on, by their index. */
export function lemmasOf(proof: Proof, stage: number): number[] {
  const { reason } = proof.stages[stage];
  const bases = [...('precision' in reason ? [reason] : []), ...(reason.kind === 'kept' ? [reason.step] : [])];
  return [...new Set(bases.flatMap(({ lemmas }) => lemmas ?? [...proof.lemmas.keys()]))];
}

/** A proof does not keep the order of a rule's agents, so the text's own rules are found by their multisets. */
export function spotlightOf({ rules }: Protocol, proof: Proof, stage: number): Spotlight {
  const { deadRules, emptyStates } = stageFacts(proof, stage);
  const unordered = (rule: Rule): string =>
    ruleKey(isImmediate(rule) ? { pre: rule.pre.toSorted(), post: rule.post.toSorted() } : rule);
  const dead = new Set(deadRules.map(unordered));
  return { dead: rules.filter((rule) => dead.has(unordered(rule))), empty: emptyStates };
}
