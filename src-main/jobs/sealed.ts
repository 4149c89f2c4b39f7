/**
 * A problem as it passes from the worker that read it to those that work on it. The thread between them, which also
 * serves the window, only hands on memory that they all share, however large the user's text has made the problem.
 */
import { deserialize, serialize } from 'node:v8';
import type { Problem } from '../../src-shared/analyses/problem.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { MANY_RULES, tabled, withTable, type RuleTable } from '../../src-shared/protocol/rule-table.ts';

export interface SealedProblem {
  readonly sealed: Uint8Array;
  /** A million rules would take longer to copy as objects than to read from the text. */
  readonly table?: RuleTable;
}

/** A map loses its other fields when it is copied, so the definitions go beside the values. */
type Contents = Problem & { readonly definitions: Problem['parameters']['definitions'] };

export function seal(problem: Problem): SealedProblem {
  const { protocol, parameters } = problem;
  const large = protocol.rules.length >= MANY_RULES ? tabled(protocol) : undefined;
  const contents: Contents = {
    ...problem,
    protocol: (large?.head as Protocol | undefined) ?? protocol,
    definitions: parameters.definitions,
  };
  const bytes = serialize(contents);
  const sealed = new Uint8Array(new SharedArrayBuffer(bytes.length));
  sealed.set(bytes);
  return { sealed, table: large?.table };
}

export function unseal({ sealed, table }: SealedProblem): Problem {
  const { definitions, ...problem } = deserialize(sealed) as Contents;
  return {
    ...problem,
    protocol: table ? withTable(problem.protocol, table) : problem.protocol,
    parameters: Object.assign(problem.parameters, { definitions }),
  };
}

export function isSealed(value: unknown): value is SealedProblem {
  return typeof value === 'object' && value !== null && (value as SealedProblem).sealed instanceof Uint8Array;
}
