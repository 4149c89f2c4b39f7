/**
 * All that must be true for a stage proof to be one. What each stage knows is worked out again from the reasons, and
 * a proof that is malformed, or leaves a case open, gets a claim that is false.
 */
import type { Proof, Stage } from '../../../../src-shared/answers/proof.ts';
import { printCondition } from '../../../../src-shared/language/syntax/printer.ts';
import type { Check, Protocol } from '../../../../src-shared/protocol/protocol.ts';
import type { Bag } from './bags.ts';
import { Known } from './known.ts';
import { gain, indexOf, listOf, measureOf } from './parts.ts';
import { exhaustive, infer, type Setting } from './reasons.ts';
import { hintsAtStart, Runs } from './runs.ts';
import {
  above,
  all,
  HERE,
  lettered,
  no,
  NOTHING,
  numeral,
  population,
  script,
  shifted,
  some,
  stated,
  weighed,
  type Claim,
  type Counts,
} from './script.ts';
import { demand, Flaw, isCrash, systemOf, type System } from './system.ts';

function omissionClaim({ omitted, places }: System): Claim {
  return {
    name: 'unreachable',
    statement: 'While the places that the proof leaves out are empty, no rule that it leaves out can fire.',
    script: () => script([above((place) => (place < places.length ? HERE(place) : '0'), omitted)]),
    computed: omitted.every((bag) => bag.some((place) => place >= places.length)),
  };
}

function boundedPoolClaim(system: System, weights: NonNullable<Proof['poolBound']>): Claim {
  const measure = measureOf(system, weights);
  const pool = system.places.slice(system.states).map((place) => measure.get(place) ?? 0n);
  const rules = system.rules.filter((rule) => !isCrash(rule));
  const rises = (): string[] => rules.map(({ change }) => `(> ${weighed(shifted(NOTHING, change), measure)} 0)`);
  return {
    name: 'bounded-pool',
    statement: 'Every message adds to a count that no step raises, so each input has finitely many configurations.',
    script: () => script([some([...rises(), ...pool.map((weight) => `(< ${numeral(weight)} 1)`)])]),
    computed: pool.every((weight) => weight >= 1n) && rules.every((rule) => gain(measure, rule) <= 0n),
  };
}

function dissenters({ places, states, accepting }: System, output: number): Bag[] {
  return places.filter((place) => place < states && Number(accepting.has(place)) !== output).map((place) => [place]);
}

/** What a last stage promises of a configuration. Other stages promise nothing. */
function goalOf({ system, check }: Setting, { consensus, met }: Stage): Setting['goal'] {
  demand(check ? consensus === undefined : met === undefined, 'a stage ends in something that was not asked');
  if (check) return met ? (counts: Counts) => stated(system, check.condition, counts) : undefined;
  if (consensus === undefined) return undefined;
  demand(consensus === 0 || consensus === 1, 'an output is neither 0 nor 1');
  return (counts: Counts) => no(above(counts, dissenters(system, consensus)));
}

function endingClaim({ system }: Setting, known: Known, { consensus }: Stage, goal: (counts: Counts) => string): Claim {
  return {
    name: 'consensus',
    statement: `In this last stage ${consensus === undefined ? 'the condition holds' : `every agent has output ${consensus}`}.`,
    script: () => script([...population(system), ...known.facts(HERE), no(goal(HERE))]),
    ...(consensus !== undefined &&
      dissenters(system, consensus).every((bag) => known.never.has(bag)) && { computed: true }),
  };
}

function* stageClaims(setting: Setting, proof: Proof, first: Known): Generator<Claim> {
  const { system, runs, check } = setting;
  const stages = listOf(proof.stages);
  const knowledge: Known[] = [];
  const open = !check && !system.protocol.predicate;
  demand(stages.length > 0, 'there is no stage');
  for (const [index, stage] of stages.entries()) {
    const { parent, reason, consensus } = stage;
    const title = `stage ${index + 1}`;
    demand(
      (index === 0) === (reason.kind === 'start') && (index === 0) === (parent === undefined),
      `${title} follows no earlier one`,
    );
    const before = index === 0 ? first : knowledge[indexOf(parent!, index)];
    const known = (knowledge[index] = before.copy());
    const goal = goalOf(setting, stage);
    const claims = infer({ ...setting, goal }, known, reason);
    if (goal && !['holds', 'kept', 'recurs'].includes(reason.kind))
      claims.push(endingClaim(setting, known, stage, goal));
    for (const claim of claims) yield { ...claim, name: `stage-${index + 1}-${claim.name}` };
    demand(
      open || consensus === undefined || consensus === known.value,
      `${title} ends in an output that the predicate does not call for`,
    );
    const dead = [...before.live].filter((rule) => !known.live.has(rule));
    demand(
      String(stage.dead) === String(dead) && stage.live === known.live.size,
      `${title} is wrong about which rules die`,
    );
  }
  const children = Map.groupBy(stages, ({ parent }) => parent);
  for (const [index, stage] of stages.entries()) {
    const reasons = (children.get(index) ?? []).map(({ reason }) => reason);
    demand(
      goalOf(setting, stage) ? reasons.length === 0 : exhaustive(reasons),
      `the stages after stage ${index + 1} leave a case open`,
    );
  }
  if (!open) return;
  const ends = (output: number, counts: Counts): string[] =>
    stages.flatMap((stage, index) =>
      stage.consensus === output ? [all([...knowledge[index].facts(counts), goalOf(setting, stage)!(counts)])] : [],
    );
  const facts = (): string[] => [some(ends(0, HERE)), some(ends(1, lettered('b')))];
  yield {
    name: 'one-output',
    statement: 'No input leads both to a last stage of output 0 and to one of output 1.',
    script: runs.query(proof.oneOutput ?? { precision: 'integral' }, new Set(), facts, true),
    ...([0, 1].some((output) => stages.every(({ consensus }) => consensus !== output)) && { computed: true }),
  };
}

/** With a check, the proof is to show that; otherwise the predicate, or with none, that every input has an output. */
export function claimsOf(protocol: Protocol, proof: Proof, check?: Check): { system?: System; claims: Claim[] } {
  const claims: Claim[] = [];
  let system: System | undefined;
  try {
    system = systemOf(protocol, proof);
    demand(
      proof.check?.when === check?.when &&
        proof.check?.condition === (check && printCondition(check.condition, protocol)),
      'it answers another question',
    );
    demand(Boolean(proof.weakFairness) === Boolean(protocol.setting?.fairness), 'it assumes another fairness');
    const runs = new Runs(system, proof);
    claims.push(omissionClaim(system));
    if (proof.poolBound) claims.push(boundedPoolClaim(system, proof.poolBound));
    for (const claim of [...runs.claims, ...hintsAtStart(system, proof)]) claims.push(claim);
    const first = new Known(system, system.receptive || Boolean(proof.poolBound));
    demand(first.bottom || proof.unboundedPool || check?.when === 'always', 'it does not say that the pool may grow');
    const claimsFor: Setting['claimsFor'] = (...factor) => claimsOf(...factor).claims;
    for (const claim of stageClaims({ system, runs, check, claimsFor }, proof, first)) claims.push(claim);
  } catch (error) {
    // A TypeError is what reading a part that is missing altogether comes to.
    if (!(error instanceof Flaw || error instanceof TypeError)) throw error;
    const flaw = error instanceof Flaw ? error.message : 'a part of it is missing';
    claims.push({
      name: 'malformed-1',
      statement: `The proof is malformed: ${flaw}.`,
      script: () => '',
      computed: false,
    });
  }
  return { system, claims };
}
