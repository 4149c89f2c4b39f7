/** What one revision changed. Statements mean the same in any order, so lines are compared as multisets. */
import { shortened } from './outline.ts';

export interface Edit {
  /** The first few of the lines that came and went, statements before comments. */
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly addedCount: number;
  readonly removedCount: number;
}

const KEPT = 4;

function linesOf(text: string): string[] {
  return text
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter(Boolean);
}

function without(lines: readonly string[], others: readonly string[]): string[] {
  const spare = new Map<string, number>();
  for (const line of others) spare.set(line, (spare.get(line) ?? 0) + 1);
  return lines
    .filter((line) => spare.set(line, (spare.get(line) ?? 0) - 1).get(line)! < 0)
    .sort((a, b) => Number(a.startsWith('#')) - Number(b.startsWith('#')));
}

export function editBetween(before: string, after: string): Edit {
  const [old, now] = [linesOf(before), linesOf(after)];
  const [added, removed] = [without(now, old), without(old, now)];
  return {
    added: added.slice(0, KEPT).map(shortened),
    removed: removed.slice(0, KEPT).map(shortened),
    addedCount: added.length,
    removedCount: removed.length,
  };
}
