/** The flags of a command, as data. */
export interface NumberRange {
  /** It completes "It must be …". */
  readonly wanted: string;
  accepts(value: number): boolean;
}

export interface Flag {
  /** As in `--up-to <N>`. */
  readonly usage: string;
  readonly description: string;
  /** A list may be given in several parts, which are joined by commas. Without this, a value is a text. */
  readonly value?: 'list' | NumberRange;
  readonly default?: number;
  readonly required?: true;
  readonly conflicts?: readonly string[];
}

export const POSITIVE: NumberRange = { wanted: 'a positive number', accepts: (value) => value > 0 };

export function wholeNumbers(least: number, most = Number.MAX_SAFE_INTEGER): NumberRange {
  return {
    wanted: `a whole number, ${most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `${least} or more`}`,
    accepts: (value) => Number.isInteger(value) && value >= least && value <= most,
  };
}

export const INPUT_FLAG: Flag = {
  usage: '--input <x=3,y=2>',
  description: 'the input; a count may be written as 1e9 (default: the amounts in the file)',
  value: 'list',
};
