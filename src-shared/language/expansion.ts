/** Turns statements into a protocol: parameters get their values, and `for` clauses are unrolled. */
import { countVariable } from '../protocol/condition.ts';
import { printName } from '../protocol/notation.ts';
import { connect } from '../protocol/predicate.ts';
import { observes, receives, sends, type Protocol, type Rule } from '../protocol/protocol.ts';
import { ProtocolBuilder } from './builder.ts';
import { declare } from './declarations.ts';
import { define, gatherWords } from './definitions.ts';
import { Evaluator } from './evaluator.ts';
import type { Family } from './families.ts';
import { Mistake, type Reporter } from './reporter.ts';
import { ANY_ROOM } from './rounds.ts';
import { roleAt, type NameNode, type RuleStatement, type Statement } from './syntax.ts';
import { PLACE_ROLES, type Parameters } from './vocabulary.ts';

export type { Parameters };

export interface Expansion {
  readonly protocol?: Protocol;
  readonly parameters: Parameters;
  /** For each rule of the protocol, the index of the statement that made it. */
  readonly ruleOrigins: readonly number[];
  /** Those that are declared with fields. */
  readonly families?: readonly Family[];
}

/** The rule that a statement makes in the round that is under way, and for `<->` also its reverse. */
export function rulesOf(statement: RuleStatement, evaluator: Evaluator): Rule[] {
  const { form, label, probability } = statement;
  const names = statement.names.map((node, at) => evaluator.place(node, roleAt(statement, at)));
  const rule =
    form === 'meeting'
      ? { pre: names.slice(0, names.length / 2), post: names.slice(names.length / 2) }
      : { observes, sends, receives }[form](names[0], names[1], names[2]);
  const rules = statement.reversible ? [rule, { pre: rule.post, post: rule.pre }] : [rule];
  if (!label && !probability) return rules;
  const details = {
    ...(label && { name: evaluator.name(label) }),
    ...(probability && { probability: evaluator.probability(probability) }),
  };
  return rules.map((each) => ({ ...each, ...details }));
}

/** Where the names of `pre` and then those of `post` are written. */
function placesOf({ form, names }: RuleStatement): readonly NameNode[] {
  const [a, b, c] = names;
  if (form === 'sends') return [a, c ?? a, b];
  return form === 'observes' ? [b, a, b, c] : names;
}

export function expand(
  statements: readonly Statement[],
  reporter: Reporter,
  overrides: Parameters = new Map(),
): Expansion {
  const evaluator = new Evaluator(reporter);
  const { vocabulary } = evaluator;
  const builder = new ProtocolBuilder(reporter);
  const ruleOrigins: number[] = [];
  const visit = (work: (statement: Statement, index: number) => void): void =>
    statements.forEach((statement, index) => reporter.attempt(() => work(statement, index)));

  gatherWords(statements, evaluator);
  vocabulary.demand = (_role, _base, where, whole) => {
    if (whole)
      throw new Mistake(where, 'type', 'A parameter cannot run over states or messages.', 'Use a range or a set.');
  };
  define(statements, evaluator, overrides);
  const { definitions } = vocabulary;
  const parameters = Object.defineProperty(new Map(evaluator.scope.parameters), 'definitions', { value: definitions });

  const seen = new Set<Statement['kind']>();
  for (const statement of statements) {
    const { kind } = statement;
    if (kind !== 'protocol' && kind !== 'model' && kind !== 'predicate') continue;
    if (seen.has(kind))
      reporter.error(statement, 'duplicate', `The file already has a ${kind} line.`, 'Keep one of the two.');
    seen.add(kind);
    if (kind === 'protocol') builder.name = statement.title;
    else if (kind === 'model') reporter.attempt(() => builder.setModel(evaluator.name(statement.name), statement.name));
  }
  declare(statements, evaluator, builder);

  visit((statement, index) => {
    if (statement.kind === 'true') {
      evaluator.each(statement.loop, ANY_ROOM, () => {
        for (const node of statement.names) builder.accept(evaluator.place(node, 'state'), node);
      });
    } else if (statement.kind === 'input') {
      const [symbol, state] = statement.names;
      evaluator.each(statement.loop, builder.room('symbol'), () => {
        const name = evaluator.place(symbol);
        if (parameters.has(name)) {
          reporter.error(symbol, 'duplicate', `${printName(name)} is also a parameter.`, 'Rename one of the two.');
        }
        builder.input(name, evaluator.place(state, 'state'), symbol, state);
      });
    } else if (statement.kind === 'rule') {
      const places = {
        whole: statement,
        names: placesOf(statement),
        generated: statement.loop !== undefined || statement.reversible,
      };
      evaluator.each(statement.loop, statement.loop ? builder.room('rule') : ANY_ROOM, () => {
        for (const rule of rulesOf(statement, evaluator)) {
          builder.rule(rule, places);
          ruleOrigins.push(index);
        }
      });
    }
  });

  const inputs = { noun: 'input symbol', names: builder.symbols };
  const counts = { ...inputs, variable: countVariable };
  visit((statement) => {
    if (statement.kind === 'predicate') builder.predicate = evaluator.formula(statement.formula, inputs);
    else if (statement.kind === 'assume') {
      const formula = evaluator.formula(statement.formula, inputs);
      builder.precondition = builder.precondition ? connect('and', [builder.precondition, formula]) : formula;
    } else if (statement.kind === 'check' || statement.kind === 'hint') {
      evaluator.each(statement.loop, builder.room(statement.kind), () => {
        const condition = evaluator.formula(statement.formula, counts);
        if (statement.kind === 'hint') return builder.hint(condition, statement);
        const { label, when } = statement;
        builder.check({ ...(label && { name: evaluator.name(label) }), when, condition }, label ?? statement);
      });
    }
  });
  const families = PLACE_ROLES.flatMap((role) => [...definitions.families[role].values()]);
  return { protocol: builder.finish(), parameters, ruleOrigins, families };
}
