/** A text with some of its parameters left open: its states, rules and goals as formulas, with no clause expanded. */
import type { FamilyText } from '../../../../src-shared/answers/family.ts';
import { checkName } from '../../../../src-shared/protocol/condition.ts';
import { parseExpression } from '../../../../src-shared/language/syntax/expression-parser.ts';
import { parse } from '../../../../src-shared/language/syntax/parser.ts';
import { Reporter } from '../../../../src-shared/language/syntax/reporter.ts';
import type { Expression, RuleStatement, Statement } from '../../../../src-shared/language/syntax/syntax.ts';
import { agentCalled, match, of, sameState, type Agent, type Rounds } from './agents.ts';
import { contextAt, Reader, type Context, type Duty } from './reader.ts';
import type { States } from './states.ts';
import * as T from './terms.ts';
import { Outside, type Term } from './terms.ts';

export interface RuleSchema extends Rounds {
  readonly where: string;
  readonly pre: readonly Agent[];
  readonly post: readonly Agent[];
}

/** A condition for all values of its variables that meet the guard. */
export interface Condition extends Rounds {
  readonly where: string;
  readonly condition: Term;
}

export interface Goal extends Condition {
  /** The position of the check among the statements that are checks. The predicate has none. */
  readonly check?: number;
  readonly always: boolean;
}

export interface Schema {
  /** The variables `p…` stand for these. */
  readonly parameters: readonly string[];
  /** The variables `x…` stand for these. */
  readonly symbols: readonly string[];
  /** What the parameters meet, and what the input does. */
  readonly every: Term;
  readonly assumption: Term;
  readonly states: States;
  /** Of the agent `a…`: its state is declared, and has output 1. */
  readonly member: Term;
  readonly accepting: Term;
  readonly starts: readonly Agent[];
  readonly rules: readonly RuleSchema[];
  readonly goals: readonly Goal[];
  readonly hints: readonly Condition[];
  /** What the text needs to be valid. */
  readonly duties: readonly Duty[];
}

const PLAIN = [
  'protocol',
  'model',
  'param',
  'def',
  'states',
  'true',
  'input',
  'rule',
  'predicate',
  'assume',
  'check',
  'hint',
  'expect',
];
const MOST_AGENTS = 4;

function givenBy({ fixed, names }: FamilyText): Map<string, Term> {
  return new Map([
    ...Object.entries(fixed).map(([name, value]) => [name, T.number(BigInt(value))] as const),
    ...names.map((name, at) => [name, T.variable(`p${at}`)] as const),
  ]);
}

class Translation {
  readonly #text: FamilyText;
  readonly #statements: readonly Statement[];
  readonly #reader: Reader;
  /** The statement that is being read. */
  where = 'the text';

  constructor(text: FamilyText, statements: readonly Statement[]) {
    this.#text = text;
    this.#statements = statements;
    this.#reader = new Reader(statements, givenBy(text), (statement) => (this.where = this.#lineOf(statement)));
  }

