/**
 * What a claim is about, and the one place that words it. Every sentence, row and cell that stands beside an answer
 * is put together from these phrases, so a new part of the problem is added to `About` and to `aboutWords` alone.
 */
import { counted } from '../basics/wording.ts';
import { printInput, printName } from '../protocol/notation.ts';
import type { Question, Verification } from './verification.ts';

/** A problem as a claim carries it: small, printed, and plain JSON. */
export type About = Question & {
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
  /** "assuming x != y". */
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

export function aboutWords(about: About): AboutWords {
  const { predicate, precondition, checks = [], vacuous } = about;
  const sizes = about.scope === 'up-to' && `up to ${counted(about.upTo, 'agent')}`;
  const input = about.scope === 'input' && printInput(about.input);
  const scope = input === false ? sizes || 'all inputs' : input;
  const restriction = precondition ? ` with ${precondition}` : '';
  const conditions = precondition ? `assuming ${precondition}` : '';
  const parameters = Object.entries(about.parameters ?? {})
    .map(([name, value]) => `${printName(name)} = ${value}`)
    .join(', ');
  const none = `no input${sizes ? ' of these sizes' : ''} meets`;
  const qualifiers = joined([conditions, vacuous && `which ${none}`, parameters && `at ${parameters}`], ', ');
  return {
    inputs: input === false ? `every input${sizes ? ` of ${sizes}` : ''}${restriction}` : input,
    restriction,
    vacuity: vacuous ? joined([none, 'the assumption', precondition], ' ') : '',
    scope,
    asked: joined([predicate, checks.length > 0 && counted(checks.length, 'check')], '; ') || 'no predicate',
    conditions,
    parameters,
    qualifiers,
    line: joined([scope, qualifiers], ', '),
  };
}

/** Only the fields of a question, from anything that has them. */
export function questionOf(asked: Question): Question {
  if (asked.scope === 'input') return { scope: 'input', input: asked.input };
  return asked.scope === 'up-to' ? { scope: 'up-to', upTo: asked.upTo } : { scope: 'all-inputs' };
}

/** A verification does not carry the values of the parameters, so they are given beside it. */
export function aboutOf(result: Verification, parameters?: About['parameters']): About {
  const { predicate, precondition, checks, vacuous, verdict } = result;
  return {
    ...questionOf(result),
    predicate,
    precondition,
    checks: checks?.map(({ name }) => name),
    parameters,
    vacuous: verdict === 'correct' ? vacuous : undefined,
  };
}

/** What an answer is taken to be about where its claim does not say. */
export const ALL_INPUTS: About = { scope: 'all-inputs' };
