/** The syntax tree of a `.pop` file: one statement a line, each part with its place in the text. */
import type { Span } from '../basics/diagnostic.ts';

export interface NameNode extends Span {
  readonly base: string;
  /** Where the base ends and the indices, if any, begin. */
  readonly baseTo: number;
  readonly indices: readonly Expression[];
}

export interface Loop extends Span {
  readonly ranges: readonly { readonly variable: NameNode; readonly first: Expression; readonly last: Expression }[];
  readonly condition?: Expression;
}

export type Expression = Span &
  (
    | { readonly kind: 'number'; readonly value: bigint }
    | { readonly kind: 'boolean'; readonly value: boolean }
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
    | { readonly kind: 'call'; readonly callee: string; readonly operands: readonly Expression[]; readonly loop?: Loop }
  );

export type Level = 'or' | 'and' | 'compare' | 'sum' | 'product';

export type RuleForm = 'pair' | 'observes' | 'sends' | 'receives';

export type Statement = Span &
  (
    | { readonly kind: 'protocol'; readonly title: string }
    | { readonly kind: 'model'; readonly name: NameNode }
    | { readonly kind: 'param'; readonly name: NameNode; readonly value: Expression }
    | { readonly kind: 'predicate' | 'assume'; readonly formula: Expression }
    /** `input` has two names: the symbol and its state. */
    | {
        readonly kind: 'states' | 'messages' | 'true' | 'input';
        readonly names: readonly NameNode[];
        readonly loop?: Loop;
      }
    /** The names of a rule stand in the order in which they are written. */
    | {
        readonly kind: 'rule';
        readonly form: RuleForm;
        readonly label?: NameNode;
        readonly names: readonly NameNode[];
        readonly loop?: Loop;
      }
  );

export type NamingStatement = Extract<Statement, { names: unknown }>;
export type RuleStatement = Extract<Statement, { kind: 'rule' }>;

export type Role = 'state' | 'message' | 'symbol';

export function roleAt(statement: NamingStatement, position: number): Role {
  if (statement.kind === 'messages') return 'message';
  if (statement.kind === 'input') return position === 0 ? 'symbol' : 'state';
  const delayed = statement.kind === 'rule' && (statement.form === 'sends' || statement.form === 'receives');
  return delayed && position === 1 ? 'message' : 'state';
}
