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

/** A line in three parts, of which the middle one is what sets it apart. */
export type Contrast = readonly [before: string, differing: string, after: string];

/** How much is kept of a long opening that two lines share. */
const LEAD = 8;

function sharedLength(a: readonly string[], b: readonly string[]): number {
  const differing = a.findIndex((word, at) => word !== b[at]);
  return differing < 0 ? a.length : differing;
}

/** Sets a line against the likest of the others. With `brief`, it starts just before the difference. */
export function contrast(line: string, others: readonly string[], brief: boolean): Contrast {
  const wordsOf = (text: string): string[] => text.match(/[\p{L}\d_]+|[<>=!-]+|./gu) ?? [];
  const words = wordsOf(line);
  const matches = others.map(wordsOf).map((other) => {
    const head = sharedLength(words, other);
    return { head, tail: sharedLength(words.slice(head).reverse(), other.slice(head).reverse()) };
  });
  const likest = matches.sort((a, b) => a.head + a.tail - b.head - b.tail).at(-1);
  if (!likest || 2 * (likest.head + likest.tail) < words.length) return [line, '', ''];
  const end = words.length - likest.tail;
  const before = Array.from(words.slice(0, likest.head).join(''));
  return [
    brief && before.length > 2 * LEAD ? `…${before.slice(-LEAD).join('')}` : before.join(''),
    words.slice(likest.head, end).join(''),
    words.slice(end).join(''),
  ];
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
