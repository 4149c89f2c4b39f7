/**
 * An ∃∀ circuit as a DO protocol. Each agent stands for a node and keeps its opinion of that node, of its arguments
 * and of the output. Existential inputs choose once; universal ones flip whenever they hear that the output is 1.
 * So the agents settle on 0 exactly if, whatever was chosen, some flip makes the circuit false.
 *
 * Where several of the paper's rules apply to one message, all take effect, and learning the output leaves a node's
 * own value alone.
 */
import { closure } from '../../../src-shared/basics/collections.ts';
import { readJson } from '../../../src-shared/formats/json-document.ts';
import { Mistake } from '../../../src-shared/language/syntax/reporter.ts';
import { FALSE } from '../../../src-shared/protocol/predicate.ts';
import { generateDelayed, tuple, type Built } from './generator.ts';

const OPERATIONS = new Map<string, (ones: number, arity: number) => boolean>([
  ['and', (ones, arity) => ones === arity],
  ['or', (ones) => ones > 0],
  ['not', (ones) => ones === 0],
  ['xor', (ones) => ones % 2 === 1],
]);
const MOST_ARGUMENTS = 3;

export interface Circuit {
  readonly exists: readonly string[];
  readonly forall: readonly string[];
  readonly gates: ReadonlyMap<string, { readonly operation: string; readonly operands: readonly string[] }>;
  readonly output: string;
}

export function readCircuit(text: string): Circuit {
  return readJson(text, 'circuit', (root) => {
    const known = new Set<string>();
    const declare = (name: string, where: Mistake['where']): string => {
      if (known.has(name) || name === '')
        throw new Mistake(where, 'duplicate', `The name "${name}" is empty or used twice.`);
      known.add(name);
      return name;
    };
    const [exists, forall] = ['exists', 'forall'].map((key) =>
      root
        .field(key)
        .optionalItems()
        .map((name) => declare(name.name(), name.where)),
    );
    const gates = new Map<string, { operation: string; operands: string[] }>();
    for (const gate of root.field('gates').items()) {
      const [name, operation, ...operands] = gate.items();
      if (
        operands.length < 1 ||
        !OPERATIONS.has(operation.name()) ||
        operands.length > (operation.name() === 'not' ? 1 : MOST_ARGUMENTS)
      ) {
        throw gate.wrong(
          `[name, operation, arguments…], with "not" of one argument, or "and", "or" or "xor" of up to ${MOST_ARGUMENTS}`,
        );
      }
      const unknown = operands.find((operand) => !known.has(operand.name()));
      if (unknown)
        throw new Mistake(
          unknown.where,
          'undeclared',
          `"${unknown.name()}" is no input and no earlier gate.`,
          'List each gate after its arguments.',
        );
      gates.set(declare(name.name(), name.where), {
        operation: operation.name(),
        operands: operands.map((operand) => operand.name()),
      });
    }
    if (gates.size === 0)
      throw root.field('gates').wrong('a list of at least one gate, the last of which is the output');
    return { exists, forall, gates, output: [...gates.keys()].at(-1)! };
  });
}

type Value = 0 | 1 | '?';
type State =
  | 'failure'
  | { readonly node: string; readonly value: Value; readonly operands: readonly Value[]; readonly output: Value };
type Message = 'failure' | { readonly node: string; readonly value: Value };

export function circuitProtocol({ exists, gates, output: outputNode }: Circuit): Built {
  const nodes = [...closure([outputNode], (node) => gates.get(node)?.operands ?? [])].reverse();
  const receive = (state: State, message: Message): State => {
    if (state === 'failure' || message === 'failure') return 'failure';
    const { node, value } = state;
    const fromOutput = message.node === outputNode;
    const informed = { ...state, output: fromOutput && message.value !== '?' ? message.value : state.output };
    const gate = gates.get(node);
    if (gate) {
      const operands = gate.operands.map((operand, at) =>
        operand === message.node ? message.value : state.operands[at],
      );
      const result = OPERATIONS.get(gate.operation)!(
        operands.filter((operand) => operand === 1).length,
        operands.length,
      );
      return { ...informed, operands, value: operands.includes('?') ? '?' : result ? 1 : 0 };
    }
    if (value === '?') return { ...informed, value: message.node === node ? 0 : fromOutput ? 1 : '?' };
    if (exists.includes(node)) return message.node === node && message.value === 1 - value ? 'failure' : informed;
    return fromOutput && message.value === 1 ? { ...informed, value: value ? 0 : 1 } : informed;
  };
  const protocol = generateDelayed<State, Message>({
    name: 'Circuit',
    model: 'DO',
    predicate: FALSE,
    inputs: nodes.map((node) => [
      node,
      { node, value: '?', operands: gates.get(node)?.operands.map(() => '?' as const) ?? [], output: '?' },
    ]),
    nameOf: (state) =>
      state === 'failure' ? state : tuple(state.node, state.value, state.operands.join(''), state.output),
    nameOfMessage: (message) => (message === 'failure' ? message : tuple(message.node, message.value)),
    accepts: (state) => state !== 'failure' && state.output === 1,
    send: (state) => [[state, state]],
    receive: (state, message) => [receive(state, message)],
  });
  return {
    protocol,
    notes: [
      'Correct exactly if no choice of the existential inputs makes the circuit true for all universal ones.',
      'One agent for each symbol is enough to tell.',
    ],
  };
}
