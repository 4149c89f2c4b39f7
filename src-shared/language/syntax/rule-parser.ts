/** Reads a rule, in any of its spellings. */
import { LIMITS } from '../../basics/limits.ts';
import { counted } from '../../basics/wording.ts';
import { ADDED_KEYWORDS, SETTING_KEYWORDS, STATEMENT_KEYWORDS, VERBS } from '../../protocol/keywords.ts';
import type { LineParser } from './expression-parser.ts';
import { Mistake, nearestName } from './reporter.ts';
import type { NameNode, RuleForm, RuleStatement } from './syntax.ts';
import { isName } from './tokens.ts';

const RULE_FORMS = 'A rule reads: a, b -> c, d  or  q observes o -> r  or  q sends m -> r  or  q receives m -> r';
const KEYWORDS = [...STATEMENT_KEYWORDS, ...ADDED_KEYWORDS, ...SETTING_KEYWORDS];

export function verbAt(line: LineParser, ahead = 0): RuleForm | undefined {
  const spelling = line.spelling(ahead);
  return VERBS.find((verb) => verb === spelling);
}

/** The 2 of `2 c`. Digits with no name after them are a name themselves. */
function takeCoefficient(line: LineParser): number {
  const token = line.peek();
  if (token?.kind !== 'word' || !/^\d+$/.test(token.text)) return 1;
  const starred = line.spelling(1) === '*';
  if (!starred && (!isName(line.peek(1)) || verbAt(line, 1) || /^(for|if)$/.test(line.spelling(1) ?? ''))) return 1;
  line.take();
  line.accept('*');
  const copies = Number(token.text);
  if (copies >= 1 && copies <= LIMITS.ruleSize) return copies;
  throw new Mistake(token, 'limit', `A rule has 1 to ${LIMITS.ruleSize} agents.`);
}

/** `a, b` or `a + b` or `2 a`, in parentheses or not. */
function parseSide(line: LineParser, wanted: string): NameNode[] {
  const enclosed = line.accept('(');
  const names: NameNode[] = [];
  do {
    const copies = takeCoefficient(line);
    const node = line.place(names.length === 0 ? wanted : 'a state', RULE_FORMS);
    for (let copy = 0; copy < copies; copy++) names.push(node);
    if (names.length > LIMITS.ruleSize)
      throw new Mistake(node, 'limit', `A rule has at most ${LIMITS.ruleSize} agents.`);
  } while (line.accept(',') || line.accept('+'));
  if (enclosed) line.expect(')', 'Close the parenthesis.');
  return names;
}

export function parseRule(line: LineParser): RuleStatement {
  const { from } = line.peek()!;
  let bodyFrom = from;
  let label: NameNode | undefined;
  let names = parseSide(line, 'a keyword or a rule');
  const single = (): boolean => names.length === 1 && names[0].from === bodyFrom;
  if (single() && !names[0].computed && line.accept(':')) {
    [label] = names;
    bodyFrom = line.peek()?.from ?? line.end;
    if (KEYWORDS.some((keyword) => keyword === label!.base.toLowerCase()) && !line.holdsArrow() && !line.holds('sends'))
      throw new Mistake(label, 'syntax', `"${label.base}" takes no colon.`, 'Remove the colon.');
    names = parseSide(line, 'a state');
  }
  const form = (single() ? verbAt(line) : undefined) ?? 'meeting';
  if (form !== 'meeting') {
    line.take();
    names.push(line.place(form === 'observes' ? 'a state' : 'a message', RULE_FORMS));
  }
  const arrow = line.peek();
  const reversible = line.accept('<->');
  if (reversible && (form === 'sends' || form === 'receives'))
    throw new Mistake(arrow!, 'syntax', 'A send or a receipt has no reverse.', 'Write -> here.');
  if (reversible || line.accept('->')) {
    const right = form === 'meeting' ? parseSide(line, 'a state') : [line.place('a state', RULE_FORMS)];
    if (form === 'meeting' && right.length !== names.length) throw unbalanced(line, names, right);
    names = names.concat(right);
  } else if (form !== 'sends') throw single() ? notARule(line, names[0], label) : line.unexpected('"->"', RULE_FORMS);
  const body = { from: bodyFrom, to: line.end };
  let probability = line.probability();
  const loop = line.loop();
  probability ??= line.probability();
  line.finish(RULE_FORMS);
  return { kind: 'rule', form, label, names, body, reversible, probability, loop, from, to: line.end };
}

function unbalanced(line: LineParser, left: readonly NameNode[], right: readonly NameNode[]): Mistake {
  const hint = 'Agents are neither created nor destroyed: a rule has as many on each side, as in a, b -> c, d';
  if (line.peek() && !/^(for|if|@)$/.test(line.spelling() ?? '')) return line.unexpected('","', hint);
  const joined = [...left, ...right].find(({ base, quoted }) => !quoted && /^\d+\D/.test(base));
  const spaced = joined && `For several agents, put a space after the number: ${joined.base.replace(/^\d+/, '$& ')}`;
  const where = { from: right[0].from, to: right.at(-1)!.to };
  return new Mistake(
    where,
    'syntax',
    `This rule takes ${counted(left.length, 'agent')} and gives ${right.length}.`,
    spaced ?? hint,
  );
}

function notARule(line: LineParser, first: NameNode, label?: NameNode): Mistake {
  const similar = (word: string, keywords: readonly string[]): string | undefined => {
    const nearest = nearestName(word.slice(0, 20), keywords)!;
    return nearest.slice(0, 2) === word.slice(0, 2).toLowerCase() ? nearest : undefined;
  };
  if (label && KEYWORDS.some((keyword) => keyword === label.base.toLowerCase())) {
    return new Mistake(label, 'syntax', `"${label.base}" takes no colon.`, 'Remove the colon.');
  }
  if (!label && !first.quoted && /^(for|if)$/i.test(first.base))
    return new Mistake(
      first,
      'syntax',
      `"${first.base}" starts no statement.`,
      'A clause follows its statement. Indent this line to go on with the one above.',
    );
  if (!label && /^(always|eventually)$/i.test(first.base))
    return new Mistake(first, 'syntax', `"${first.base}" starts no statement.`, 'Put "check" in front.');
  const verb = similar(line.spelling() ?? '', VERBS);
  if (verb) return line.unexpected('a comma or a verb', `Did you mean "${verb}"?`);
  const keyword = first.base.length > 2 ? similar(first.base, KEYWORDS) : undefined;
  if (keyword)
    return new Mistake(first, 'syntax', `"${first.base}" starts no statement.`, `Did you mean "${keyword}"?`);
  return line.unexpected('a comma or a verb', RULE_FORMS);
}
