import type { Span } from '../../basics/diagnostic.ts';
import type { Formula } from '../../protocol/predicate.ts';
import type { Reporter } from '../syntax/reporter.ts';
import type { Room } from './rounds.ts';
import type { Scope, Variable } from './scope.ts';
import type { Expression, Loop, NameNode, PlaceRole } from '../syntax/syntax.ts';
import type { Counted } from './unknown-names.ts';
import type { Value } from './values.ts';
import type { Vocabulary } from './vocabulary.ts';

/** What calls, comparisons and sets ask of the evaluator, which says what each of these does. */
export interface OperandReader {
  readonly reporter: Reporter;
  readonly scope: Scope;
  readonly vocabulary: Vocabulary;
  readonly counted?: Counted;
  readonly counting: boolean;
  readonly exact: boolean;
  readonly inPlainFormula: boolean;
  value(expression: Expression): Value;
  number(expression: Expression, value?: Value): Value;
  integer(expression: Expression): bigint;
  condition(expression: Expression): Formula;
  label(expression: Expression, value?: Value): string;
  wordOf(where: Span, value: Value): string | undefined;
  isLiteral(expression: Expression): boolean;
  name(node: NameNode): string;
  place(node: NameNode, role?: PlaceRole): string;
  variableOf(node: NameNode): Variable | undefined;
  each(loop: Loop | undefined, room: Room, body: () => void): void;
}
