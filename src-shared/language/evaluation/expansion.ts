/** Turns statements into a protocol: parameters get their values, and `for` clauses are unrolled. */
import { countVariable } from '../../protocol/condition.ts';
import { printName } from '../../protocol/notation.ts';
import { connect } from '../../protocol/predicate.ts';
import { observes, receives, sends, type Protocol, type Rule } from '../../protocol/protocol.ts';
import { ProtocolBuilder, type RulePlaces } from './builder.ts';
import { declare } from './declarations.ts';
import type { Demands } from './demands.ts';
import { define, gatherWords } from './definitions.ts';
import { Evaluator } from './evaluator.ts';
import { OriginRecorder, type Origins } from './origins.ts';
import type { Family } from '../syntax/families.ts';
import { LineParser } from '../syntax/expression-parser.ts';
import { eachListedRule } from '../syntax/listing.ts';
import { parseRule } from '../syntax/rule-parser.ts';
import { lineAt, tokenize } from '../syntax/tokens.ts';
import { Mistake, type Reporter } from '../syntax/reporter.ts';
import { ANY_ROOM } from './rounds.ts';
import { START_COUNTS } from './setting-options.ts';
import { roleAt, type RuleStatement, type Statement } from '../syntax/syntax.ts';
import { PLACE_ROLES, type Parameters } from './vocabulary.ts';

export type { Parameters };

export interface Expansion {
  readonly protocol?: Protocol;
  readonly parameters: Parameters;
  /** For each rule of the protocol, the index of the statement that made it. */
  readonly ruleOrigins: readonly number[];
  readonly origins?: Origins;
  /** Those that are declared with fields. */
  readonly families?: readonly Family[];
}

const ACTIONS = { observes, sends, receives };

function meeting(names: readonly string[]): Rule {
  if (names.length === 4) return { pre: [names[0], names[1]], post: [names[2], names[3]] };
  return { pre: names.slice(0, names.length / 2), post: names.slice(names.length / 2) };
}

/** The rule that a statement makes in the round that is under way, and for `<->` also its reverse. */
function rulesOf(statement: RuleStatement, evaluator: Evaluator): Rule[] {
  const { form, label, probability } = statement;
  const names = statement.names.map((node, at) => evaluator.place(node, roleAt(statement, at)));
  const rule = form === 'meeting' ? meeting(names) : ACTIONS[form](names[0], names[1], names[2]);
  const rules = statement.reversible ? [rule, { pre: rule.post, post: rule.pre }] : [rule];
  if (!label && !probability) return rules;
  const details = {
    ...(label && { name: evaluator.name(label) }),
    ...(probability && { probability: evaluator.probability(probability) }),
  };
  return rules.map((each) => ({ ...each, ...details }));
}

function placesOf(statement: RuleStatement): RulePlaces {
  const { form, names, loop, reversible } = statement;
  const [a, b, c] = names;
  const inOrder = form === 'sends' ? [a, c ?? a, b] : form === 'observes' ? [b, a, b, c] : names;
  return { whole: statement, names: inOrder, generated: loop !== undefined || reversible };
}

function addRules(statement: RuleStatement, evaluator: Evaluator, builder: ProtocolBuilder): void {
  const places = placesOf(statement);
  const originOf = (): RulePlaces => places;
  evaluator.each(statement.loop, statement.loop ? builder.room('rule') : ANY_ROOM, () => {
    for (const rule of rulesOf(statement, evaluator))
      if (!builder.listedRule(rule, originOf, 0)) builder.rule(rule, places);
  });
}

