/** Reads the statements that say what is asked beyond a predicate: outputs, answers, leaders and the setting. */
import type { Span } from '../../basics/diagnostic.ts';
import type { SETTING_KEYWORDS } from '../../protocol/keywords.ts';
import type { LineParser } from './expression-parser.ts';
import { Mistake } from './reporter.ts';
import type { Expression, NameNode, Statement } from './syntax.ts';
import { isName } from './tokens.ts';

export type SettingKeyword = (typeof SETTING_KEYWORDS)[number];

const FORMS: Record<SettingKeyword, string> = {
  output: 'An output reads: output NAME: a, b. For the states with output 1, write: true a, b',
  answer: 'An answer reads: answer NAME if CONDITION',
  leaders: 'Leaders read: leaders 2 boss, clerk',
  crashes: 'Write a number, as in: crashes 2, or: crashes any',
  start: 'Write: start any, or a condition, as in: start count(a) >= 1',
  fairness: 'Write: fairness weak, or: fairness global',
  expect: 'Write: expect incorrect, or: expect correct',
};

/** Takes `any` if it is all that is left, since it is also the name of a function. */
function takeAny(line: LineParser): Span | undefined {
  return line.spelling() === 'any' && !line.peek(1) ? line.take() : undefined;
}

function oneOf<Word extends string>(line: LineParser, words: readonly Word[], form: string): Word {
  const word = words.find((each) => line.accept(each));
  if (!word) throw line.unexpected(words.map((each) => `"${each}"`).join(' or '), form);
  return word;
}

/** The number in `2 boss` or `k - 1 clerk`. Without a name after it, it is a name itself. */
function takeCount(line: LineParser): Expression | undefined {
  return line.tentatively(() => {
    const count = line.expression();
    return isName(line.peek()) && !/^(for|if)$/.test(line.spelling() ?? '') ? count : undefined;
  });
}

/** The condition is the clause that follows the name, or else the last. The others make the rounds. */
function parseAnswer(line: LineParser, span: Span): Statement {
  const label = line.name('an output', FORMS.answer);
  const loop = line.loop();
  const clauses = loop?.clauses ?? [];
  const at = clauses.at(0)?.kind === 'if' ? 0 : clauses.length - 1;
  if (!loop || clauses[at].kind !== 'if') throw line.unexpected('"if"', FORMS.answer);
  if (at === 0 && clauses.at(1)?.kind === 'if')
    throw new Mistake(clauses[1].expression, 'syntax', 'An answer has one condition.', 'Join the two with &&.');
  const rounds = clauses.length > 1 ? { ...loop, clauses: clauses.toSpliced(at, 1) } : undefined;
  return { kind: 'answer', label, formula: clauses[at].expression, loop: rounds, ...span };
}

function parseBody(kind: SettingKeyword, line: LineParser, span: Span): Statement {
  const form = FORMS[kind];
  const names: NameNode[] = [];
  switch (kind) {
    case 'output': {
      const label = line.name('a name', form);
      line.expect(':', form);
      do names.push(line.place('a state', form));
      while (line.accept(','));
      return { kind, label, names, loop: line.loop(), ...span };
    }
    case 'leaders': {
      const counts: (Expression | undefined)[] = [];
      do {
        counts.push(takeCount(line));
        names.push(line.place('a state', form));
      } while (line.accept(','));
      return { kind, names, counts, loop: line.loop(), ...span };
    }
    case 'answer':
      return parseAnswer(line, span);
    case 'crashes':
      return { kind, most: takeAny(line) ? undefined : line.expression(), ...span };
    case 'start': {
      const any = takeAny(line);
      const everywhere: Expression | undefined = any && { ...any, kind: 'boolean', value: true, written: 'any' };
      return { kind, formula: everywhere ?? line.expression(), ...span };
    }
    case 'fairness':
      return { kind, fairness: oneOf(line, ['weak', 'global'], form), ...span };
    case 'expect':
      return { kind, verdict: oneOf(line, ['incorrect', 'correct'], form), ...span };
  }
}

/** The keyword has been taken. */
export function parseSetting(kind: SettingKeyword, line: LineParser, span: Span): Statement {
  if (!line.peek()) throw line.unexpected('more', FORMS[kind]);
  const statement = parseBody(kind, line, span);
  line.finish(FORMS[kind]);
  return statement;
}
