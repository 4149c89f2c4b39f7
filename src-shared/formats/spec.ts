/**
 * Asks a spec's questions of another file's protocol, as in grading. The questions are evaluated with the spec's
 * parameters and functions alone, so that nothing in the file can change what they mean. Only what they count is the
 * file's: `count(states)`, a family and `silent` are over its states and rules.
 */
import { Refusal } from '../basics/refusal.ts';
import { counted, listed } from '../basics/wording.ts';
import { objectionTo } from '../language/evaluation/model-rules.ts';
import { Evaluator } from '../language/evaluation/evaluator.ts';
import type { Expansion } from '../language/evaluation/expansion.ts';
import { ANY_ROOM } from '../language/evaluation/rounds.ts';
import { START_COUNTS } from '../language/evaluation/setting-options.ts';
import { Vocabulary } from '../language/evaluation/vocabulary.ts';
import { namesUsedBy } from '../language/syntax/dependencies.ts';
import { baseOf } from '../language/syntax/families.ts';
import { parse } from '../language/syntax/parser.ts';
import { printCondition, printStart } from '../language/syntax/printer.ts';
import { Reporter } from '../language/syntax/reporter.ts';
import { expressionsOf, type Statement } from '../language/syntax/syntax.ts';
import { dependentSenders } from '../protocol/classification.ts';
import { countVariable } from '../protocol/condition.ts';
import { leaderCount } from '../protocol/configuration.ts';
import { printLiteralName, printName, printRule } from '../protocol/notation.ts';
import type { Formula } from '../protocol/predicate.ts';
import { isDelayed, symbolsOf, type Check, type Model, type Protocol } from '../protocol/protocol.ts';
import { objectionToWeakFairness, withSetting } from '../protocol/setting.ts';
import { withRules } from '../protocol/silence.ts';
import { parseJson } from './json-document.ts';

interface Text extends Expansion {
  readonly protocol: Protocol;
  readonly format: string;
  readonly statements: readonly Statement[];
}

function requireSame(noun: string, given: readonly string[], wanted: readonly string[]): void {
  const without = (names: readonly string[], others: readonly string[]): string[] => {
    const excluded = new Set(others);
    return names.filter((name) => !excluded.has(name)).map(printName);
  };
  const missing = without(wanted, given);
  const extra = without(given, wanted);
  if (missing.length > 0) throw new Refusal(`The spec has the ${noun} ${listed(missing)}, which the file lacks.`);
  if (extra.length > 0) throw new Refusal(`The file has the ${noun} ${listed(extra)}, which the spec lacks.`);
}

function requireInterface(file: Protocol, spec: Protocol): void {
  if (spec.setting?.start) return;
  requireSame('input symbol', symbolsOf(file), symbolsOf(spec));
  const namesOf = ({ outputs = [] }: Protocol): string[] => outputs.map(({ name }) => name);
  if (spec.answers ?? spec.predicate ?? !spec.checks) requireSame('output', namesOf(file), namesOf(spec));
  if (leaderCount(file) > leaderCount(spec))
    throw new Refusal(
      `The file has ${counted(leaderCount(file), 'leader')}, and the spec allows ${leaderCount(spec)}.`,
    );
}

function requireModel({ rules, messages }: Protocol, model: Model): void {
  const refuse = (reason: string): never => {
    throw new Refusal(`The spec asks for the model ${model}. ${reason}`);
  };
  if (messages.length > 0 && !isDelayed(model)) refuse('It has no messages.');
  for (const rule of rules) {
    const objection = objectionTo(rule, model);
    if (objection) refuse(objection[0]);
  }
  const dependent = model === 'IT' ? dependentSenders(rules).at(0) : undefined;
  if (dependent) refuse(`In ${printRule(dependent)} the sender's move depends on the receiver.`);
}

