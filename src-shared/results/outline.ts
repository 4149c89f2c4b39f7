/** The few facts about a text that a list of results shows beside each verdict. */
import type { Circumstances } from '../answers/verification.ts';
import { Refusal } from '../basics/refusal.ts';
import { counted } from '../basics/wording.ts';
import { loadSubject, warningText } from '../formats/reading.ts';
import type { Parameters } from '../language/evaluation/expansion.ts';
import { printBriefFormula, printStart } from '../language/syntax/printer.ts';
import type { Subject } from '../language/evaluation/subject.ts';
import type { Model, Protocol } from '../protocol/protocol.ts';

export interface Facts extends Circumstances {
  readonly model: Model;
  readonly states: number;
  readonly messages: number;
  /** As written, without those that the model implies. */
  readonly rules: number;
  readonly checks: number;
  readonly predicate?: string;
  readonly precondition?: string;
  /** Names and values, in the order in which they get them. */
  readonly parameters: readonly (readonly [string, string])[];
}

/** A text that is no protocol has only its problem. */
export type Outline = (Facts & { readonly problem?: undefined }) | (Partial<Facts> & { readonly problem: string });

/** An outline is kept with every run, so a generated predicate of megabytes must not be in it. */
const LONGEST = 500;

export function shortened(text: string): string {
  return text.length > LONGEST ? `${text.slice(0, LONGEST).toWellFormed()}…` : text;
}

export function circumstancesOf(protocol: Protocol): Circumstances {
  const { setting, leaders, answers } = protocol;
  return {
    ...(setting && { setting: { crashes: setting.crashes, start: printStart(protocol), fairness: setting.fairness } }),
    ...(leaders && { leaders }),
    ...(answers && {
      answers: answers.map(({ output, condition }) => ({ output, condition: printBriefFormula(condition) })),
    }),
  };
}

export function factsOf({ protocol, parameters }: { protocol: Protocol; parameters: Parameters }): Facts {
  const { model, states, messages, rules, checks, predicate, precondition } = protocol;
  const { answers, ...circumstances } = circumstancesOf(protocol);
  return {
    ...circumstances,
    ...(answers && { answers: answers.map(({ output, condition }) => ({ output, condition: shortened(condition) })) }),
    model,
    states: states.length,
    messages: messages.length,
    rules: rules.length,
    checks: checks?.length ?? 0,
    predicate: predicate && shortened(printBriefFormula(predicate)),
    precondition: precondition && shortened(printBriefFormula(precondition)),
    parameters: [...parameters].map(([name, value]) => [name, shortened(String(value))]),
  };
}

/** The cause comes first, since a row has room for little else. */
export function problemOf({ message, diagnostics }: Refusal): string {
  const [first, ...others] = diagnostics.filter(({ severity }) => severity === 'error');
  return shortened(
    first ? `${warningText(first)}${others.length > 0 ? ` (${counted(others.length, 'more error')})` : ''}` : message,
  );
}

export function outlineOf(subject: Subject): Outline {
  try {
    return factsOf(loadSubject(subject));
  } catch (error) {
    if (error instanceof Refusal) return { problem: problemOf(error) };
    throw error;
  }
}
