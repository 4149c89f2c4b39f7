/**
 * A protocol in a form that passes to another thread cheaply. A structured clone visits every list and copies every
 * use of a name, which for a million rules takes longer than reading them did.
 */
import type { Protocol } from './protocol.ts';
import { MANY_RULES, tabled, withTable, type RuleTable } from './rule-table.ts';

interface PackedProtocol {
  readonly packed: Omit<Protocol, 'rules'>;
  readonly table: RuleTable;
}

const has = (value: unknown, ...keys: string[]): boolean =>
  typeof value === 'object' && value !== null && keys.every((key) => key in value);

/** An argument for another thread: packed if it is a large protocol, and otherwise as it is. */
export function packArgument(value: unknown): unknown {
  if (!has(value, 'model', 'states', 'rules') || (value as Protocol).rules.length < MANY_RULES) return value;
  const { head, table } = tabled(value as Protocol);
  return { packed: head, table };
}

export function unpackArgument(value: unknown): unknown {
  if (!has(value, 'packed', 'table')) return value;
  const { packed, table } = value as PackedProtocol;
  return withTable(packed, table);
}
