/** Dunlin's own JSON form of a protocol. */
import { distance } from 'fastest-levenshtein';
import type { Span } from '../basics/diagnostic.ts';
import { listed } from '../basics/wording.ts';
import { evaluateFormula } from '../language/evaluation/arguments.ts';
import { ProtocolBuilder } from '../language/evaluation/builder.ts';
import { Evaluator, type Counted } from '../language/evaluation/evaluator.ts';
import { parseProbability } from '../language/syntax/expression-parser.ts';
import type { Origin } from '../language/evaluation/left-sides.ts';
import { printCondition, printFormula } from '../language/syntax/printer.ts';
import { Mistake, nearestName, Reporter, spanOf } from '../language/syntax/reporter.ts';
import { START_COUNTS } from '../language/evaluation/setting-options.ts';
import { Vocabulary } from '../language/evaluation/vocabulary.ts';
import { countVariable } from '../protocol/condition.ts';
import { CHECK_KINDS, isDelayed, type Check, type Protocol, type Rule } from '../protocol/protocol.ts';
import { DEMAND_FIELDS, demandFields, readDemands, type FormulaReader } from './demands-json.ts';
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
  'checks',
  'hints',
  'transitions',
  ...DEMAND_FIELDS,
];
const RULE_FIELDS = ['pre', 'post', 'name', 'probability'];

/** What else people call a field. */
const SYNONYMS = Object.entries({
  precondition: /^assum/i,
  transitions: /^(rules|reactions)$/i,
  trueStates: /^(true|output|accept)/i,
  pre: /^(from|left|lhs|reactants)$/i,
  post: /^(to|right|rhs|products)$/i,
  name: /^(label|title|id)$/i,
});

function hintForField(key: string, known: readonly string[]): string {
  if (/^(rate|weight|prob)/i.test(key) && known.includes('probability'))
    return 'To make a rule more likely than others, give it a "probability".';
  const synonym = SYNONYMS.find(([field, pattern]) => known.includes(field) && pattern.test(key))?.[0];
  const nearest = nearestName(key, known)!;
  if (synonym ?? distance(key.slice(0, 40).toLowerCase(), nearest.toLowerCase()) <= 1 + nearest.length / 3)
    return `Did you mean "${synonym ?? nearest}"?`;
  return `The fields here are ${listed(known, known.length)}.`;
}

/** Dunlin cannot tell whether such a field was meant to change the protocol, so it never passes one in silence. */
function reportUnknown(
  object: JsonValue,
  known: readonly string[],
  reporter: Reporter,
  reported = new Set<string>(),
): void {
  for (const key of object.keys()) {
    if (known.includes(key) || reported.has(key)) continue;
    reported.add(key);
    const hint = hintForField(key, known);
    reporter.warn(object.field(key).where, 'dropped', `The field "${key}" is not used.`, hint);
  }
}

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
  // Beside true states, "outputs" is some other tool's way to repeat them, and has always been passed over.
  const { value: trueStates } = root.field('trueStates');
  const isRead = (field: string): boolean =>
    field !== 'outputs' || !Array.isArray(trueStates) || trueStates.length === 0;
  reportUnknown(root, FIELDS.filter(isRead), reporter);
  const builder = new ProtocolBuilder(reporter);
  const optional = (name: string, read: (value: JsonValue) => void): void => {
    if (root.field(name).present) reporter.attempt(() => read(root.field(name)));
  };
  optional('name', (name) => (builder.name = name.string()));
  optional('model', (model) => builder.setModel(model.string(), model.where));
  declareAll(builder, 'state', root.field('states').items(), reporter);
  optional('messages', (list) => declareAll(builder, 'message', list.items(), reporter));
  /** A field that must be there, unless another takes its place. */
  const required = (name: string, others: readonly string[], read: (value: JsonValue) => void): void => {
    if (root.field(name).present || !others.some((other) => root.field(other).present))
      reporter.attempt(() => read(root.field(name)));
  };
  required('inputs', ['start'], (inputs) => {
    for (const symbol of inputs.keys()) {
      const state = inputs.field(symbol);
      reporter.attempt(() => builder.input(symbol, state.name(), state.where, state.where));
    }
  });
  required('trueStates', ['outputs', 'start'], (list) => {
    for (const state of list.items()) builder.accept(state.name(), state.where);
  });
  reporter.attempt(() => {
    const list = root.field('transitions');
    if (!Array.isArray(list.value)) throw list.wrong('a list');
    readEach(builder, list.value, (index) => list.item(index), reporter);
  });
  const formulas = formulaReaders(builder, reporter);
  const { predicate, condition } = formulas;
  readDemands(root, DEMAND_FIELDS.filter(isRead), builder.demands, formulas, reporter);
  optional('predicate', (text) => (builder.predicate = predicate(text)));
  optional('precondition', (text) => (builder.precondition = predicate(text)));
  optional('checks', (list) => {
    for (const item of list.items()) {
      const check = reporter.attempt(() => readCheck(item, condition, reporter));
      if (check) builder.check(check, item.where);
    }
  });
  optional('hints', (list) => {
    for (const item of list.items()) {
      const hint = reporter.attempt(() => condition(item));
      if (hint) builder.hint(hint, item.where);
    }
  });
  return builder.finish();
}

