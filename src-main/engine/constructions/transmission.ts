/** The paper's two transformations of DT protocols. */
import { maximum, sum } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { completeInput } from '../../../src-shared/language/evaluation/arguments.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { countOf, initialConfiguration, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { printInput } from '../../../src-shared/protocol/notation.ts';
import { TRUE } from '../../../src-shared/protocol/predicate.ts';
import { keyOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { expectedOutput } from '../model/inputs.ts';
import { actionsOf } from './combination.ts';
import { generateDelayed, MOST_BUILT_STATES, refuseMoreThan, tuple, type Built } from './generator.ts';

function requireTransmission(protocol: Protocol): void {
  const { model } = classify(protocol);
  if (model !== 'DT' && model !== 'DO')
    throw new Refusal(`This construction takes a DT protocol, and this one is ${model}.`);
}

/** A counter in each agent picks among its rules. Receiving a turn advances it, and the turn must be passed on. */
export function deterministic(protocol: Protocol): Built {
  requireTransmission(protocol);
  const { sends, receipts } = actionsOf(protocol);
  const choices = maximum(
    [...Map.groupBy(protocol.rules, ({ pre }) => keyOf(pre)).values()].map((rules) => rules.length),
    1,
  );
  const accepting = new Set(protocol.trueStates);
  type State = { readonly state: string; readonly choice: number; readonly owes: boolean };
  const chosen = <T>(options: readonly T[], choice: number): T[] =>
    options.length > 0 ? [options[choice % options.length]] : [];
  const built = generateDelayed<State, { readonly message?: string }>({
    name: protocol.name,
    model: 'DT',
    predicate: protocol.predicate,
    precondition: protocol.precondition,
    inputs: protocol.inputs.map(({ symbol, state }) => [symbol, { state, choice: 0, owes: true }]),
    nameOf: ({ state, choice, owes }) => tuple(state, choice, Number(owes)),
    nameOfMessage: ({ message }) => (message === undefined ? 'turn' : tuple('m', message)),
    accepts: ({ state }) => accepting.has(state),
    send: (own) =>
      own.owes
        ? [[{}, { ...own, owes: false }]]
        : chosen(sends(own.state), own.choice).map(([message, state]) => [{ message }, { ...own, state }]),
    receive: (own, { message }) =>
      message === undefined
        ? [{ ...own, choice: (own.choice + 1) % choices, owes: true }]
        : chosen(receipts(own.state, message), own.choice).map((state) => ({ ...own, state })),
  });
  return { protocol: built, notes: ['Has one rule for each left side, and the same verdict on every input.'] };
}

/**
 * Each agent starts with a token of its initial state, and tokens are passed around. Whoever holds exactly the tokens
 * of the chosen input starts the protocol; whoever gets one too many sends everyone to output 1. There is a state for
 * each part of the input, so the size is exponential in the number of its states.
 */
export function forAllInputs(protocol: Protocol, given: Counts): Built {
  requireTransmission(protocol);
  const input = completeInput(protocol, given);
  const { agents } = initialConfiguration(protocol, input);
  const kinds = Object.keys(agents);
  const wanted = kinds.map((state) => countOf(agents, state));
  refuseMoreThan(
    MOST_BUILT_STATES,
    wanted.reduce((product, count) => product * (count + 1), 1),
    'states',
  );
  const { sends, receipts } = actionsOf(protocol);
  const accepting = new Set(protocol.trueStates);
  const expected = expectedOutput(protocol, input) ?? 1;
  type State = 'excess' | { readonly state: string; readonly tokens: readonly number[]; readonly started: boolean };
  type Message = 'excess' | 'start' | number | { readonly message: string };
  const built = generateDelayed<State, Message>({
    name: protocol.name,
    model: 'DT',
    predicate: TRUE,
    inputs: protocol.inputs.map(({ symbol, state }) => [
      symbol,
      kinds.includes(state) ? { state, tokens: kinds.map((kind) => Number(kind === state)), started: false } : 'excess',
    ]),
    nameOf: (own) => (own === 'excess' ? own : tuple(own.state, own.tokens.join(), Number(own.started))),
    nameOfMessage: (message) =>
      typeof message === 'object'
        ? tuple('m', message.message)
        : typeof message === 'number'
          ? tuple('token', kinds[message])
          : message,
    accepts: (own) => own === 'excess' || !own.started || accepting.has(own.state) === (expected === 1),
    send: (own) => {
      if (own === 'excess') return [['excess', own]];
      return [
        ...own.tokens.flatMap((count, kind): [Message, State][] =>
          count > 0 ? [[kind, { ...own, tokens: own.tokens.with(kind, count - 1) }]] : [],
        ),
        ...(sum(own.tokens) === sum(wanted) ? [['start', own] as [Message, State]] : []),
        ...(own.started ? sends(own.state) : []).map(([message, state]): [Message, State] => [
          { message },
          { ...own, state },
        ]),
      ];
    },
    receive: (own, message) => {
      if (own === 'excess' || message === 'excess') return ['excess'];
      if (message === 'start') return [{ ...own, started: true }];
      if (typeof message === 'object') return receipts(own.state, message.message).map((state) => ({ ...own, state }));
      return [
        own.tokens[message] < wanted[message]
          ? { ...own, tokens: own.tokens.with(message, own.tokens[message] + 1) }
          : 'excess',
      ];
    },
  });
  return {
    protocol: built,
    notes: [`Correct exactly if the original converges to ${expected} on ${printInput(input)}.`],
  };
}
