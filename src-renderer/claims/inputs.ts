/** The input that a panel starts from, before the user has typed one. */
import { satisfies, sizeOf, type Counts } from '../../src-shared/protocol/configuration.ts';
import type { OpenProject } from '../state/project.svelte.ts';

const MOST_VARIED = 3;

/** So many agents of each symbol, or an input close to that if the assumption rules that one out. */
export function suggestedInput(project: OpenProject, each: number): Counts {
  const plain = project.inputFrom({}, each);
  const assumption = project.valid?.outline?.precondition;
  if (!assumption) return plain;
  const near = project.symbols
    .slice(0, MOST_VARIED)
    .flatMap((symbol) => [each - 1, each + 1, 1, 0].map((count) => ({ ...plain, [symbol]: count })));
  return [plain, ...near].find((input) => sizeOf(input) >= 2 && satisfies(input, assumption)) ?? plain;
}
