/**
 * Proves a product by its factors. Where each step of the protocol is a step of a smaller one or none, and each step
 * of the smaller one can be taken whatever the rest of the agents' states, a bottom component maps onto a bottom
 * component. So if the smaller one computes a part of the predicate, the agents know that part in the end. Two such
 * factors prove the protocol, if a state's output is made of theirs as the predicate is of its parts.
 */
import type { Factor } from '../../../src-shared/answers/proof.ts';
import type { Answer } from '../../../src-shared/answers/verification.ts';
import { obtain, range } from '../../../src-shared/basics/collections.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import { connect, type Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Protocol, Rule } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { initialMarking, type Net } from '../model/net.ts';
import type { Attempt } from './attempt.ts';
import { splittings, type Partition } from './congruences.ts';
import { consensusGoal } from './goals.ts';
import { noKnowledge } from './knowledge.ts';

/** How a factor is judged: by a brief search among a few agents, and for all inputs. */
export interface Judges {
  glance(protocol: Protocol, budget: Budget): Promise<Answer | undefined>;
  prove(protocol: Protocol, budget: Budget): Promise<Answer>;
}

/** Smaller protocols are proved as a whole in no time, and the search for factors takes too long on larger ones. */
const STATES = { fewest: 16, most: 1500 };
const MOST_OPERANDS = 6;
/** The rest of the time is for a proof of the whole, should the factors give none. */
const SHARE_OF_TIME = 0.75;

/** The predicate's outermost connective, under a negation or not. */
interface Connective {
  readonly kind: 'and' | 'or' | 'iff';
  readonly operands: readonly Formula[];
  readonly negated: boolean;
}

function connectiveOf(predicate: Formula): Connective | undefined {
  const negated = predicate.kind === 'not';
  const inner = negated ? predicate.operand : predicate;
  if (inner.kind === 'iff') return { kind: 'iff', operands: [inner.left, inner.right], negated };
  return inner.kind === 'and' || inner.kind === 'or' ? { ...inner, negated } : undefined;
}

type Pair<T> = readonly [T, T];

/** The ways to give each class of the two partitions an output, such that the connective makes the states' own. */
function outputsFor(net: Net, { kind, negated }: Connective, parts: Pair<Partition>): Pair<boolean[]>[] {
  const wanted = net.places.map((_, state) => Boolean(net.output[state]) !== negated);
  const first: boolean[] = [];
  const second: boolean[] = [];
  const cells = wanted.map((value, state) => ({
    value,
    row: parts[0].classOf[state],
    column: parts[1].classOf[state],
  }));
  if (kind === 'iff') {
    for (let open = cells; open.length > 0;) {
      const cell = open.find(({ row, column }) => row in first || column in second) ?? open[0];
      first[cell.row] ??= (second[cell.column] ?? true) === cell.value;
      second[cell.column] ??= first[cell.row] === cell.value;
      open = open.filter(({ row, column }) => !(row in first && column in second));
    }
    if (cells.some(({ value, row, column }) => (first[row] === second[column]) !== value)) return [];
    return [
      [first, second],
      [first.map((value) => !value), second.map((value) => !value)],
    ];
  }
  // A true conjunction tells both of its operands, and so does a false disjunction.
  const telling = kind === 'and';
  for (const { row, column } of cells) first[row] = second[column] = !telling;
  for (const { value, row, column } of cells) if (value === telling) first[row] = second[column] = telling;
  const fits = cells.every(
    ({ value, row, column }) => (first[row] === telling && second[column] === telling) === (value === telling),
  );
  return fits ? [[first, second]] : [];
}

/** What the members of each class have in common at the beginning and the end of their names, if that tells them apart. */
function namesOf(net: Net, { classOf, classes }: Partition): string[] {
  const members = range(0, classes - 1).map((own) => net.places.filter((_, state) => classOf[state] === own));
  const shared = (lists: readonly (readonly string[])[]): readonly string[] => {
    const differing = lists[0].findIndex((piece, at) => lists.some((list) => list[at] !== piece));
    return differing < 0 ? lists[0] : lists[0].slice(0, differing);
  };
  const names = members.map((group) => {
    if (group.length === 1) return group[0];
    const pieces = group.map((name) => name.split(/(?=[|,])|(?<=[|,])/));
    return `${shared(pieces).join('')}…${shared(pieces.map((list) => list.toReversed()))
      .toReversed()
      .join('')}`;
  });
  return new Set(names).size === classes ? names : members.map(([name]) => `like ${name}`);
}

