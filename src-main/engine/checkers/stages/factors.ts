/**
 * Reads a factor. The checker makes the smaller protocol itself, from the images of the rules, so each step is one of
 * its steps or none. What is left to show is that its steps can always be followed, and that its own proof is right.
 * A bottom component then maps onto a bottom component of the factor, reached from the same input.
 */
import type { Factor } from '../../../../src-shared/answers/proof.ts';
import { printFormula } from '../../../../src-shared/language/syntax/printer.ts';
import type { Formula } from '../../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { difference, type Bag } from './bags.ts';
import { indexOf, listOf } from './parts.ts';
import { above, all, HERE, no, script, some, stated, total, type Claim, type Counts } from './script.ts';
import { demand, type System } from './system.ts';

/** A rule of the factor, and the left sides of the rules that it is the image of. */
interface Image {
  readonly pre: Bag;
  readonly post: Bag;
  readonly sources: Map<string, Bag>;
}

export interface ReadFactor {
  readonly protocol: Protocol;
  readonly followed: Claim;
  /** What holds in the end, if the factor computes its predicate. */
  readonly agreement: (counts: Counts) => string;
}

/** Any formula over the input would be sound here. The proof names one by the operands that it is made of. */
function partOf(predicate: Formula, chosen: readonly number[]): Formula {
  const inner = predicate.kind === 'not' ? predicate.operand : predicate;
  demand(inner.kind === 'iff' || inner.kind === 'and' || inner.kind === 'or', 'the predicate has no parts');
  const every = inner.kind === 'iff' ? [inner.left, inner.right] : inner.operands;
  const operands = listOf(chosen).map((at) => every[indexOf(at, every.length)]);
  demand(operands.length > 0, 'a factor computes nothing');
  return operands.length === 1 ? operands[0] : { kind: inner.kind === 'or' ? 'or' : 'and', operands };
}

/** In how many ways so many agents can be in so many states. */
function multisets(states: number, agents: number): bigint {
  let ways = 1n;
  for (let taken = 1; taken <= agents; taken++) ways = (ways * BigInt(states + taken - 1)) / BigInt(taken);
  return ways;
}

function followedClaim(members: readonly Bag[], rules: readonly Image[]): Claim {
  const seen: Counts = (place) => total(members[place].map(HERE));
  const preimages = (pre: Bag): bigint =>
    [...difference([], pre)].reduce((ways, [place, agents]) => ways * multisets(members[place].length, agents), 1n);
  const blocked = ({ pre, sources }: Image): string =>
    all([above(seen, [pre]), no(above(HERE, [...sources.values()]))]);
  return {
    name: 'followed',
    statement: 'Wherever a rule of the factor is enabled, so is a rule that it is the image of.',
    script: () => script([some(rules.map(blocked))]),
    computed: rules.every(({ pre, sources }) => BigInt(sources.size) === preimages(pre)),
  };
}

export function readFactor(system: System, factor: Factor): ReadFactor {
  const { name, inputs, predicate: whole, precondition, setting } = system.protocol;
  demand(whole && system.states === system.places.length, 'it takes a factor where there is a pool, or no predicate');
  demand(!setting?.crashes && !setting?.fairness, 'it takes a factor under crashes or weak fairness');
  const states = listOf(factor.proof.places);
  const images = listOf(factor.images).map((place) => indexOf(place, states.length));
  demand(images.length === system.places.length, 'a state has no image in a factor');
  demand(
    states.every((state) => typeof state === 'string') && new Set(states).size === states.length,
    'the states of a factor have no names of their own',
  );
  const accepting = new Set(listOf(factor.accepting).map((place) => indexOf(place, states.length)));
  const predicate = partOf(whole, factor.operands);
  demand(factor.predicate === printFormula(predicate), 'it misquotes what a factor computes');

  const rules = new Map<string, Image>();
  for (const rule of system.rules) {
    const [pre, post] = [rule.pre, rule.post].map((side) => side.map((place) => images[place]).sort((a, b) => a - b));
    const key = `${pre}>${post}`;
    if (difference(pre, post).size === 0) continue;
    if (!rules.has(key)) rules.set(key, { pre, post, sources: new Map() });
    rules.get(key)!.sources.set(String(rule.pre), rule.pre);
  }
  const members = states.map((): number[] => []);
  images.forEach((image, place) => members[image].push(place));
  const named = (bag: Bag): string[] => bag.map((place) => states[place]);
  const agents = (output: boolean, counts: Counts): string =>
    total(system.places.filter((place) => accepting.has(images[place]) === output).map(counts));
  return {
    protocol: {
      name: `A factor of ${name || 'the protocol'}`,
      model: 'PP',
      states,
      messages: [],
      inputs: inputs.map((input, at) => ({ ...input, state: states[images[system.starts[at]]] })),
      trueStates: named([...accepting]),
      rules: [...rules.values()].map(({ pre, post }) => ({ pre: named(pre), post: named(post) })),
      predicate,
      precondition,
    },
    followed: followedClaim(members, [...rules.values()]),
    agreement: (counts) => `(<= (ite ${stated(system, predicate)} ${agents(false, counts)} ${agents(true, counts)}) 0)`,
  };
}
