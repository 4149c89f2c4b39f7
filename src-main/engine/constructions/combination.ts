/** Negation and product of protocols. */
import type { Operator } from '../../../src-shared/answers/constructions.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { meetings } from '../../../src-shared/protocol/meetings.ts';
import { printName } from '../../../src-shared/protocol/notation.ts';
import { connect, FALSE, iff, not, TRUE, type Formula } from '../../../src-shared/protocol/predicate.ts';
import { isDelayed, keyOf, kindOf, symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { generateDelayed, generateImmediate, tuple, type Built } from './generator.ts';

export function negation(protocol: Protocol): Built {
  const accepting = new Set(protocol.trueStates);
  const trueStates = protocol.states.filter((state) => !accepting.has(state));
  return {
    protocol: {
      ...protocol,
      name: `Not ${protocol.name}`.trim(),
      trueStates,
      predicate: protocol.predicate && not(protocol.predicate),
    },
    notes: ['The outputs are swapped.'],
  };
}

/** The sends and receipts of a delayed protocol, by state. */
export function actionsOf({ rules }: Protocol): {
  sends(state: string): [message: string, next: string][];
  receipts(state: string, message: string): string[];
} {
  const byLeftSide = Map.groupBy(rules, ({ pre }) => keyOf(pre));
  return {
    sends: (state) =>
      (byLeftSide.get(state) ?? []).filter((rule) => kindOf(rule) === 'send').map(({ post }) => [post[1], post[0]]),
    receipts: (state, message) => byLeftSide.get(keyOf([state, message]))?.map(({ post }) => post[0]) ?? [state],
  };
}

function joined(operator: Operator, left: Formula, right: Formula): Formula {
  return operator === 'xor'
    ? not(iff(left, right))
    : connect(operator === 'and' ? 'and' : 'or', [operator === 'implies' ? not(left) : left, right]);
}

/** Each agent runs both protocols. A bottom component of the product projects onto one of each, so both converge as before. */
export function product(parts: readonly [Protocol, Protocol], operator: Operator): Built {
  const [left, right] = parts;
  const lone = parts.flatMap((part, side) =>
    symbolsOf(part).filter((symbol) => !symbolsOf(parts[1 - side]).includes(symbol)),
  )[0];
  if (lone !== undefined)
    throw new Refusal(
      `Both protocols must have the same input symbols, but only one has ${printName(lone)}. Give it an input line in the other.`,
    );
  if (isDelayed(left.model) !== isDelayed(right.model))
    throw new Refusal(
      `In ${left.model} and ${right.model} agents communicate in different ways, so the two have no product.`,
    );
  if (parts.some((part) => classify(part).model === 'QT'))
    throw new Refusal(
      'QT protocols have no product: a run that fills the pool of one is fair however it treats the other.',
    );
  type State = readonly [string, string];
  const accepting = parts.map(({ trueStates }) => new Set(trueStates));
  const preconditions = parts.flatMap(({ precondition }) => precondition ?? []);
  const common = {
    name: `${left.name} ${operator} ${right.name}`.trim(),
    inputs: left.inputs.map(({ symbol, state }): [string, State] => [
      symbol,
      [state, right.inputs.find((input) => input.symbol === symbol)!.state],
    ]),
    predicate: left.predicate && right.predicate && joined(operator, left.predicate, right.predicate),
    precondition: preconditions.length > 0 ? connect('and', preconditions) : undefined,
    nameOf: (state: State) => tuple(...state),
    accepts: (state: State) =>
      joined(
        operator,
        ...(state.map((name, side) => (accepting[side].has(name) ? TRUE : FALSE)) as [Formula, Formula]),
      ) === TRUE,
  };
  const notes = ['Each state is a state of the first protocol and one of the second.'];
  if (isDelayed(left.model)) {
    const actions = parts.map(actionsOf);
    const protocol = generateDelayed<State, readonly [number, string]>({
      ...common,
      model: parts.every((part) => classify(part).model === 'DO') ? 'DO' : 'DT',
      nameOfMessage: ([side, message]) => tuple(side + 1, message),
      send: (state) =>
        [0, 1].flatMap((side) =>
          actions[side]
            .sends(state[side])
            .map(([message, next]) => [[side, message], state.with(side, next) as unknown as State] as const),
        ),
      receive: (state, [side, message]) =>
        actions[side].receipts(state[side], message).map((next) => state.with(side, next) as unknown as State),
    });
    return { protocol, notes };
  }
  const tables = parts.map(meetings);
  const protocol = generateImmediate<State>({
    ...common,
    model: (['PP', 'IT', 'IO'] as const).find((model) => parts.some((part) => part.model === model))!,
    meet: (first, second) => {
      const [these, those] = [0, 1].map(
        (side) =>
          tables[side].get(keyOf([first[side], second[side]]))?.outcomes.map(({ post }) => post) ?? [
            [first[side], second[side]],
          ],
      );
      return these.flatMap((one) =>
        those.map(
          (other) =>
            [
              [one[0], other[0]],
              [one[1], other[1]],
            ] as const,
        ),
      );
    },
  });
  return { protocol, notes };
}