  read(): Schema {
    const reader = this.#reader;
    const { states } = reader;
    for (const statement of this.#statements) {
      const plain =
        PLAIN.includes(statement.kind) || (statement.kind === 'fairness' && statement.fairness === 'global');
      this.where = this.#lineOf(statement);
      if (!plain) throw new Outside(`the statement "${statement.kind}"`);
      if (statement.kind === 'param') reader.parameter(statement.name.base);
    }
    const model = this.#all('model')[0]?.name.base.toUpperCase() ?? 'PP';
    if (!['PP', 'IT', 'IO'].includes(model)) throw new Outside(`the model ${model}`);
    // The condition picks the values, so it has to make sense at all of them.
    const before = reader.duties.length;
    const every = reader.condition(parseExpression(this.#text.every), this.#at('the condition'));
    const unconditional = reader.duties.splice(before);
    const { member } = states;
    const accepting = T.anyOf(
      this.#each('true', (statement, round) =>
        statement.names.map((node) => reader.isAmong(round, reader.place(node, round)).holds),
      ),
    );
    const starts = this.#starts();
    const written = this.#each('rule', (statement, round) => this.#rulesOf(statement, round, model));
    const rules = model === 'IT' ? [...written, ...this.#implied(written, member)] : written;
    const assumption = T.allOf(this.#formulas('assume', this.#text.assumption));
    const goals = [...this.#predicate(accepting), ...this.#checks()];
    if (goals.length === 0 && this.#all('check').length === 0)
      throw new Outside('a text with neither a predicate nor a check');
    const hints = this.#each('hint', ({ formula }, round) => this.#conditions(formula, round), 'agents');
    const duties = [...unconditional, ...reader.duties.map((duty) => ({ ...duty, broken: T.and(every, duty.broken) }))];
    const symbols = [...reader.symbols.keys()];
    return {
      parameters: this.#text.names,
      symbols,
      every,
      assumption,
      states,
      member,
      accepting,
      starts,
      rules,
      goals,
      hints,
      duties,
    };
  }

  #lineOf({ from }: Statement): string {
    return `line ${this.#text.source.slice(0, from).split(/\r\n?|\n/).length}`;
  }

  #at(where: string, counts?: Context['counts']): Context {
    return contextAt((this.where = where), counts);
  }

  #all<K extends Statement['kind']>(kind: K): (Statement & { kind: K })[] {
    return this.#statements.filter((statement): statement is Statement & { kind: K } => statement.kind === kind);
  }

  #each<K extends 'true' | 'input' | 'rule' | 'hint' | 'check', R>(
    kind: K,
    read: (statement: Statement & { kind: K }, round: Context) => R[],
    counts?: Context['counts'],
  ): R[] {
    return this.#all(kind).flatMap((statement) => {
      const rounds = this.#reader.rounds(statement.loop?.clauses, this.#at(this.#lineOf(statement), counts));
      return rounds.flatMap((round) => read(statement, round));
    });
  }

  #starts(): Agent[] {
    const reader = this.#reader;
    const read = ({ names: [node, state] }: Statement & { kind: 'input' }, round: Context): Agent[] => {
      if (round.variables.length > 0 || round.guard !== T.YES || round.scope.has(node.base))
        throw new Outside('input symbols whose number depends on a parameter');
      const symbol = reader.spelling(node, round);
      if (reader.symbols.has(symbol) || reader.parameter(symbol)) throw new Outside(`a second meaning of ${symbol}`);
      reader.symbols.set(symbol, T.variable(`x${reader.symbols.size}`));
      return [reader.states.agent(reader.place(state, round))];
    };
    return this.#each('input', read, 'inputs');
  }

  #rulesOf(
    { form, names, label, probability, reversible }: RuleStatement,
    round: Context,
    model: string,
  ): RuleSchema[] {
    const reader = this.#reader;
    if (form === 'sends' || form === 'receives') throw new Outside('messages');
    if (probability) throw new Outside('a probability');
    for (const index of label?.indices ?? []) reader.value(index, round);
    const agents = names.map((node) => reader.states.agent(reader.place(node, round)));
    const sides = form === 'observes' ? [agents[1], agents[0], agents[1], agents[2]] : agents;
    const pre = sides.slice(0, sides.length / 2);
    const post = sides.slice(sides.length / 2);
    if (pre.length > MOST_AGENTS) throw new Outside(`a rule of more than ${MOST_AGENTS} agents`);
    if (model !== 'PP') reader.require(round, T.truth(pre.length === 2), 'the rule has two agents');
    if (model === 'IO') reader.require(round, sameState(pre[0], post[0]), 'the observed agent stays');
    const { where, variables, guard } = round;
    return [
      { where, variables, guard, pre, post },
      ...(reversible ? [{ where, variables, guard, pre: post, post: pre }] : []),
    ];
  }

  /** In IT a sender has one move, which it also makes with a receiver that it has no rule for. */
  #implied(written: readonly RuleSchema[], member: Term): RuleSchema[] {
    const receiver = agentCalled('r', this.#reader.states.width);
    const sender = agentCalled('s', this.#reader.states.width);
    const declared = of(member, receiver);
    const matches = written.map((rule) => match(rule, rule.pre, [sender, receiver]));
    if (!matches.every(({ exact }) => exact))
      throw new Outside('a rule of IT whose left side does not show the variables of its clause');
    return written.flatMap((rule) => {
      const forSender = (term: Term): Term =>
        T.substituted(term, new Map(sender.map(({ text }, at) => [text, rule.pre[0][at]])));
      const context = { ...contextAt(rule.where), path: rule.guard };
      const alike = matches.map(({ holds, values }, at) =>
        T.implies(
          forSender(holds),
          sameState(
            rule.post[0],
            written[at].post[0].map((term) => forSender(T.substituted(term, values))),
          ),
        ),
      );
      this.#reader.require(context, T.implies(declared, T.allOf(alike)), 'each sender has a single move');
      const unlisted = T.not(T.anyOf(matches.map(({ holds }) => forSender(holds))));
      const guard = T.and(rule.guard, declared, unlisted, T.not(sameState(rule.pre[0], rule.post[0])));
      const variables = [...rule.variables, ...receiver.map(({ text }) => text)];
      return guard === T.NO
        ? []
        : [{ where: rule.where, variables, guard, pre: [rule.pre[0], receiver], post: [rule.post[0], receiver] }];
    });
  }

  /** Those of the text must be valid even if an option replaces them. */
  #formulas(kind: 'predicate' | 'assume', replacement: string | undefined): Term[] {
    const read = (formula: Expression, where: string): Term =>
      this.#reader.condition(formula, this.#at(where, 'inputs'));
    const own = this.#all(kind).map((statement) => read(statement.formula, this.#lineOf(statement)));
    return replacement === undefined ? own : [read(parseExpression(replacement), `--${kind}`)];
  }

  #predicate(accepting: Term): Goal[] {
    const none = (test: Term): Term => T.equal(T.sumOf(T.indicator(test)), T.ZERO);
    return this.#formulas('predicate', this.#text.predicate).map((predicate) => ({
      where: 'the predicate',
      variables: [],
      guard: T.YES,
      always: false,
      condition: T.ite(predicate, none(T.not(accepting)), none(accepting)),
    }));
  }

  /** What holds for good also holds again and again, so `always eventually` is proved as `eventually always`. */
  #checks(): Goal[] {
    const checks = this.#all('check');
    const read = (statement: (typeof checks)[number], round: Context): Goal[] => {
      const { label, loop, formula, when } = statement;
      const shown = label?.indices.map((index) => (index.kind === 'name' ? index.name.base : undefined));
      const unnamed = loop?.clauses.some(
        ({ kind, variable }) => kind === 'in' && shown?.includes(variable.base) === false,
      );
      if (unnamed || checks.some((other) => label && other !== statement && other.label?.base === label.base))
        throw new Outside('checks that may share a name');
      for (const index of label?.indices ?? []) this.#reader.value(index, round);
      const check = checks.indexOf(statement);
      const where = label ? `the check ${label.base}` : checkName(undefined, check);
      return this.#conditions(formula, round).map((each) => ({ ...each, where, check, always: when === 'always' }));
    };
    return this.#each('check', read, 'agents');
  }

  /** `all(…)` at the top is one more clause. For `eventually always` too, as each instance has finitely many rounds. */
  #conditions(formula: Expression, round: Context): Condition[] {
    if (formula.kind !== 'call' || formula.callee !== 'all') {
      const { where, variables, guard } = round;
      return [{ where, variables, guard, condition: this.#reader.condition(formula, round) }];
    }
    return this.#reader.rounds(formula.loop?.clauses, round).flatMap((inner) => {
      const both = {
        ...inner,
        variables: [...round.variables, ...inner.variables],
        guard: T.and(round.guard, inner.guard),
      };
      return formula.operands.flatMap((operand) => this.#conditions(operand, both));
    });
  }
}

/** The text must be valid at some value, which rules out the mistakes that do not depend on one. */
export function schemaOf(text: FamilyText): Schema {
  if (text.outside) throw new Outside(text.outside);
  const translation = new Translation(text, parse(text.source, new Reporter(text.source), false));
  try {
    return translation.read();
  } catch (error) {
    throw error instanceof Outside ? new Outside(`${error.message} (${translation.where})`) : error;
  }
}

/** The condition alone, which needs no more of the text than its parameters and functions. */
export function everyOf(text: FamilyText): Term {
  const { source, every } = text;
  const definitions = parse(source, new Reporter(source)).filter(({ kind }) => kind === 'param' || kind === 'def');
  const reader = new Reader(definitions, givenBy(text), () => 'the text');
  const condition = reader.condition(parseExpression(every), contextAt('the condition'));
  return T.and(
    ...reader.duties.filter(({ where }) => where === 'the condition').map(({ broken }) => T.not(broken)),
    condition,
  );
}
