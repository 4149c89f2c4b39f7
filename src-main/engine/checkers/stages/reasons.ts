/**
 * The rules of inference: for each kind of stage, what it adds to what is known, and what must be true for that.
 * docs/proofs.md says why each is sound.
 */
import type { Proof, Reason } from '../../../../src-shared/answers/proof.ts';
import { printFormula } from '../../../../src-shared/language/syntax/printer.ts';
import { countedBy } from '../../../../src-shared/protocol/condition.ts';
import type { Formula, Term } from '../../../../src-shared/protocol/predicate.ts';
import type { Check, Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { exchanged, Upset, within, type Bag } from './bags.ts';
import { deadEndClaim, detourOf, endsClaim, readDescent } from './descents.ts';
import { readFactor } from './factors.ts';
import type { Known } from './known.ts';
import { meetingClaim } from './meetings.ts';
import { bagOf, bagsOf, gain, indexOf, listOf, measureOf } from './parts.ts';
import { breaking, type Runs } from './runs.ts';
import {
  above,
  agentsOf,
  all,
  HERE,
  NEXT,
  no,
  NOTHING,
  population,
  script,
  shifted,
  some,
  startOf,
  stated,
  step,
  total,
  weighed,
  type Claim,
  type Counts,
} from './script.ts';
import { crashesOf, demand, Flaw, isCrash, moveOf, rulesAt, type Move, type System } from './system.ts';

export interface Setting {
  readonly system: System;
  readonly runs: Runs;
  readonly check?: Check;
  /** All that must be true for a proof of another protocol's predicate. */
  readonly claimsFor: (protocol: Protocol, proof: Proof) => Claim[];
  /** For a last stage: the configuration is as it should be. */
  readonly goal?: (counts: Counts) => string;
}

type Of<Kind extends Reason['kind']> = Reason & { kind: Kind };

/** These rest on a bottom component. The rest hold of any run. */
const OF_COMPONENTS = ['ranking', 'foresight', 'drain', 'normal', 'never', 'always', 'factor', 'recurs'];
/** Under weak fairness a run ends among configurations that reach each other, but may also reach others. */
const WEAK = ['start', 'value', 'case', 'unreachable', 'tiring', 'meeting', 'never', 'always', 'holds'];
/** These hold of every run of the stage before. The others each take a case. */
const UNCONDITIONAL = [
  'ranking',
  'tiring',
  'meeting',
  'foresight',
  'drain',
  'normal',
  'unreachable',
  'factor',
  'holds',
  'kept',
  'recurs',
];
/** These hold from the first configuration on. */
const TIMELESS = ['start', 'case', 'unreachable', 'holds', 'kept'];

const leftSides = (moves: readonly Move[]): Bag[] => moves.map(({ pre }) => pre);

function closedClaim(system: System, before: Known, bags: readonly Bag[]): Claim {
  const harmless = new Upset([...bags, ...before.never.members]);
  const sources = (bag: Bag): Bag[] =>
    rulesAt(system, bag)
      .filter((index) => before.live.has(index))
      .map((index) => system.rules[index])
      .filter(({ change }) => bag.some((place) => (change.get(place) ?? 0) > 0))
      .map(({ pre, post }) => exchanged(bag, post, pre));
  return {
    name: 'closed',
    statement: 'Within the stage before, no step brings these patterns back once none shows.',
    script: () =>
      script([...step(system, [...before.live]), ...before.facts(HERE), no(above(HERE, bags)), above(NEXT, bags)]),
    computed: bags.every((bag) => sources(bag).every((source) => harmless.has(source))),
  };
}

function ranking({ system }: Setting, known: Known, reason: Of<'ranking' | 'tiring'>): Claim[] {
  const turns = listOf(reason.measures).map((weights) => {
    const measure = measureOf(system, weights);
    const live = rulesAt(system, measure.keys()).filter((rule) => known.live.has(rule));
    const moves = live.map((rule) => system.rules[rule]);
    const lowering = live.filter((rule) => gain(measure, system.rules[rule]) < 0n);
    if (reason.kind === 'tiring') for (const rule of lowering) known.live.delete(rule);
    else known.ruleOut(lowering.map((rule) => system.rules[rule].pre));
    return { measure, moves };
  });
  const rises = (): string[] =>
    turns.flatMap(({ measure, moves }) =>
      moves.map(({ change }) => `(> ${weighed(shifted(NOTHING, change), measure)} 0)`),
    );
  return [
    {
      name: 'ranking',
      statement: 'No rule that is still live raises the measure in its turn.',
      script: () => script([some(rises())]),
      computed: turns.every(({ measure, moves }) => moves.every((move) => gain(measure, move) <= 0n)),
    },
  ];
}

function foresight({ system }: Setting, known: Known, reason: Of<'foresight'>): Claim[] {
  const walks = listOf(reason.steps).map(({ pattern, rule, leadsTo }) => {
    const [pre, only] = [bagOf(system, pattern), system.rules[indexOf(rule, system.rules.length)]];
    const post = exchanged(pre, only.pre, only.post);
    demand(within(bagOf(system, leadsTo), post), 'a rule does not lead where it is said to');
    return { ...moveOf(pre, post), steps: [only] };
  });
  return [endsClaim(system, [], walks), deadEndClaim(known, walks)];
}

/** The least configuration of the component shows none of the patterns. They cannot come back, so none of it does. */
function drained(
  { system, runs }: Setting,
  known: Known,
  reason: Of<'drain' | 'normal'>,
  lower: readonly Move[],
): Claim[] {
  const [before, bags] = [known.copy(), bagsOf(system, reason.patterns)];
  known.ruleOut(bags);
  const claim = {
    name: 'drained',
    statement:
      'No reachable configuration of the stage before, from which nothing leads lower, shows one of the patterns.',
    ...(bags.length === 0 && { computed: true }),
  };
  const facts = (): string[] => [...before.facts(HERE, leftSides(lower)), above(HERE, bags)];
  return [closedClaim(system, before, bags), ...runs.byCases(claim, reason, before.unused(), facts)];
}

function drain(setting: Setting, known: Known, reason: Of<'drain'>): Claim[] {
  const { system } = setting;
  const measure = measureOf(system, reason.measure);
  const detours = listOf(reason.detours).map((rules) => detourOf(system, rules));
  const lower = [...system.rules, ...detours].filter((move) => !isCrash(move) && gain(measure, move) < 0n);
  return [endsClaim(system, [measure], detours), ...drained(setting, known, reason, lower)];
}

/** Up to the first configuration that shows a pattern, no rule has fired that needs one. */
function unreachable({ system, runs }: Setting, known: Known, reason: Of<'unreachable'>): Claim[] {
  const bags = bagsOf(system, reason.patterns);
  const [facts, unused] = [known.timeless(HERE), known.unused(bags)];
  known.unreachable = [...known.unreachable, ...bags];
  known.ruleOut(bags);
  return [
    {
      name: 'unreachable',
      statement: 'No run comes to one of the patterns without firing a rule that needs one.',
      script: runs.query(reason, unused, () => [...facts, above(HERE, bags)]),
    },
  ];
}

/** The descent goes through configurations that the run may never visit, so only timeless facts apply. */
function pool({ system, runs }: Setting, known: Known, reason: Of<'pool'>): Claim[] {
  demand(!known.bottom, 'it drains a pool that needs no draining');
  demand(Number.isSafeInteger(reason.perAgent) && reason.perAgent >= 0, 'the bound on the pool is no whole number');
  const open = new Upset(bagsOf(system, reason.patterns));
  const { lower, claims } = readDescent(system, known, reason);
  const keeping = leftSides(lower.filter(({ post }) => open.has(post)));
  const large = `(> ${total(system.places.slice(system.states).map(HERE))} (* ${reason.perAgent} ${agentsOf(system)}))`;
  const facts = [...known.timeless(HERE), above(HERE, open.members), no(above(HERE, keeping)), large];
  known.bottom = true;
  const statement = `Where a pattern shows and nothing leads lower while keeping one, the pool has at most ${reason.perAgent} messages for each agent.`;
  return [...claims, ...runs.byCases({ name: 'pool', statement }, reason, known.unused(), () => facts)];
}

function factor({ system, claimsFor }: Setting, known: Known, reason: Of<'factor'>): Claim[] {
  const { protocol, followed, agreement } = readFactor(system, reason);
  known.agreements = [...known.agreements, agreement];
  const own = claimsFor(protocol, reason.proof).map((claim) => ({
    ...claim,
    name: `factor-${claim.name}`,
    statement: `In the factor that computes ${reason.predicate}: ${claim.statement}`,
  }));
  return [followed, ...own];
}

function holds({ runs, goal }: Setting, known: Known, reason: Of<'holds'>): Claim[] {
  demand(goal, 'a stage that must be a last one is not');
  return [
    {
      name: 'holds',
      statement: 'Every reachable configuration of this last stage is as it should be.',
      script: runs.query(reason, known.unused(), () => [...known.facts(HERE), no(goal(HERE))]),
    },
  ];
}

function kept({ system, runs, check, goal }: Setting, known: Known, reason: Of<'kept'>): Claim[] {
  demand(goal && reason.step, 'a stage that must be a last one is not');
  const throughout = check?.when === 'always';
  const keeps = (): Claim => ({
    name: 'kept',
    statement:
      'From a reachable configuration of this last stage that is as it should be, every step leads to another.',
    script: runs.query(reason.step, known.unused(), () => [
      ...known.facts(HERE),
      ...breaking(system, goal, [...known.live, ...(throughout ? crashesOf(system) : [])]),
    ]),
  });
  if (throughout) {
    const contrary = (): string => script([...population(system), ...known.inputs, no(goal(startOf(system)))]);
    return [{ name: 'first', statement: 'The condition holds at the start.', script: contrary }, keeps()];
  }
  demand(known.bottom, 'it takes the least configuration where a run need not end in a bottom component');
  const { lower, claims } = readDescent(system, known, reason);
  const facts = (): string[] => [...known.facts(HERE, leftSides(lower)), no(goal(HERE))];
  const statement = 'A reachable configuration of this last stage from which nothing leads lower is as it should be.';
  return [...claims, ...runs.byCases({ name: 'least', statement }, reason, known.unused(), facts), keeps()];
}

/** A fair run visits all of its bottom component again and again: the least configuration, and its successors. */
function recurs({ system, runs, check, goal }: Setting, known: Known, reason: Of<'recurs'>): Claim[] {
  demand(goal && check?.when === 'always eventually', 'it shows that something recurs, where it must last');
  const { lower, claims } = readDescent(system, known, reason);
  const facts = (): string[] => {
    const counted = new Set<number>();
    const here = goal((place) => (counted.add(place), HERE(place)));
    const rules = rulesAt(system, counted)
      .filter((rule) => known.live.has(rule))
      .map((rule) => system.rules[rule]);
    const next = rules.map(({ pre, change }) => all([above(HERE, [pre]), goal(shifted(HERE, change))]));
    return [...known.facts(HERE, leftSides(lower)), no(some([here, ...next]))];
  };
  const statement =
    'A reachable configuration of this last stage from which nothing leads lower meets the condition, or has a step to one that does.';
  return [...claims, ...runs.byCases({ name: 'recurs', statement }, reason, known.unused(), facts)];
}

function comparisons(formula: Formula): Extract<Formula, { kind: 'compare' }>[] {
  if (formula.kind === 'compare') return [formula];
  if (formula.kind === 'constant') return [];
  if (formula.kind === 'not') return comparisons(formula.operand);
  return (formula.kind === 'iff' ? [formula.left, formula.right] : formula.operands).flatMap(comparisons);
}

function ofInputs({ parts }: Term): boolean {
  return parts.every(({ atom }) =>
    typeof atom === 'string' ? countedBy(atom).role === 'symbol' : ofInputs(atom.term),
  );
}

function assume({ system, check }: Setting, known: Known, reason: Of<'value' | 'case'>): Claim[] {
  let formula = check ? undefined : system.protocol.predicate;
  if (reason.kind === 'case') {
    const list = check ? comparisons(check.condition) : [];
    const comparison = (formula = list[indexOf(reason.comparison, list.length)]);
    demand(ofInputs(comparison.left) && ofInputs(comparison.right), 'a case is about more than the input');
    demand(reason.text === printFormula(comparison), 'it misquotes a case');
  } else known.value = reason.value;
  demand(formula && (reason.value === 0 || reason.value === 1), 'a case has no predicate, or no value');
  known.inputs = [...known.inputs, all([reason.value ? stated(system, formula) : no(stated(system, formula))])];
  return [];
}

/** Adds to `known` what the reason concludes, and gives the claims that it rests on. */
export function infer(setting: Setting, known: Known, reason: Reason): Claim[] {
  const { system, check } = setting;
  demand(
    check?.when !== 'always' || TIMELESS.includes(reason.kind),
    'it says how runs end, where all of a run matters',
  );
  demand(
    known.bottom || !OF_COMPONENTS.includes(reason.kind),
    'it speaks of a bottom component that a run need not reach',
  );
  demand(
    !system.protocol.setting?.fairness || check?.when === 'always' || WEAK.includes(reason.kind),
    'it needs more than weak fairness',
  );
  switch (reason.kind) {
    case 'start':
      return [];
    case 'value':
    case 'case':
      return assume(setting, known, reason);
    case 'ranking':
      return ranking(setting, known, reason);
    case 'tiring':
    case 'meeting':
      demand(system.protocol.setting?.fairness, 'it follows meetings without weak fairness');
      return reason.kind === 'tiring' ? ranking(setting, known, reason) : [meetingClaim(system, known, reason)];
    case 'recurs':
      return recurs(setting, known, reason);
    case 'foresight':
      return foresight(setting, known, reason);
    case 'drain':
      return drain(setting, known, reason);
    case 'normal': {
      const { lower, claims } = readDescent(system, known, reason);
      return [...claims, ...drained(setting, known, reason, lower)];
    }
    case 'unreachable':
      return unreachable(setting, known, reason);
    case 'never':
    case 'always': {
      const bags = bagsOf(system, reason.patterns);
      const closed = closedClaim(system, known.copy(), bags);
      if (reason.kind === 'never') known.ruleOut(bags);
      else known.always = [...known.always, bags];
      return [closed];
    }
    case 'factor':
      return factor(setting, known, reason);
    case 'pool':
      return pool(setting, known, reason);
    case 'escape':
      known.ruleOut(bagsOf(system, reason.patterns));
      return [];
    case 'holds':
      return holds(setting, known, reason);
    case 'kept':
      return kept(setting, known, reason);
    default:
      throw new Flaw('a stage is of no known kind');
  }
}

/** Whether stages with these reasons cover, between them, every run of the stage before. */
export function exhaustive(reasons: readonly Reason[]): boolean {
  const [a, b] = reasons;
  if (reasons.length === 1) {
    if (a.kind === 'pool') return a.patterns.some(({ length }) => length === 0);
    return UNCONDITIONAL.includes(a.kind);
  }
  if (reasons.length !== 2) return false;
  if (a.kind === 'value' && b.kind === 'value') return a.value !== b.value;
  if (a.kind === 'case' && b.kind === 'case') return a.value !== b.value && a.comparison === b.comparison;
  const paired = (a.kind === 'never' && b.kind === 'always') || (a.kind === 'escape' && b.kind === 'pool');
  return paired && JSON.stringify(a.patterns) === JSON.stringify(b.patterns);
}
