/** Makes a family of a text: finds the parameters that a condition leaves open, and what is asked, as it is written. */
import type { Overrides } from '../../../src-shared/analyses/options.ts';
import type { FamilyText } from '../../../src-shared/answers/family.ts';
import type { CheckAnswer } from '../../../src-shared/answers/verification.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { listed } from '../../../src-shared/basics/wording.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { readArgument, readAssignments } from '../../../src-shared/language/evaluation/arguments.ts';
import { valuationPairs, type Subject } from '../../../src-shared/language/evaluation/subject.ts';
import { namesUsedBy } from '../../../src-shared/language/syntax/dependencies.ts';
import { parseExpression } from '../../../src-shared/language/syntax/expression-parser.ts';
import { expressionsOf, type Statement } from '../../../src-shared/language/syntax/syntax.ts';
import { onOneLine } from '../../../src-shared/language/syntax/tokens.ts';
import { checkName } from '../../../src-shared/protocol/condition.ts';
import { printName } from '../../../src-shared/protocol/notation.ts';
import { everyOf } from '../checkers/families/schema.ts';
import { Outside } from '../checkers/families/terms.ts';

export interface OpenFamily {
  readonly text: FamilyText;
  readonly predicate?: string;
  readonly precondition?: string;
  /** One for each statement, whatever its clause makes of it. */
  readonly checks: readonly Pick<CheckAnswer, 'name' | 'when' | 'condition'>[];
  /** The parameters that are the same all through the family. */
  readonly others: Readonly<Record<string, string>>;
}

/** The open parameters, and those that are defined by them and get no value from outside. */
function varying(statements: readonly Statement[], { names, fixed }: FamilyText): Set<string> {
  const found = new Set(names);
  for (let before = 0; before < found.size;) {
    before = found.size;
    for (const each of statements) {
      if ((each.kind !== 'param' && each.kind !== 'def') || Object.hasOwn(fixed, each.name.base)) continue;
      if ([...namesUsedBy(expressionsOf(each))].some((name) => found.has(name))) found.add(each.name.base);
    }
  }
  return found;
}

export function openFamily(
  { source, parameter, overrides = {} }: Subject & { readonly overrides?: Overrides },
  every: string,
): OpenFamily {
  const { predicate, assumption, trueStates, spec, crashes, start, fairness } = overrides;
  const flagged = readAssignments(overrides.parameters ?? '', '--param');
  const given = new Map([
    ...flagged,
    ...valuationPairs(parameter).map(([name, value]) => [name, BigInt(value)] as const),
  ]);
  const { statements, parameters } = load(source, { ...overrides, parameters: given });
  if (parameters.size === 0)
    throw new Refusal('This protocol has no parameter, so there is no family to verify. Add one, as in: param c = 3');
  readArgument(
    every,
    'the condition on the parameters',
    (evaluator) => [evaluator.truth(parseExpression(every))],
    parameters,
  );
  const used = namesUsedBy([parseExpression(every)]);
  const names = [...parameters.keys()].filter((name) => used.has(name));
  const all = [...parameters.keys()].map(printName);
  if (names.length === 0)
    throw new Refusal(`The condition names no parameter. This protocol has ${listed(all)}, as in: ${all[0]} >= 1`);
  const twice = names.find((name) => flagged.has(name));
  if (twice !== undefined) throw new Refusal(`${printName(twice)} is given by both --every and --param.`);

  const options = Object.entries({
    true: trueStates,
    spec,
    crashes,
    start,
    fairness: fairness === 'global' ? undefined : fairness,
  });
  const option = options.find(([, value]) => value !== undefined)?.[0];
  const fixed = Object.fromEntries(
    [...given].flatMap(([name, value]) => (names.includes(name) ? [] : [[name, String(value)]])),
  );
  const text = { source, every, names, fixed, predicate, assumption, outside: option && `the option --${option}` };
  try {
    everyOf(text);
  } catch (error) {
    throw error instanceof Outside
      ? new Refusal(`The condition on the parameters cannot use ${error.message}.`)
      : error;
  }
  const written = (from: number, to: number): string => onOneLine(source.slice(from, to));
  // A formula's own span leaves out the brackets around it, so it is taken from its keyword on.
  const formulas = (kind: 'predicate' | 'assume'): string[] =>
    statements.flatMap((each) => (each.kind === kind ? [written(each.from + kind.length, each.to).trim()] : []));
  const assumed = formulas('assume');
  const open = varying(statements, text);
  return {
    text,
    predicate: predicate ?? formulas('predicate').at(0),
    precondition: assumption ?? (assumed.length > 1 ? assumed.map((each) => `(${each})`).join(' && ') : assumed.at(0)),
    checks: statements
      .filter((each) => each.kind === 'check')
      .map(({ label, when, formula, to }, at) => {
        const opening = /[(\s]*$/.exec(source.slice(Math.max(0, formula.from - 200), formula.from))![0];
        return { name: checkName(label?.base, at), when, condition: written(formula.from - opening.length, to).trim() };
      }),
    others: Object.fromEntries(
      [...parameters].flatMap(([name, value]) => (open.has(name) ? [] : [[name, String(value)]])),
    ),
  };
}
