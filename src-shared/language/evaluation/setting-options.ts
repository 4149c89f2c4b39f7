/** A setting that comes beside the text, as with `--crashes 1`, and replaces the parts of the text's own that it names. */
import { Refusal } from '../../basics/refusal.ts';
import { countVariable } from '../../protocol/condition.ts';
import { TRUE } from '../../protocol/predicate.ts';
import type { Protocol, Setting } from '../../protocol/protocol.ts';
import { objectionToStart, objectionToWeakFairness, replacedByStart, withSetting } from '../../protocol/setting.ts';
import { withRules } from '../../protocol/silence.ts';
import { parseExpression } from '../syntax/expression-parser.ts';
import type { Warn } from '../syntax/reporter.ts';
import { evaluateFormula, readArgument } from './arguments.ts';
import type { Counted } from './evaluator.ts';
import type { Parameters } from './vocabulary.ts';

/** Each is what would follow the keyword in a text. */
export interface SettingOptions {
  /** "2" or "any". With "0" there are none. */
  readonly crashes?: string;
  /** "any", or a condition. */
  readonly start?: string;
  /** "weak" or "global". */
  readonly fairness?: string;
}

/** What the condition of a start may count. */
export const START_COUNTS: Counted = { noun: 'parameter', names: new Set(), variable: countVariable };

export const isAny = (text: string): boolean => text.trim().toLowerCase() === 'any';

export function withSettingOptions(
  protocol: Protocol,
  { crashes, start, fairness }: SettingOptions,
  parameters: Parameters,
  warn: Warn,
): Protocol {
  if ((crashes ?? start ?? fairness) === undefined) return protocol;
  let setting: Setting = { ...protocol.setting };
  if (crashes !== undefined) {
    const most = isAny(crashes)
      ? 'any'
      : Number(readArgument(crashes, 'the crashes', (reader) => reader.integer(parseExpression(crashes)), parameters));
    if (most !== 'any' && (most < 0 || !Number.isSafeInteger(most)))
      throw new Refusal('The number of crashes is "any", or a whole number, 0 or more.');
    setting = { ...setting, crashes: most };
  }
  if (fairness !== undefined) {
    const word = fairness.trim().toLowerCase();
    if (word !== 'weak' && word !== 'global') throw new Refusal('Fairness is "weak" or "global".');
    const objection = word === 'weak' && objectionToWeakFairness(protocol);
    if (objection) throw new Refusal(objection);
    setting = { ...setting, fairness: word === 'weak' ? word : undefined };
  }
  if (start === undefined) return withSetting(protocol, setting);
  const objection = objectionToStart(protocol);
  if (objection) throw new Refusal(objection);
  const replaced = replacedByStart(protocol);
  if (replaced) warn(replaced);
  const condition = isAny(start)
    ? TRUE
    : readArgument(start, 'the start', (reader) => evaluateFormula(start, reader, START_COUNTS), parameters, {
        protocol,
        warn,
      });
  return withRules(withSetting(protocol, { ...setting, start: condition, symbolicStart: undefined }), protocol.rules);
}