function addListing(listing: Statement, evaluator: Evaluator, builder: ProtocolBuilder): void {
  const { reporter, scope, vocabulary } = evaluator;
  const statementAt = (from: number): RuleStatement =>
    parseRule(new LineParser(tokenize(lineAt(reporter.source, from).text, from), from));
  const placesAt = (from: number): RulePlaces => placesOf(statementAt(from));
  // A word in an index stands for itself, unless a parameter has its name.
  const literal = !vocabulary.hasIndex(scope.parameters);
  eachListedRule(reporter.source, listing, (rule, from) => {
    const worded =
      (!literal && /[[,][a-z_]/i.test(rule.pre.join(' ') + rule.post.join(' '))) || /[[,][a-z_]/i.test(rule.name ?? '');
    if (worded || !builder.listedRule(rule, placesAt, from))
      reporter.attempt(() => addRules(statementAt(from), evaluator, builder));
  });
}

function addListed(
  statement: Extract<Statement, { kind: 'output' | 'leaders' }>,
  evaluator: Evaluator,
  demands: Demands,
): void {
  statement.names.forEach((node, at) => {
    const state = evaluator.place(node, 'state');
    if (statement.kind === 'output') return demands.output(evaluator.outputName(statement.label), state, node);
    const count = statement.counts[at];
    demands.leaders(state, count ? Number(evaluator.integer(count)) : 1, node);
  });
}

export function expand(
  statements: readonly Statement[],
  reporter: Reporter,
  overrides: Parameters = new Map(),
): Expansion {
  const evaluator = new Evaluator(reporter);
  const { vocabulary } = evaluator;
  const builder = new ProtocolBuilder(reporter);
  const { demands } = builder;
  const ruleOrigins: number[] = [];
  const recorder = new OriginRecorder(reporter.source);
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
    if (kind !== 'protocol' && kind !== 'model' && kind !== 'predicate' && kind !== 'expect') continue;
    if (seen.has(kind))
      reporter.error(statement, 'duplicate', `The file already has a ${kind} line.`, 'Keep one of the two.');
    seen.add(kind);
    if (kind === 'protocol') builder.name = statement.title;
    else if (kind === 'expect') demands.expect = statement.verdict;
    else if (kind === 'model') reporter.attempt(() => builder.setModel(evaluator.name(statement.name), statement.name));
  }
  declare(statements, evaluator, builder);

  visit((statement, index) => {
    if (statement.kind === 'true') {
      evaluator.each(statement.loop, ANY_ROOM, () => {
        for (const node of statement.names) builder.accept(evaluator.place(node, 'state'), node);
      });
    } else if (statement.kind === 'output' || statement.kind === 'leaders') {
      evaluator.each(statement.loop, ANY_ROOM, () => addListed(statement, evaluator, demands));
    } else if (statement.kind === 'input') {
      const [symbol, state] = statement.names;
      evaluator.each(statement.loop, builder.room('symbol'), () => {
        const name = evaluator.place(symbol);
        if (parameters.has(name)) {
          reporter.error(symbol, 'duplicate', `${printName(name)} is also a parameter.`, 'Rename one of the two.');
        }
        builder.input(name, evaluator.place(state, 'state'), symbol, state);
      });
    } else if (statement.kind === 'rule' || statement.kind === 'listing') {
      reporter.attempt(() =>
        statement.kind === 'rule' ? addRules(statement, evaluator, builder) : addListing(statement, evaluator, builder),
      );
      const made = ruleOrigins.length;
      if (builder.ruleCount > made) recorder.addRules(statement, made);
      ruleOrigins.length = builder.ruleCount;
      ruleOrigins.fill(index, made);
    }
  });

  const inputs = { noun: 'input symbol', names: builder.symbols };
  const counts = { ...inputs, variable: countVariable };
  visit((statement) => {
    if (statement.kind === 'predicate') builder.predicate = evaluator.formula(statement.formula, inputs);
    else if (statement.kind === 'assume') {
      const formula = evaluator.formula(statement.formula, inputs);
      builder.precondition = builder.precondition ? connect('and', [builder.precondition, formula]) : formula;
    } else if (statement.kind === 'answer') {
      const { label, formula, loop } = statement;
      evaluator.each(loop, ANY_ROOM, () =>
        demands.answer(evaluator.outputName(label), evaluator.formula(formula, inputs), label),
      );
    } else if (statement.kind === 'crashes') {
      demands.crashes(statement.most ? Number(evaluator.integer(statement.most)) : 'any', statement);
    } else if (statement.kind === 'start') {
      demands.start(evaluator.formula(statement.formula, START_COUNTS), statement);
    } else if (statement.kind === 'fairness') {
      demands.fairness(statement.fairness, statement);
    } else if (statement.kind === 'check' || statement.kind === 'hint') {
      const record = statement.kind === 'check' ? recorder.addChecks(statement, evaluator) : undefined;
      evaluator.each(statement.loop, builder.room(statement.kind), () => {
        record?.();
        const condition = evaluator.formula(statement.formula, counts);
        if (statement.kind === 'hint') return builder.hint(condition, statement);
        const { label, when } = statement;
        builder.check({ ...(label && { name: evaluator.name(label) }), when, condition }, label ?? statement);
      });
    }
  });
  const families = PLACE_ROLES.flatMap((role) => [...definitions.families[role].values()]);
  const origins = { rules: recorder.rules, checks: recorder.checks };
  return { protocol: builder.finish(), parameters, ruleOrigins, origins, families };
}
