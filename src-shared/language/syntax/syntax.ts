/** The syntax tree of a `.pop` file: its statements, each part with its place in the text. */
import type { Span } from '../../basics/diagnostic.ts';
import type { Check } from '../../protocol/protocol.ts';

export interface NameNode extends Span {
  readonly base: string;
  /** Where the base ends and the indices, if any, begin. */
  readonly baseTo: number;
  readonly indices: readonly Expression[];
  readonly quoted?: boolean;
  /** In a declaration such as `q[vote in {yes, no}]`. The indices then name these variables. */
  readonly fields?: readonly Binding[];
  /** Where a state is not just named, as in `u{hour = 0}` or `tick(u)`. The rest then tells of its first name. */
  readonly computed?: Expression;
}

/** `variable in DOMAIN`, where the domain is a range, a set or the name of a family. */
export interface Binding {
  readonly kind: 'in';
  readonly variable: NameNode;
  readonly expression: Expression;
}

export type Clause =
  | Binding
  | { readonly kind: 'value'; readonly variable: NameNode; readonly expression: Expression }
  | { readonly kind: 'if'; readonly variable?: undefined; readonly expression: Expression };

export interface Loop extends Span {
  readonly clauses: readonly Clause[];
}

export type Expression = Span &
  (
    | { readonly kind: 'number'; readonly value: bigint; readonly written: string }
    /** With a point or an exponent. */
    | { readonly kind: 'decimal'; readonly written: string }
    | { readonly kind: 'boolean'; readonly value: boolean; readonly written: string }
    | { readonly kind: 'name'; readonly name: NameNode }
    | { readonly kind: 'negate' | 'not'; readonly operand: Expression }
    /** Operands joined by operators of one precedence, kept flat so that a long sum needs no deep stack. */
    | {
        readonly kind: 'chain';
        readonly level: Level;
        readonly operands: readonly Expression[];
        readonly operators: readonly string[];
      }
    | { readonly kind: 'power'; readonly base: Expression; readonly exponent: Expression }
    | { readonly kind: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
    /** `callee` is `name` in lower case, which is how the built-in functions are told. */
    | {
        readonly kind: 'call';
        readonly callee: string;
        readonly name: NameNode;
        readonly operands: readonly Expression[];
        readonly loop?: Loop;
      }
    | { readonly kind: 'field'; readonly operand: Expression; readonly field: NameNode }
    | {
        readonly kind: 'update';
        readonly operand: Expression;
        readonly changes: readonly { readonly field: NameNode; readonly value: Expression }[];
      }
    | { readonly kind: 'range'; readonly first: Expression; readonly last: Expression }
    | { readonly kind: 'set'; readonly operands: readonly Expression[]; readonly loop?: Loop }
    | { readonly kind: 'member'; readonly operand: Expression; readonly domain: Expression }
    /** `message m` in a count, where a state has the same name. */
    | { readonly kind: 'qualified'; readonly role: PlaceRole; readonly operand: Expression }
  );

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export type Level = 'or' | 'and' | 'compare' | 'sum' | 'product';

export type RuleForm = 'meeting' | 'observes' | 'sends' | 'receives';

export type Statement = Span &
  (
    | { readonly kind: 'protocol'; readonly title: string }
    /** Many plain rules of a long text. See listing.ts. */
    | { readonly kind: 'listing' }
    | { readonly kind: 'model'; readonly name: NameNode }
    | { readonly kind: 'param'; readonly name: NameNode; readonly value: Expression }
    | {
        readonly kind: 'def';
        readonly name: NameNode;
        readonly variables: readonly NameNode[];
        readonly value: Expression;
      }
    | { readonly kind: 'predicate' | 'assume'; readonly formula: Expression }
    | { readonly kind: 'hint'; readonly formula: Expression; readonly loop?: Loop }
    | {
        readonly kind: 'check';
        readonly label?: NameNode;
        readonly when: Check['when'];
        readonly formula: Expression;
        readonly loop?: Loop;
      }
    | { readonly kind: 'output'; readonly label: NameNode; readonly names: readonly NameNode[]; readonly loop?: Loop }
    | { readonly kind: 'answer'; readonly label: NameNode; readonly formula: Expression; readonly loop?: Loop }
    /** A count for each name. One that is missing is 1. */
    | {
        readonly kind: 'leaders';
        readonly names: readonly NameNode[];
        readonly counts: readonly (Expression | undefined)[];
        readonly loop?: Loop;
      }
    /** `crashes any` has no number. */
    | { readonly kind: 'crashes'; readonly most?: Expression }
    /** The formula of `start any` is true. */
    | { readonly kind: 'start'; readonly formula: Expression }
    | { readonly kind: 'fairness'; readonly fairness: 'weak' | 'global' }
    | { readonly kind: 'expect'; readonly verdict: 'correct' | 'incorrect' }
    /** `input` has two names: the symbol and its state. */
    | {
        readonly kind: 'states' | 'messages' | 'true' | 'input';
        readonly names: readonly NameNode[];
        readonly loop?: Loop;
      }
    /** The names of a rule stand in the order in which they are written. That of `2 c` stands twice. */
    | {
        readonly kind: 'rule';
        readonly form: RuleForm;
        readonly label?: NameNode;
        readonly names: readonly NameNode[];
        /** The rule without its label, its probability and its clauses. */
        readonly body: Span;
        readonly reversible: boolean;
        readonly probability?: Expression;
        readonly loop?: Loop;
      }
  );

export type NamingStatement = Extract<Statement, { names: unknown }>;
export type RuleStatement = Extract<Statement, { kind: 'rule' }>;
export type Definition = Extract<Statement, { kind: 'def' }>;

export type PlaceRole = 'state' | 'message';
export type Role = PlaceRole | 'symbol';

export function isNaming(statement: Statement): statement is NamingStatement {
  return 'names' in statement;
}

export function roleAt(statement: NamingStatement, position: number): Role {
  if (statement.kind === 'messages') return 'message';
  if (statement.kind === 'input') return position === 0 ? 'symbol' : 'state';
  const delayed = statement.kind === 'rule' && (statement.form === 'sends' || statement.form === 'receives');
  return delayed && position === 1 ? 'message' : 'state';
}

function expressionsOfLoop(loop?: Loop): Expression[] {
  return loop?.clauses.map(({ expression }) => expression) ?? [];
}

/** The expressions directly inside one. */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'number':
    case 'decimal':
    case 'boolean':
      return [];
    case 'name':
      return expression.name.indices;
    case 'negate':
    case 'not':
    case 'field':
    case 'qualified':
      return [expression.operand];
    case 'update':
      return [expression.operand, ...expression.changes.map(({ value }) => value)];
    case 'power':
      return [expression.base, expression.exponent];
    case 'choice':
      return [expression.test, expression.yes, expression.no];
    case 'range':
      return [expression.first, expression.last];
    case 'member':
      return [expression.operand, expression.domain];
    case 'chain':
      return expression.operands;
    case 'call':
    case 'set':
      return [...expression.operands, ...expressionsOfLoop(expression.loop)];
  }
}

