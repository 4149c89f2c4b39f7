/**
 * What a claim is about, and the one place that words it. Every sentence, row and cell that stands beside an answer
 * is put together from these phrases, so a new part of the problem is added to `About` and to `aboutWords` alone.
 */
import { counted } from '../basics/wording.ts';
import { printInput, printMultiset, printName } from '../protocol/notation.ts';
import type { Circumstances, PrintedSetting, Question, Verification } from './verification.ts';

/** A problem as a claim carries it: small, printed, and plain JSON. */
export type About = Question &
  Circumstances & {
    readonly predicate?: string;
    readonly precondition?: string;
    /** The names of the checks, in the file's order. */
    readonly checks?: readonly string[];
    readonly parameters?: Readonly<Record<string, string>>;
    /** No input meets the assumption. */
    readonly vacuous?: true;
  };

/** A phrase is empty where there is nothing to say. */
export interface AboutWords {
  /** For a sentence: "every input of up to 4 agents with x != y", or "x = 3, y = 2". */
  readonly inputs: string;
  /** What a sentence adds to inputs that it names in words of its own, with its space: " with x != y". */
  readonly restriction: string;
  /** "no input of these sizes meets the assumption x > 9". */
  readonly vacuity: string;
  /** For a cell: "all inputs", "up to 4 agents" or "x = 3, y = 2". */
  readonly scope: string;
  /** "x >= y; 2 checks" or "no predicate". */
  readonly asked: string;
  /** "under weak fairness and up to 2 crashes". */
  readonly setting: string;
  /** "assuming x != y, under weak fairness". */
  readonly conditions: string;
  /** "c = 3, d = 1". */
  readonly parameters: string;
  /** All but the scope and what is asked: "assuming x != y, at c = 3". */
  readonly qualifiers: string;
  /** For a caption: "up to 4 agents, assuming x != y, at c = 3". */
  readonly line: string;
}

function joined(parts: readonly (string | false | undefined)[], separator: string): string {
  return parts.filter(Boolean).join(separator);
}

/** With `tolerated`, an input suffers only the crashes that cannot change what is asked of it. */
function settingWords({ crashes, fairness }: PrintedSetting, tolerated: boolean): string {
  const kind = tolerated ? 'tolerated ' : '';
  const most =
    crashes === 'any'
      ? `any number of ${kind}crashes`
      : crashes && `up to ${counted(crashes, `${kind}crash`, `${kind}crashes`)}`;
  const parts = joined([fairness && 'weak fairness', most || undefined], ' and ');
  return parts && `under ${parts}`;
}

export function aboutWords(about: About): AboutWords {
  const { predicate, precondition, checks = [], vacuous, leaders, answers } = about;
  const { start } = about.setting ?? {};
  const noun = start ? 'start' : 'input';
  const condition = start === 'any' ? undefined : (start ?? precondition);
  const setting = settingWords(about.setting ?? {}, Boolean(predicate ?? answers));
  const led = leaders && `led by ${printMultiset(leaders)}`;
  const suffix = [led, setting].map((part) => (part ? ` ${part}` : '')).join('');
  const sizes = about.scope === 'up-to' && `up to ${counted(about.upTo, 'agent')}`;
  const input = about.scope === 'input' && printInput(about.input);
  const every = about.scope === 'all-parameters' && about.every;
  const scope = input === false ? sizes || (every ? `every value with ${every}` : `all ${noun}s`) : input;
  const restriction = (condition ? ` with ${condition}` : '') + suffix;
  const starts = start && `from any start${condition ? ` with ${condition}` : ''}`;
  const conditions = joined([starts, precondition && `assuming ${precondition}`, led, setting], ', ');
  const parameters = Object.entries((!every && about.parameters) || {})
    .map(([name, value]) => `${printName(name)} = ${value}`)
    .join(', ');
  const none = `no ${noun}${sizes ? ' of these sizes' : ''} meets`;
  const qualifiers = joined([conditions, vacuous && `which ${none}`, parameters && `at ${parameters}`], ', ');
  return {
    inputs:
      input === false
        ? `every ${noun}${sizes ? ` of ${sizes}` : ''}${restriction}${every ? `, at every value with ${every}` : ''}`
        : input + suffix,
    restriction,
    vacuity: vacuous ? joined([none, start ? 'the condition' : 'the assumption', condition], ' ') : '',
    scope,
    asked:
      joined(
        [predicate, answers && counted(answers.length, 'answer'), checks.length > 0 && counted(checks.length, 'check')],
        '; ',
      ) || 'no predicate',
    setting,
    conditions,
    parameters,
    qualifiers,
    line: joined([scope, qualifiers], ', '),
  };
}

/** Only the fields of a question, from anything that has them. */
export function questionOf(asked: Question): Question {
  if (asked.scope === 'input') return { scope: 'input', input: asked.input };
  if (asked.scope === 'all-parameters') return { scope: asked.scope, every: asked.every };
  return asked.scope === 'up-to' ? { scope: 'up-to', upTo: asked.upTo } : { scope: 'all-inputs' };
}

/** A verification does not carry the values of the parameters, so they are given beside it. */
export function aboutOf(result: Verification, parameters?: About['parameters']): About {
  const { predicate, precondition, checks, vacuous, verdict, setting, leaders, answers } = result;
  return {
    ...questionOf(result),
    predicate,
    precondition,
    setting,
    leaders,
    answers,
    checks: checks?.map(({ name }) => name),
    parameters,
    vacuous: verdict === 'correct' ? vacuous : undefined,
  };
}

/** A family's failure as the verification of the instance that fails. */
export function asInstance(result: Verification): Verification {
  return result.parameters ? { ...result, scope: 'all-inputs', parameters: undefined, family: undefined } : result;
}

/** What an answer is taken to be about where its claim does not say. */
export const ALL_INPUTS: About = { scope: 'all-inputs' };
