/**
 * A Turing machine on a bounded tape as an IO protocol. One agent is the head and one is each cell. A step takes
 * four observations: the cell sees the head and turns on, the head reads it and leaves, the cell sees what was
 * written and turns off, and the head sees that and arrives.
 */
import { range, unique } from '../../../src-shared/basics/collections.ts';
import { listed } from '../../../src-shared/basics/wording.ts';
import { readJson, type JsonValue } from '../../../src-shared/formats/json-document.ts';
import { Mistake } from '../../../src-shared/language/syntax/reporter.ts';
import {
  atomTerm,
  compare,
  connect,
  constantTerm,
  FALSE,
  TRUE,
  type Formula,
} from '../../../src-shared/protocol/predicate.ts';
import { keyOf } from '../../../src-shared/protocol/protocol.ts';
import { generateImmediate, MOST_BUILT_STATES, refuseMoreThan, tuple, type Built } from './generator.ts';

export interface Machine {
  readonly start: string;
  readonly accept: string;
  readonly tape: readonly string[];
  /** By `keyOf([state, symbol])`. */
  readonly rules: ReadonlyMap<string, { readonly state: string; readonly symbol: string; readonly move: number }>;
  /** What may be a mistyped state. */
  readonly doubts: readonly string[];
}

/** States are not declared, so a mistyped one shows only as a state that no rule enters, or none leaves. */
function doubtsAbout(left: ReadonlySet<string>, entered: ReadonlySet<string>, accept: string): string[] {
  const neverEntered = unique([...left, accept]).filter((state) => !entered.has(state));
  const neverLeft = [...entered].filter((state) => state !== accept && !left.has(state));
  return [
    ...(neverEntered.length > 0 ? [`No rule leads to ${listed(neverEntered)}. Is a state mistyped?`] : []),
    ...(neverLeft.length > 0 ? [`No rule leaves ${listed(neverLeft)}, so the machine rejects there.`] : []),
  ];
}

export function readMachine(text: string): Machine {
  return readJson(text, 'machine', (root) => {
    const cells = root.field('cells').integer(1);
    refuseMoreThan(MOST_BUILT_STATES, cells, 'states');
    const blank = root.field('blank').present ? root.field('blank').name() : '_';
    const written = root
      .field('tape')
      .optionalItems()
      .map((symbol) => symbol.name());
    if (written.length > cells) throw root.field('tape').wrong(`a list of at most ${cells} symbols`);
    const rules: Map<string, NonNullable<ReturnType<Machine['rules']['get']>>> = new Map();
    const left = new Set<string>();
    root
      .field('rules')
      .items()
      .forEach((rule: JsonValue) => {
        const [from, read, state, symbol, move, ...more] = rule.items().map((part) => part.name());
        if (more.length > 0 || !/^[LR]$/i.test(move ?? ''))
          throw rule.wrong('[state, symbol read, next state, symbol written, "L" or "R"]');
        if (rules.has(keyOf([from, read])))
          throw new Mistake(
            rule.where,
            'duplicate',
            `The machine already has a rule for ${from} reading ${read}.`,
            'It must be deterministic.',
          );
        left.add(from);
        rules.set(keyOf([from, read]), { state, symbol, move: move.toUpperCase() === 'L' ? -1 : 1 });
      });
    const [start, accept] = ['start', 'accept'].map((field) => root.field(field).name());
    const entered = new Set([start, ...[...rules.values()].map(({ state }) => state)]);
    return {
      start,
      accept,
      tape: range(0, cells - 1).map((cell) => written[cell] ?? blank),
      rules,
      doubts: doubtsAbout(left, entered, accept),
    };
  });
}

type State =
  | { readonly kind: 'off' | 'on'; readonly cell: number; readonly symbol: string }
  | { readonly kind: 'at'; readonly cell: number; readonly state: string }
  | {
      readonly kind: 'leaving';
      readonly cell: number;
      readonly state: string;
      readonly symbol: string;
      readonly move: number;
    }
  | { readonly kind: 'observer' | 'success' | 'failure' };

function simulate(machine: Machine, seen: State, own: State): State {
  if (!('cell' in own && 'cell' in seen) || own.cell !== seen.cell) return own;
  const { cell } = own;
  if (own.kind === 'off' && seen.kind === 'at') return { ...own, kind: 'on' };
  if (own.kind === 'on' && seen.kind === 'leaving') return { kind: 'off', cell, symbol: seen.symbol };
  if (own.kind === 'leaving' && seen.kind === 'off' && seen.symbol === own.symbol)
    return { kind: 'at', cell: cell + own.move, state: own.state };
  const rule =
    own.kind === 'at' &&
    seen.kind === 'on' &&
    own.state !== machine.accept &&
    machine.rules.get(keyOf([own.state, seen.symbol]));
  return rule && cell + rule.move >= 1 && cell + rule.move <= machine.tape.length
    ? { kind: 'leaving', cell, ...rule }
    : own;
}

/** Each symbol occurs exactly once. */
export function oneOfEach(symbols: readonly string[]): Formula {
  return connect(
    'and',
    symbols.map((symbol) => compare(atomTerm(symbol), '==', constantTerm(1))),
  );
}

export function oneOfEachNote(symbols: readonly string[]): string {
  return `Check it with --input ${symbols.map((symbol) => `${symbol}=1`).join()}`;
}

/**
 * For all inputs, the paper takes the product with a protocol that recognises the one input, which is polynomial but
 * far too large to be of use. Here two agents with the same role fail everyone instead. With no role doubled, a
 * missing cell can only block the machine, so an accepting head is still a real acceptance.
 */
export function turingProtocol(machine: Machine, allInputs: boolean): Built {
  const accepted = (state: State): boolean => state.kind === 'at' && state.state === machine.accept;
  const role = (state: State): number => (state.kind === 'on' || state.kind === 'off' ? state.cell : 0);
  const inputs: [string, State][] = [
    ...machine.tape.map((symbol, at): [string, State] => [`cell${at + 1}`, { kind: 'off', cell: at + 1, symbol }]),
    ['head', { kind: 'at', cell: 1, state: machine.start }],
    ...(allInputs ? [] : [['observer', { kind: 'observer' }] as [string, State]]),
  ];
  const symbols = inputs.map(([symbol]) => symbol);
  const next = (seen: State, own: State): State => {
    if (allInputs)
      return seen.kind === 'failure' || role(seen) === role(own) ? { kind: 'failure' } : simulate(machine, seen, own);
    return seen.kind === 'success' || (own.kind === 'observer' && accepted(seen))
      ? { kind: 'success' }
      : simulate(machine, seen, own);
  };
  const protocol = generateImmediate<State>({
    name: 'Turing machine',
    model: 'IO',
    inputs,
    predicate: allInputs ? FALSE : TRUE,
    precondition: allInputs ? undefined : oneOfEach(symbols),
    nameOf: (state) =>
      tuple(
        state.kind,
        ...(['cell', 'state', 'symbol', 'move'] as const).flatMap(
          (key) => (state as Partial<Record<typeof key, string>>)[key] ?? [],
        ),
      ),
    accepts: (state) => (allInputs ? accepted(state) : state.kind === 'success'),
    meet: (seen, own) => [[seen, next(seen, own)]],
  });
  return {
    protocol,
    notes: allInputs
      ? ['Correct exactly if the machine does not accept.', ...machine.doubts]
      : ['Correct exactly if the machine accepts.', oneOfEachNote(symbols), ...machine.doubts],
  };
}
