/** Dunlin's own JSON form of a protocol. */
import { ProtocolBuilder } from '../language/builder.ts';
import { Evaluator } from '../language/evaluator.ts';
import { parseExpression } from '../language/expression-parser.ts';
import { printFormula } from '../language/printer.ts';
import { Mistake, Reporter } from '../language/reporter.ts';
import type { Formula } from '../protocol/predicate.ts';
import { isDelayed, type Protocol } from '../protocol/protocol.ts';
import type { JsonValue } from './json-document.ts';

const FORMAT = 'dunlin/1';
const FIELDS = [
  'format',
  'name',
  'model',
  'states',
  'messages',
  'inputs',
  'trueStates',
  'predicate',
  'precondition',
  'transitions',
];

export function readDunlinJson(root: JsonValue, reporter: Reporter): Protocol | undefined {
  const format = root.field('format');
  if (format.present && format.value !== FORMAT) {
    throw new Mistake(
      format.where,
      'format',
      `This version of Dunlin reads "${FORMAT}", not ${JSON.stringify(format.value)}.`,
      'Update Dunlin.',
    );
  }
  for (const key of root.keys().filter((name) => !FIELDS.includes(name))) {
    reporter.warn(
      root.field(key).where,
      'format',
      `The field "${key}" is not used.`,
      `Did you mean "${reporter.nearest(key, FIELDS)}"?`,
    );
  }
  const builder = new ProtocolBuilder(reporter);
  const optional = (name: string, read: (value: JsonValue) => void): void => {
    if (root.field(name).present) reporter.attempt(() => read(root.field(name)));
  };
  optional('name', (name) => (builder.name = name.string()));
  optional('model', (model) => builder.setModel(model.string(), model.where));
  declareAll(builder, 'state', root.field('states').items(), reporter);
  optional('messages', (list) => declareAll(builder, 'message', list.items(), reporter));
  reporter.attempt(() => {
    const inputs = root.field('inputs');
    for (const symbol of inputs.keys()) {
      const state = inputs.field(symbol);
      reporter.attempt(() => builder.input(symbol, state.name(), state.where, state.where));
    }
  });
  reporter.attempt(() =>
    root
      .field('trueStates')
      .items()
      .forEach((state) => builder.accept(state.name(), state.where)),
  );
  reporter.attempt(() => readTransitions(builder, root.field('transitions').items(), reporter));
  optional('predicate', (text) => (builder.predicate = embeddedFormula(text, builder.symbols, reporter)));
  optional('precondition', (text) => (builder.precondition = embeddedFormula(text, builder.symbols, reporter)));
  return builder.finish();
}

export function declareAll(
  builder: ProtocolBuilder,
  role: 'state' | 'message',
  names: readonly JsonValue[],
  reporter: Reporter,
): void {
  for (const name of names) {
    if (!builder.declare(role, name.name(), name.where)) {
      reporter.warn(name.where, 'duplicate', `"${name.name()}" is declared more than once.`, 'Remove one of the two.');
    }
  }
}

export function readTransitions(builder: ProtocolBuilder, transitions: readonly JsonValue[], reporter: Reporter): void {
  const { left, what } = builder.room('rule');
  if (transitions.length > left)
    throw new Mistake(transitions[left].where, 'limit', `This passes the limit of ${what}.`);
  for (const transition of transitions) {
    reporter.attempt(() => {
      const [pre, post] = [transition.field('pre').items(), transition.field('post').items()];
      const name = transition.field('name').present ? transition.field('name').name() : undefined;
      if (pre.length * post.length !== 2 && (pre.length !== post.length || pre.length === 0)) {
        const hint =
          'Agents are neither created nor destroyed: a rule has as many states on each side. A send goes from [state] to [state, message], and a receive back.';
        const which = name === undefined ? 'This transition' : `The transition "${name}"`;
        throw new Mistake(transition.where, 'format', `${which} takes ${pre.length} and gives ${post.length}.`, hint);
      }
      const names = (side: JsonValue[]): string[] => side.map((entry) => entry.name());
      builder.rule(
        { pre: names(pre), post: names(post), name },
        { whole: transition.where, names: [...pre, ...post].map(({ where }) => where) },
      );
    });
  }
}

/** A predicate inside a JSON string. Its mistakes are placed inside the string, unless escapes have shifted them. */
function embeddedFormula(value: JsonValue, symbols: ReadonlySet<string>, reporter: Reporter): Formula | undefined {
  const text = typeof value.value === 'boolean' ? String(value.value) : value.string();
  const inner = new Reporter(text);
  const formula = inner.attempt(() =>
    new Evaluator(inner).formula(parseExpression(text), { noun: 'input symbol', names: symbols }),
  );
  if (!inner.failed) return formula;
  const { where } = value;
  const outer = typeof where === 'function' ? where() : where;
  const verbatim = outer.to - outer.from === text.length + 2;
  for (const { from, to, code, message, hint } of inner.diagnostics) {
    reporter.error(verbatim ? { from: outer.from + 1 + from, to: outer.from + 1 + to } : outer, code, message, hint);
  }
  return undefined;
}

export function writeDunlinJson(protocol: Protocol): string {
  const { name, model, states, messages, trueStates, predicate, precondition } = protocol;
  const head = {
    format: FORMAT,
    name,
    model,
    states,
    ...(isDelayed(model) && { messages }),
    inputs: Object.fromEntries(protocol.inputs.map(({ symbol, state }) => [symbol, state])),
    trueStates,
    ...(predicate && { predicate: printFormula(predicate) }),
    ...(precondition && { precondition: printFormula(precondition) }),
  };
  const fields = Object.entries(head).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  const rules = protocol.rules.map((rule) => `\n    ${JSON.stringify(rule)}`);
  return `{\n${fields.join('')}  "transitions": [${rules.join(',')}\n  ]\n}\n`;
}
