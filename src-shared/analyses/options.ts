/** The options that every analysis takes, on the command line and in the library. */
import { POSITIVE, type Flag } from './flags.ts';

/** What replaces parts of a text. Each is written as on the command line. */
export interface Overrides {
  /** As in "c=5,d=2". */
  readonly parameters?: string;
  readonly predicate?: string;
  readonly assumption?: string;
  readonly trueStates?: string;
  /** The text of a protocol whose questions are asked instead of the text's own. */
  readonly spec?: string;
  readonly crashes?: string;
  readonly start?: string;
  readonly fairness?: string;
}

export interface CommonOptions {
  readonly param?: string;
  readonly predicate?: string;
  readonly assume?: string;
  /** The states that give output 1, with commas between. */
  readonly true?: string;
  /** A number, or `any`. */
  readonly crashes?: number | string;
  /** A condition, or `any`. */
  readonly start?: string;
  /** `weak` or `global`. */
  readonly fairness?: string;
  /** In seconds, reading included. */
  readonly timeout?: number;
  /** In megabytes. */
  readonly memory?: number;
}

export const DEFAULT_SECONDS = 120;

export const COMMON_FLAGS: readonly Flag[] = [
  { usage: '--param <c=5>', description: 'give parameters other values', value: 'list' },
  { usage: '--predicate <P>', description: 'use this predicate instead of the one in the file' },
  { usage: '--assume <P>', description: 'count only the inputs that meet this, instead of what the file assumes' },
  { usage: '--true <a,b>', description: 'let these states give output 1, instead of those in the file', value: 'list' },
  { usage: '--crashes <K>', description: 'let up to K agents crash, or "any" number that the input tolerates' },
  { usage: '--start <C>', description: 'start in every configuration that meets this condition, or in "any"' },
  { usage: '--fairness <F>', description: '"weak" promises only that every pair meets (default: global)' },
  {
    usage: '--timeout <seconds>',
    description: `give up after this long, reading included (default: ${DEFAULT_SECONDS})`,
    value: POSITIVE,
  },
  {
    usage: '--memory <MB>',
    description: 'give up past this much memory (default: 2048, or half the machine)',
    value: POSITIVE,
  },
];

export function overridesOf(options: CommonOptions): Overrides {
  return {
    parameters: options.param,
    predicate: options.predicate,
    assumption: options.assume,
    trueStates: options.true,
    crashes: options.crashes?.toString(),
    start: options.start,
    fairness: options.fairness,
  };
}