/** The protocol on the classes, with no outputs yet, if each of its rules fires for all the states of its classes. */
function quotient(net: Net, partition: Partition): Protocol | undefined {
  const { classOf } = partition;
  const names = namesOf(net, partition);
  const image = (side: readonly number[]): number[] => side.map((state) => classOf[state]).sort((a, b) => a - b);
  const images = new Map<string, { pre: number[]; post: number[]; sources: Set<string> }>();
  for (const transition of net.transitions) {
    const [pre, post] = [transition.pre, transition.post].map(image);
    if (String(pre) !== String(post))
      obtain(images, `${pre} ${post}`, () => ({ pre, post, sources: new Set<string>() })).sources.add(
        String(transition.pre),
      );
  }
  const sizes = names.map(() => 0);
  for (const own of classOf) sizes[own]++;
  const rules: Rule[] = [];
  for (const { pre, post, sources } of images.values()) {
    const [first, second] = pre.map((own) => sizes[own]);
    if (sources.size < (pre[0] === pre[1] ? (first * (first + 1)) / 2 : first * second)) return undefined;
    rules.push({ pre: pre.map((own) => names[own]), post: post.map((own) => names[own]) });
  }
  const inputs = net.protocol.inputs.map((input, at) => ({ ...input, state: names[classOf[net.inputs[at].place]] }));
  return {
    ...net.protocol,
    model: 'PP',
    states: names,
    inputs,
    trueStates: [],
    rules,
    checks: undefined,
    hints: undefined,
  };
}

/** A guess at a factor, and at what it computes. */
interface Guess {
  readonly protocol: Protocol;
  readonly partition: Partition;
  readonly operands: readonly number[];
}

function* guesses(net: Net, connective: Connective, budget: Budget): Generator<Guess[]> {
  const { kind, operands } = connective;
  const seen = new Set<string>();
  const suits = (...parts: Pair<Partition>): boolean => outputsFor(net, connective, parts).length > 0;
  for (const parts of splittings(net, suits, budget)) {
    const key = JSON.stringify(parts);
    const quotients = seen.has(key) ? [] : parts.flatMap((partition) => quotient(net, partition) ?? []);
    seen.add(key);
    for (const outputs of quotients.length === 2 ? outputsFor(net, connective, parts) : []) {
      // Each bit says which of the two factors computes an operand.
      for (const bits of range(1, 2 ** operands.length - 2)) {
        yield quotients.map((protocol, side) => {
          const own = [...operands.keys()].filter((at) => ((bits >> at) & 1) === side);
          const predicate = connect(
            kind === 'or' ? 'or' : 'and',
            own.map((at) => operands[at]),
          );
          const trueStates = protocol.states.filter((_, state) => outputs[side][state]);
          return { protocol: { ...protocol, predicate, trueStates }, partition: parts[side], operands: own };
        });
      }
    }
  }
}

/** An input on which a factor fails may well fail the product, so it is tried there. */
async function proved(
  attempt: Attempt,
  { protocol, partition, operands }: Guess,
  judges: Judges,
  seconds: number,
): Promise<Factor | undefined> {
  const { net, budget } = attempt;
  const predicate = printFormula(protocol.predicate!);
  budget.report({ text: `Proving the factor that computes ${predicate}` });
  const answer = await budget.attempt({ seconds, bytes: budget.bytes }, (part) => judges.prove(protocol, part));
  budget.check();
  if (answer?.counterexample) {
    const { input } = answer.counterexample;
    const start = initialMarking(net, input);
    await attempt.try({ input, runs: [{ start, end: start, firings: net.transitions.map(() => 0) }] });
  }
  if (!answer?.proof) return undefined;
  const { proof } = answer;
  const images = partition.classOf.map((own) => proof.places.indexOf(protocol.states[own]));
  const accepting = protocol.trueStates.map((name) => proof.places.indexOf(name));
  return { images, accepting, operands, predicate, proof };
}

async function findFactors(attempt: Attempt, connective: Connective, judges: Judges): Promise<Factor[] | undefined> {
  const { net, budget } = attempt;
  const reserved = budget.millisecondsLeft === Infinity ? 0 : (1 - SHARE_OF_TIME) * budget.millisecondsLeft;
  const seconds = (): number => (budget.millisecondsLeft - reserved) / 1000;
  for (const pair of guesses(net, connective, budget)) {
    if (seconds() <= 0) break;
    let plausible = true;
    for (const { protocol } of pair) plausible &&= !(await judges.glance(protocol, budget))?.counterexample;
    const factors: Factor[] = [];
    for (const guess of plausible ? pair : []) {
      const factor = await proved(attempt, guess, judges, seconds());
      if (!factor) break;
      factors.push(factor);
    }
    if (factors.length === pair.length) return factors;
  }
  return undefined;
}

/** Returns whether it has proved the predicate. If not, it has added no stage. */
export async function proveByFactors(attempt: Attempt, judges: Judges): Promise<boolean> {
  const { net } = attempt;
  const { predicate, setting } = net.protocol;
  const connective = predicate && connectiveOf(predicate);
  const pairwise = net.transitions.every(({ pre, post }) => pre.length === 2 && post.length === 2);
  if (!connective || connective.operands.length > MOST_OPERANDS || setting?.crashes || setting?.fairness) return false;
  if (!pairwise || net.places.length > net.states || net.states < STATES.fewest || net.states > STATES.most)
    return false;
  const factors = await findFactors(attempt, connective, judges);
  if (!factors) return false;
  let node = { index: 0, known: noKnowledge(net, true) };
  for (const factor of factors) node = attempt.add(node, { kind: 'factor', ...factor });
  for (const value of [0, 1] as const) {
    const inputs = attempt.add(node, { kind: 'value', value });
    attempt.close(
      attempt.add(inputs, { kind: 'holds', precision: 'invariants', lemmas: [] }),
      consensusGoal(net, value),
    );
  }
  return true;
}
