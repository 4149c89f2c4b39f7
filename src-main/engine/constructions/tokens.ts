/**
 * Protocols in which every agent starts with a token that holds its share of the registers. Tokens merge until one is
 * left, and that one tells everybody the answer, after Angluin, Aspnes, Diamadi, Fischer and Peralta. In PP the token
 * stays with its agent. In the one-way models the sender cannot know whom it reached, so it always gives the token
 * away, and keeps only the answer that the token gave.
 *
 * Where counts are set against each other, what does not fit into the token is kept as a spare, and is offered to the
 * token again later. That takes two-way meetings, or in QT an agent that stops receiving until it has sent the spare.
 */
import { obtain, range } from '../../../src-shared/basics/collections.ts';
import { listed } from '../../../src-shared/basics/wording.ts';
import type { Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import { generateDelayed, generateImmediate, MOST_BUILT_STATES, refuseMoreThan, type Built } from './generator.ts';
import { Registers, type Values } from './registers.ts';
import { summaries } from './summaries.ts';

interface State {
  readonly output: boolean;
  readonly token?: Values;
  readonly spare?: Values;
}

type Message = { readonly token: Values } | { readonly spare: Values };

const indices = (values: Values): string => `[${values.join() || 0}]`;

function nameOf({ output, token, spare }: State): string {
  if (token) return spare ? `full${indices([...token, ...spare])}` : `holds${indices(token)}`;
  return `${output ? 'yes' : 'no'}${spare ? `_with${indices(spare)}` : ''}`;
}

/**
 * Tokens that no later sum can tell apart become one. That is asked of the registers without signs, for all values
 * of the others. Once they have decided the answer for good, the others are dropped.
 */
function shortening(
  registers: Registers,
  seeds: readonly Values[],
  budget: Budget,
): (values: Values) => { token: Values; decided: boolean } {
  const { all } = registers;
  const unsigned = (values: Values): Values => values.map((value, at) => (all[at].signed ? 0n : value));
  let balances: Values[] = [all.map(() => 0n)];
  for (const { index, low, high } of all.filter(({ signed }) => signed)) {
    refuseMoreThan(MOST_BUILT_STATES, BigInt(balances.length) * (high - low), 'states');
    const values = range(Number(low), Number(high)).map(BigInt);
    balances = balances.flatMap((others) => values.map((value) => others.with(index, value)));
  }
  const add = (first: Values, second: Values): Values => registers.add(first, second);
  const answer = (values: Values): string =>
    balances.map((balance) => Number(registers.answer(add(values, balance)))).join('');
  const summary = summaries({ seeds: seeds.map(unsigned), add, answer }, budget);
  const final = new Map<Values, boolean>();
  return (values) => {
    const first = summary(unsigned(values));
    const decided = obtain(
      final,
      first,
      () => /^(0+|1+)$/.test(answer(first)) && seeds.every((seed) => summary(add(first, unsigned(seed))) === first),
    );
    return { decided, token: decided ? first : first.map((value, at) => (all[at].signed ? values[at] : value)) };
  };
}

export function tokenProtocol(
  predicate: Formula,
  symbols: readonly string[],
  model: 'PP' | 'IT' | 'DT' | 'QT',
  budget: Budget,
): Built {
  const registers = new Registers(predicate);
  const signed = registers.all.some((register) => register.signed);
  const seeds = symbols.map((symbol) => registers.of(symbol));
  const shortened = shortening(registers, seeds, budget);
  const holding = (values: Values): State => ({ output: registers.answer(values), token: shortened(values).token });
  const merged = (first: Values, second?: Values): State => {
    if (!second) return holding(first);
    const [total, spare] = [registers.add(first, second), registers.excess(first, second)];
    const needed = spare.some((value) => value !== 0n) && !shortened(total).decided;
    return { ...holding(total), ...(needed && { spare }) };
  };
  const common = {
    name: signed ? 'Presburger predicate' : 'Counts and remainders',
    model,
    inputs: symbols.map((symbol, at) => [symbol, holding(seeds[at])] as const),
    nameOf,
    accepts: ({ output }: State) => output,
  };
  const notes = seeds[0].length > 0 ? [`A token holds ${listed(registers.meanings, Infinity)}.`] : [];
  if (model === 'PP' || model === 'IT') {
    const twoWay = (first: State, second: State): (readonly [State, State])[] => {
      if (!first.token) return second.token ? twoWay(second, first).map(([a, b]) => [b, a]) : [];
      const { output, token, spare } = merged(first.token, second.token ?? second.spare);
      return [
        [
          { output, token },
          { output, spare },
        ],
      ];
    };
    const oneWay = ({ output, token }: State, receiver: State): (readonly [State, State])[] =>
      token ? [[{ output }, merged(token, receiver.token)]] : [];
    const meet = model === 'PP' ? twoWay : oneWay;
    return { protocol: generateImmediate<State>({ ...common, unordered: model === 'PP', meet }), notes };
  }
  const protocol = generateDelayed<State, Message>({
    ...common,
    nameOfMessage: (message) =>
      'token' in message ? `token${indices(message.token)}` : `spare${indices(message.spare)}`,
    send: ({ output, token, spare }) =>
      spare ? [[{ spare }, { output, token }]] : token ? [[{ token }, { output }]] : [],
    receive: (own, message) => {
      if (own.spare) return [];
      if ('token' in message) return [merged(message.token, own.token)];
      const after = own.token && merged(own.token, message.spare);
      return after && after.token!.join() !== own.token!.join() ? [after] : [];
    },
  });
  return { protocol, notes };
}
