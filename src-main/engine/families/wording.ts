/** A proof for a family as one would write it down, and the step at which an attempt has failed. */
import type { FamilyProof } from '../../../src-shared/answers/family.ts';
import { range, unique } from '../../../src-shared/basics/collections.ts';
import { listed } from '../../../src-shared/basics/wording.ts';
import { printName } from '../../../src-shared/protocol/notation.ts';
import { hasLevel, type Argument, type Measure, type Witness } from '../checkers/families/argument.ts';
import { isIndicator } from '../checkers/families/census.ts';
import type { Goal, Schema } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Model } from '../smt/solver.ts';
import type { Gap } from './attempt.ts';
import { Notation } from './notation.ts';

const MOST_STATES_SHOWN = 4;

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

export function valuesIn(model: Model, letter: string, names: readonly string[]): string {
  return names.map((name, at) => `${printName(name)} = ${model.integer(letter + at)}`).join(', ');
}

/** The goal once the case is put in. */
export function goalIn({ condition }: Goal, when: T.Term): T.Term {
  const known = new Map(
    (when.op === 'and' ? [when, ...when.args] : [when]).flatMap((part) => [
      [part.text, T.YES] as const,
      [T.not(part).text, T.NO] as const,
    ]),
  );
  return T.rewritten(condition, ({ text }) => known.get(text));
}

function titleOf(notation: Notation, goal: Goal, when: T.Term): string {
  const where = T.and(goal.guard, when);
  return goal.where + (where === T.YES ? '' : `, where ${notation.print(where)}`);
}

function linesInWords(places: readonly string[]): string {
  const sorted = unique(places).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  return listed(sorted)
    .replace(/^line(?=.* line)/, 'lines')
    .replaceAll(' line ', ' ');
}

function measureInWords(schema: Schema, notation: Notation, { kind, body, stops }: Measure, position: number): string {
  const rising = T.multiplesIn(body).every(([factor]) => factor < 0n);
  const plain = rising ? T.negated(body) : body;
  const opening = position > 0 ? 'From then on, ' : '';
  // A line may make several rules, and is named only if all of them stop.
  const lines = stops
    .map((at) => schema.rules[at].where)
    .filter((line) => schema.rules.every(({ where }, at) => where !== line || stops.includes(at)));
  const stopped = lines.length > 0 ? ` Then no rule of ${linesInWords(lines)} can fire.` : '';
  if (kind === 'sum') {
    const [never, moves] = rising ? ['falls', 'raise'] : ['rises', 'lower'];
    return capital(
      `${opening}${notation.print(T.sumOf(plain))} never ${never}, so in the end no step can ${moves} it.${stopped}`,
    );
  }
  const values = notation.valuesInWords(plain).replaceAll(' over ', ' among ');
  return capital(
    `${opening}a step that changes the values of ${values} gives up a ${rising ? 'smaller' : 'larger'} one than any it makes, so in the end no step changes them.${stopped}`,
  );
}

function witnessInWords(notation: Notation, witness: Witness): string {
  const sum = notation.print(T.sumOf(witness.body));
  if (witness.kind === 'pigeons')
    return `two agents with the same ${notation.keyInWords(witness.body, witness.key)} that add to ${sum}, or else the bound on ${sum} that the pigeonhole principle gives`;
  return isIndicator(witness.body)
    ? `the agents that ${sum} counts`
    : `the agents that add ${witness.kind === 'largest' ? 'most' : 'least'} to ${sum}`;
}

function conclusionOf(notation: Notation, goal: Goal, when: T.Term): string {
  const left = goalIn(goal, when);
  if (goal.check !== undefined) return notation.print(left);
  const [count] = T.sumsIn(left);
  return `all agents have output ${notation.sumInWords(count.args[0]).endsWith('output 0') ? 1 : 0}`;
}

function stepsOf(
  schema: Schema,
  notation: Notation,
  goal: Goal,
  { when, invariants, measures, witnesses }: Argument,
): string[] {
  const conclusion = conclusionOf(notation, goal, when);
  const looking =
    witnesses.length > 0 ? `Look at ${witnesses.map((each) => witnessInWords(notation, each)).join('; at ')}. ` : '';
  const kept = invariants.map(
    (invariant) =>
      `At the start and after every step, ${notation.print(invariant)}${hasLevel(invariant) ? `, for every ${notation.level}` : ''}.`,
  );
  const ending =
    measures.length > 0
      ? `${looking}Some of them can still make such a step unless ${conclusion}, so every fair run ends that way.`
      : `${looking}It follows that at all times ${conclusion}.`;
  return [...kept, ...measures.map((measure, at) => measureInWords(schema, notation, measure, at)), ending];
}

export function proofInWords(
  schema: Schema,
  every: string,
  cases: readonly (readonly Argument[])[],
): Omit<FamilyProof, 'evidence'> {
  const notation = new Notation(schema);
  const duties = [...Map.groupBy(schema.duties, ({ what }) => what)].map(
    ([what, alike]) => `In ${linesInWords(alike.map(({ where }) => where))}, ${what}.`,
  );
  const parts = schema.goals.flatMap((goal, at) =>
    cases[at]
      .filter(({ when }) => goalIn(goal, when) !== T.YES)
      .map((argument) => ({
        title: capital(titleOf(notation, goal, argument.when)),
        steps: stepsOf(schema, notation, goal, argument),
      })),
  );
  const valid = duties.length > 0 ? [{ title: `The text is valid wherever ${every}`, steps: duties }] : [];
  return { notation: notation.definitions, parts: [...parts, ...valid] };
}

function statesIn(schema: Schema, notation: Notation, model: Model, count: number): string[] {
  const kinds = [...schema.states.kinds.values()];
  const named = range(0, count - 1);
  const names = named.map((agent) => {
    const kind = kinds[Number(model.integer(`w${agent}_0`))];
    return notation.stateName(
      kind,
      kind.indices.map((_, at) => notation.indexInWords(kind, at, T.number(model.integer(`w${agent}_${at + 1}`)))),
    );
  });
  return unique(names).slice(0, MOST_STATES_SHOWN);
}

export function gapInWords(schema: Schema, { goal, argument, restless, end }: Gap): string {
  const notation = new Notation(schema);
  const opening = `No proof was found for ${titleOf(notation, goal, argument.when)}.`;
  if (restless.length > 0) {
    const rules = restless.length > 1 ? `the rules of ${listed(restless)} lower` : `the rule of ${restless[0]} lowers`;
    return `${opening} What is missing is a sum that ${rules} and no rule raises. A hint that mentions such a sum has it tried.`;
  }
  const named = argument.witnesses.reduce((total, each) => total + ('count' in each ? each.count : 2), 0);
  const states = end ? statesIn(schema, notation, end, named) : [];
  const example = end
    ? `, such as one at ${valuesIn(end, 'p', schema.parameters)} from ${valuesIn(end, 'x', schema.symbols)}${states.length > 0 ? ` with agents in ${listed(states)}` : ''}`
    : '';
  const what = goal.always ? 'a configuration that breaks it' : 'a wrong end';
  return `${opening} ${goal.always ? '' : 'Every rule comes to rest. '}What is missing is an invariant that rules out ${what}${example}.`;
}