/** The given expressions and all those inside them. */
export function descendants(expressions: readonly Expression[]): Expression[] {
  const found = [...expressions];
  for (const expression of found) for (const child of childrenOf(expression)) found.push(child);
  return found;
}

/** The expressions directly inside a statement. */
export function expressionsOf(statement: Statement): Expression[] {
  const within = ({ computed, fields, indices }: NameNode): readonly Expression[] =>
    computed ? [computed] : [...(fields ?? []).map(({ expression }) => expression), ...indices];
  return [
    ...('value' in statement ? [statement.value] : []),
    ...('label' in statement && statement.label ? statement.label.indices : []),
    ...(isNaming(statement) ? [...new Set(statement.names)].flatMap(within) : []),
    ...('formula' in statement ? [statement.formula] : []),
    ...('probability' in statement && statement.probability ? [statement.probability] : []),
    ...numbersOf(statement),
    ...('loop' in statement ? expressionsOfLoop(statement.loop) : []),
  ];
}

/** The numbers of leaders, or of crashes. */
export function numbersOf(statement: Statement): Expression[] {
  const numbers =
    statement.kind === 'leaders' ? statement.counts : statement.kind === 'crashes' ? [statement.most] : [];
  return numbers.filter((number) => number !== undefined);
}

/** The lists of clauses in a statement, at any depth. The fields of a declared name are one. */
export function clauseListsOf(statement: Statement): (readonly Clause[])[] {
  return [
    ...[statement, ...descendants(expressionsOf(statement))].flatMap((part) =>
      'loop' in part && part.loop ? [part.loop.clauses] : [],
    ),
    ...(isNaming(statement) ? statement.names.flatMap(({ fields }) => (fields ? [fields] : [])) : []),
  ];
}

/** The variables that a statement introduces, at any depth. */
export function variablesOf(statement: Statement): NameNode[] {
  const bound = clauseListsOf(statement).flatMap((clauses) => clauses.flatMap(({ variable }) => variable ?? []));
  return [...(statement.kind === 'def' ? statement.variables : []), ...bound];
}
