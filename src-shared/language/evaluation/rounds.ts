/** Runs through the rounds of a `for` clause, having first made sure that there are not too many. */
import { LIMITS } from '../../basics/limits.ts';
import { grouped } from '../../basics/wording.ts';
import { Mistake } from '../syntax/reporter.ts';
import type { Scope } from './scope.ts';
import type { Expression, Loop, PlaceRole } from '../syntax/syntax.ts';
import type { Value } from './values.ts';

/** What a variable runs over. */
export interface Domain {
  readonly size: number;
  readonly role?: PlaceRole;
  at(index: number): Value;
}

/** How many more of something may be made, and the limit in words. */
export interface Room {
  readonly left: number;
  readonly what: string;
}

export const ANY_ROOM: Room = { left: Infinity, what: '' };
export const OPERANDS: Room = { left: LIMITS.operands, what: `${grouped(LIMITS.operands)} operands` };

export interface ClauseReader {
  readonly scope: Scope;
  domain(expression: Expression): Domain;
  truth(expression: Expression): boolean;
  value(expression: Expression): Value;
}

export function eachRound(reader: ClauseReader, loop: Loop, room: Room, body: () => void): void {
  const { scope } = reader;
  const { clauses } = loop;
  /** Binds the variables of the clauses from `level` up to `depth` in every way. */
  const bind = (level: number, depth: number, work: () => void): void => {
    if (level === depth) return work();
    const { kind, variable, expression } = clauses[level];
    if (kind === 'if') return reader.truth(expression) ? bind(level + 1, depth, work) : undefined;
    const domain = kind === 'in' ? reader.domain(expression) : undefined;
    if (domain) scope.spendRounds(domain.size, loop);
    const value = domain ? 0n : reader.value(expression);
    const definition = domain ? undefined : expression;
    const slot = scope.bind(variable, { value, ranged: expression.kind === 'range', role: domain?.role, definition });
    try {
      if (!domain) return bind(level + 1, depth, work);
      for (let index = 0; index < domain.size; index++) {
        slot.value = domain.at(index);
        bind(level + 1, depth, work);
      }
    } finally {
      scope.release(variable);
    }
  };

  const { metered } = scope;
  scope.metered ||= clauses.some(({ kind, expression }) => kind !== 'if' && expression.kind !== 'range');
  try {
    const last = clauses.findLastIndex(({ kind }) => kind === 'in');
    const filtered = clauses.findLastIndex(({ kind }) => kind === 'if') > last;
    let planned = 0;
    if (last >= 0)
      bind(0, last, () => {
        planned += reader.domain(clauses[last].expression).size;
        if (!filtered && planned > room.left)
          throw new Mistake(loop, 'limit', `This clause passes the limit of ${room.what}.`, 'Use smaller ranges.');
        scope.planRounds(planned, loop);
      });
    bind(0, clauses.length, body);
  } finally {
    scope.metered = metered;
  }
}
