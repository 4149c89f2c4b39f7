/** How a cell of the map is judged and worded: by its output, by the checks, or by both, as the text asks. */
import type { About } from '../../src-shared/answers/about.ts';
import type { InputMap } from '../../src-shared/answers/analyses.ts';
import { jointVerdict, type Verdict } from '../../src-shared/answers/verification.ts';
import { listed } from '../../src-shared/basics/wording.ts';
import { writeCsv } from '../../src-shared/formats/csv.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import { printInput } from '../../src-shared/protocol/notation.ts';

export type Cell = InputMap['cells'][number];

const OUTPUT_GLYPHS = { none: '∅', unknown: '?', excluded: '' };
const OUTPUT_WORDS = { none: 'has no output', unknown: 'is undecided', excluded: '' };
const CHECK_GLYPHS = { correct: '✓', incorrect: '✗', unknown: '?' };
const CHECK_WORDS = { incorrect: 'fails', unknown: 'is undecided on', correct: 'meets' };
const MOST_NAMED = 3;

/** Of an input that meets no answer, nothing is asked. */
function outputVerdict({ actual, expected }: Cell, { outputs }: InputMap): Verdict {
  if (outputs && expected === undefined) return 'correct';
  if (actual === 'unknown') return 'unknown';
  return actual === 'none' || actual !== (expected ?? actual) ? 'incorrect' : 'correct';
}

/** The first letter or two of each name if they tell the outputs apart, and otherwise their numbers. */
function glyphsFor(names: readonly string[]): string[] {
  const prefixes = [1, 2].map((length) => names.map((name) => [...name].slice(0, length).join('')));
  return prefixes.find((each) => new Set(each).size === names.length) ?? names.map((_, at) => `${at + 1}`);
}

export class MapReading {
  readonly map: InputMap;
  readonly checks: readonly string[];
  /** With checks and no predicate, the agents need not agree. */
  readonly asksOutput: boolean;
  /** What stands for each output in a cell. */
  readonly glyphs: readonly string[];

  constructor(map: InputMap, about?: About) {
    this.map = map;
    this.glyphs = glyphsFor(map.outputs ?? ['0', '1']);
    this.checks = about?.checks ?? [];
    this.asksOutput = this.checks.length === 0 || (about?.predicate ?? about?.answers) !== undefined;
  }

  inputOf({ counts }: Cell): Counts {
    return Object.fromEntries(this.map.symbols.map((symbol, at) => [symbol, counts[at]]));
  }

  verdictOf(cell: Cell): Verdict {
    return jointVerdict([...(this.asksOutput ? [outputVerdict(cell, this.map)] : []), ...this.#checksOf(cell)]);
  }

  count(verdict: Verdict): number {
    return this.map.cells.filter((cell) => cell.actual !== 'excluded' && this.verdictOf(cell) === verdict).length;
  }

  glyphOf(cell: Cell): string {
    if (!this.asksOutput) return CHECK_GLYPHS[this.verdictOf(cell)];
    return typeof cell.actual === 'number' ? this.glyphs[cell.actual] : OUTPUT_GLYPHS[cell.actual];
  }

  nameOf(output: number): string {
    return this.map.outputs?.[output] ?? String(output);
  }

  wordsOf(cell: Cell): string {
    const verdicts = this.#checksOf(cell);
    const { actual, expected } = cell;
    const given = typeof actual === 'number' ? `gives ${this.nameOf(actual)}` : OUTPUT_WORDS[actual];
    const output = given + (expected === undefined ? '' : `, expected ${this.nameOf(expected)}`);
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
        ...[cell.expected, cell.actual].map((each) =>
          typeof each === 'number' ? (this.map.outputs?.[each] ?? each) : each,
        ),
        ...this.#checksOf(cell).map((verdict) => (cell.actual === 'excluded' ? undefined : verdict)),
      ]),
    ]);
  }

  #checksOf({ checks }: Cell): Verdict[] {
    return this.checks.map((_, at) => checks?.[at] ?? 'unknown');
  }
}
