/** How a cell of the map is judged and worded: by its output, by the checks, or by both, as the text asks. */
import type { About } from '../../src-shared/answers/about.ts';
import type { InputMap } from '../../src-shared/answers/analyses.ts';
import { jointVerdict, type Verdict } from '../../src-shared/answers/verification.ts';
import { listed } from '../../src-shared/basics/wording.ts';
import { writeCsv } from '../../src-shared/formats/csv.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import { printInput } from '../../src-shared/protocol/notation.ts';

export type Cell = InputMap['cells'][number];

const OUTPUT_GLYPHS = { 0: '0', 1: '1', none: '∅', unknown: '?', excluded: '' };
const OUTPUT_WORDS = { 0: 'gives 0', 1: 'gives 1', none: 'has no output', unknown: 'is undecided', excluded: '' };
const CHECK_GLYPHS = { correct: '✓', incorrect: '✗', unknown: '?' };
const CHECK_WORDS = { incorrect: 'fails', unknown: 'is undecided on', correct: 'meets' };
const MOST_NAMED = 3;

function outputVerdict({ actual, expected }: Cell): Verdict {
  if (actual === 'unknown') return 'unknown';
  return actual === 'none' || actual !== (expected ?? actual) ? 'incorrect' : 'correct';
}

export class MapReading {
  readonly map: InputMap;
  readonly checks: readonly string[];
  /** With checks and no predicate, the agents need not agree. */
  readonly asksOutput: boolean;

  constructor(map: InputMap, about?: About) {
    this.map = map;
    this.checks = about?.checks ?? [];
    this.asksOutput = this.checks.length === 0 || about?.predicate !== undefined;
  }

  inputOf({ counts }: Cell): Counts {
    return Object.fromEntries(this.map.symbols.map((symbol, at) => [symbol, counts[at]]));
  }

  verdictOf(cell: Cell): Verdict {
    return jointVerdict([...(this.asksOutput ? [outputVerdict(cell)] : []), ...this.#checksOf(cell)]);
  }

  count(verdict: Verdict): number {
    return this.map.cells.filter((cell) => cell.actual !== 'excluded' && this.verdictOf(cell) === verdict).length;
  }

  glyphOf(cell: Cell): string {
    return this.asksOutput ? OUTPUT_GLYPHS[cell.actual] : CHECK_GLYPHS[this.verdictOf(cell)];
  }

  wordsOf(cell: Cell): string {
    const verdicts = this.#checksOf(cell);
    const output = OUTPUT_WORDS[cell.actual] + (cell.expected === undefined ? '' : `, expected ${cell.expected}`);
    const checks = Object.entries(CHECK_WORDS).flatMap(([verdict, verb]) => {
      const names = this.checks.filter((_, at) => verdicts[at] === verdict);
      return names.length > 0 ? `${verb} ${listed(names, MOST_NAMED)}` : [];
    });
    return `${printInput(this.inputOf(cell))} ${[...(this.asksOutput ? [output] : []), ...checks].join('; ')}`;
  }

  csv(): string {
    return writeCsv([
      [...this.map.symbols, 'expected', 'actual', ...this.checks],
      ...this.map.cells.map((cell) => [
        ...cell.counts,
        cell.expected,
        cell.actual,
        ...this.#checksOf(cell).map((verdict) => (cell.actual === 'excluded' ? undefined : verdict)),
      ]),
    ]);
  }

  #checksOf({ checks }: Cell): Verdict[] {
    return this.checks.map((_, at) => checks?.[at] ?? 'unknown');
  }
}