/** The checks and the start of a spec that is no `.pop`, as statements. JSON keeps them as they were written. */
function statementsOf({ protocol, format }: Text, text: string): Statement[] {
  const root = format === 'json' ? parseJson(text, new Reporter(text)) : undefined;
  const checks = (protocol.checks ?? []).map(({ name, when, condition, symbolic }, at) => {
    const written = root?.field('checks').item(at).field('condition').value;
    const label = name === undefined ? '' : `${printLiteralName(name)}: `;
    return `check ${label}${when} (${typeof written === 'string' ? written : printCondition(symbolic ?? condition, protocol)})`;
  });
  const start = protocol.setting?.start && ((root?.field('start').value as string | undefined) ?? printStart(protocol));
  const source = [...checks, ...(start ? [`start ${start}`] : [])]
    .map((line) => line.replace(/[\r\n]/g, ' '))
    .join('\n');
  const reporter = new Reporter(source);
  return reporter.settle('the spec', parse(source, reporter));
}

/** In a count, a state goes before a message or a family of its name, so a file could hide either behind one. */
function requireUnshadowed(statements: readonly Statement[], file: Protocol, spec: Protocol): void {
  const roleIn = ({ states, messages }: Protocol, name: string): string | undefined => {
    if (states.includes(name)) return 'a state';
    if (messages.includes(name)) return 'a message';
    if (states.some((each) => baseOf(each) === name)) return 'a family of states';
    return messages.some((each) => baseOf(each) === name) ? 'a family of messages' : undefined;
  };
  const asking = statements.filter(({ kind }) => kind === 'check' || kind === 'start' || kind === 'def');
  for (const name of namesUsedBy(asking.flatMap(expressionsOf))) {
    const meant = roleIn(spec, name);
    const found = roleIn(file, name);
    if (meant && found && meant !== found)
      throw new Refusal(`${printName(name)} is ${meant} in the spec, but ${found} in the file.`);
  }
}

function conditionsOver(
  file: Protocol,
  spec: Text,
  statements: readonly Statement[],
): { checks: Check[]; start?: Formula } {
  const reporter = new Reporter('');
  const evaluator = new Evaluator(reporter, new Vocabulary(file, spec.parameters.definitions), spec.parameters);
  const counts = { noun: 'input symbol', names: new Set(symbolsOf(spec.protocol)), variable: countVariable };
  const checks: Check[] = [];
  let start: Formula | undefined;
  reporter.attempt(() => {
    for (const statement of statements) {
      if (statement.kind === 'start') start = evaluator.formula(statement.formula, START_COUNTS);
      if (statement.kind !== 'check') continue;
      const { label, when, formula, loop } = statement;
      evaluator.each(loop, ANY_ROOM, () => {
        checks.push({
          ...(label && { name: evaluator.name(label) }),
          when,
          condition: evaluator.formula(formula, counts),
        });
      });
    }
  });
  const error = reporter.diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Refusal(`A condition of the spec does not fit the file: ${error.message}`);
  return { checks, start };
}

/** `text` is that of the spec. Refuses a file that does not fit it. */
export function underSpec(file: Protocol, spec: Text, text: string): Protocol {
  const { predicate, answers, precondition, setting, expect } = spec.protocol;
  const statements = spec.format === 'pop' ? spec.statements : statementsOf(spec, text);
  const namesModel = spec.format !== 'pop' || statements.some(({ kind }) => kind === 'model');
  const { model } = namesModel ? spec.protocol : file;
  requireInterface(file, spec.protocol);
  if (model !== file.model) requireModel(file, model);
  requireUnshadowed(statements, file, spec.protocol);
  const { checks, start } = conditionsOver(file, spec, statements);
  const asked = {
    ...file,
    model,
    predicate,
    answers,
    precondition,
    expect,
    checks: checks.length > 0 ? checks : undefined,
  };
  const objection = setting?.fairness && objectionToWeakFairness(asked);
  if (objection) throw new Refusal(objection);
  return withRules(withSetting(asked, { ...setting, start, symbolicStart: undefined }), file.rules);
}