/** For a builder whose names are all declared. */
export function formulaReaders(
  builder: ProtocolBuilder,
  reporter: Reporter,
): Record<'predicate' | 'condition' | 'start', FormulaReader> {
  const vocabulary = new Vocabulary(builder.places);
  const inputs = { noun: 'input symbol', names: builder.symbols };
  const over =
    (counted: Counted): FormulaReader =>
    (value) =>
      embedded(value, reporter, (text, evaluator) => evaluateFormula(text, evaluator, counted), vocabulary);
  return {
    predicate: over(inputs),
    condition: over({ ...inputs, variable: countVariable }),
    start: over(START_COUNTS),
  };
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

function isShape(pre: number, post: number, builder: ProtocolBuilder): boolean {
  return pre === post ? pre > 0 : pre * post === 2 && (isDelayed(builder.model) || builder.hasMessages);
}

/** `reported` holds the unknown fields that have been warned of. */
function readTransition(
  builder: ProtocolBuilder,
  transition: JsonValue,
  reporter: Reporter,
  reported: Set<string>,
): void {
  reportUnknown(transition, RULE_FIELDS, reporter, reported);
  const [pre, post] = [transition.field('pre').items(), transition.field('post').items()];
  const name = transition.field('name').present ? transition.field('name').name() : undefined;
  if (!isShape(pre.length, post.length, builder)) {
    const hint =
      'Agents are neither created nor destroyed: a rule has as many states on each side. With declared messages, a send goes from [state] to [state, message], and a receive back.';
    const which = name === undefined ? 'This transition' : `The transition "${name}"`;
    throw new Mistake(transition.where, 'format', `${which} takes ${pre.length} and gives ${post.length}.`, hint);
  }
  const names = (side: JsonValue[]): string[] => side.map((entry) => entry.name());
  builder.rule(
    {
      pre: names(pre),
      post: names(post),
      name,
      probability: readProbability(transition.field('probability'), reporter),
    },
    { whole: transition.where, names: [...pre, ...post].map(({ where }) => where) },
  );
}

/** Whether it has the fields of a rule and no others. Its names are still to be checked. */
function isPlainRule(value: unknown, builder: ProtocolBuilder): value is Rule {
  if (typeof value !== 'object' || !value) return false;
  for (const key in value) if (!RULE_FIELDS.includes(key)) return false;
  const { pre, post, name = '', probability = 1 } = value as Record<string, unknown>;
  return (
    Array.isArray(pre) &&
    Array.isArray(post) &&
    isShape(pre.length, post.length, builder) &&
    typeof name === 'string' &&
    typeof probability === 'number'
  );
}

function readEach(
  builder: ProtocolBuilder,
  values: readonly unknown[],
  itemAt: (index: number) => JsonValue,
  reporter: Reporter,
): void {
  const { left, what } = builder.room('rule');
  if (values.length > left) throw new Mistake(itemAt(left).where, 'limit', `This passes the limit of ${what}.`);
  const reported = new Set<string>();
  const originOf = (index: number): Origin => ({ whole: itemAt(index).where });
  values.forEach((value, index) =>
    reporter.attempt(() => {
      if (!isPlainRule(value, builder) || !builder.listedRule(value, originOf, index))
        readTransition(builder, itemAt(index), reporter, reported);
    }),
  );
}

export function readTransitions(builder: ProtocolBuilder, transitions: readonly JsonValue[], reporter: Reporter): void {
  readEach(
    builder,
    transitions.map(({ value }) => value),
    (index) => transitions[index],
    reporter,
  );
}

/** A number, or a text as it would stand after @, such as "1/3". */
function readProbability(value: JsonValue, reporter: Reporter): number | undefined {
  if (!value.present || typeof value.value === 'number') return (value.value as number | null) ?? undefined;
  if (typeof value.value !== 'string') throw value.wrong('a number above 0 and at most 1');
  return embedded(value, reporter, (text, evaluator) => evaluator.probability(parseProbability(text)));
}

function readCheck(check: JsonValue, condition: FormulaReader, reporter: Reporter): Check | undefined {
  reportUnknown(check, ['name', 'when', 'condition'], reporter);
  const when = CHECK_KINDS.find((each) => each === check.field('when').string().trim().toLowerCase());
  if (!when) throw check.field('when').wrong('"always", "eventually always" or "always eventually"');
  const name = check.field('name').present ? check.field('name').name() : undefined;
  const formula = condition(check.field('condition'));
  return formula && { name, when, condition: formula };
}

/** An expression inside a JSON string. Its diagnostics are placed inside the string, unless escapes have shifted them. */
function embedded<T>(
  value: JsonValue,
  reporter: Reporter,
  read: (text: string, evaluator: Evaluator) => T,
  vocabulary?: Vocabulary,
): T | undefined {
  const text = typeof value.value === 'boolean' ? String(value.value) : value.string();
  const inner = new Reporter(text);
  const result = inner.attempt(() => read(text, new Evaluator(inner, vocabulary)));
  for (const { severity, from, to, code, message, hint } of inner.diagnostics) {
    const where = (): Span => {
      const outer = spanOf(value.where);
      return outer.to - outer.from === text.length + 2
        ? { from: outer.from + 1 + from, to: outer.from + 1 + to }
        : outer;
    };
    reporter[severity === 'error' ? 'error' : 'warn'](where, code, message, hint);
  }
  return inner.failed ? undefined : result;
}

export function writeDunlinJson(protocol: Protocol): string {
  const { name, model, states, messages, trueStates, predicate, precondition, checks = [], hints = [] } = protocol;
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
    ...(checks.length > 0 && {
      checks: checks.map(({ name, when, condition, symbolic }) => ({
        name,
        when,
        condition: printCondition(symbolic ?? condition, protocol),
      })),
    }),
    ...(hints.length > 0 && { hints: hints.map((hint) => printCondition(hint, protocol)) }),
    ...demandFields(protocol),
  };
  const fields = Object.entries(head).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  const rules = protocol.rules.map((rule) => `\n    ${JSON.stringify(rule)}`);
  return `{\n${fields.join('')}  "transitions": [${rules.join(',')}\n  ]\n}\n`;
}
