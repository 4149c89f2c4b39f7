/**
 * Reads `.pop` text into statements. A mistake costs its own statement only, so that one pass finds them all.
 * Keywords are told by their position, which leaves `true`, `input`, `check` or `for` free as names of states.
 */
import type { Span } from '../../basics/diagnostic.ts';
import { ADDED_KEYWORDS, SETTING_KEYWORDS, STATEMENT_KEYWORDS } from '../../protocol/keywords.ts';
import { LineParser } from './expression-parser.ts';
import { listingEnd, LONG_TEXT } from './listing.ts';
import { Mistake, type Reporter } from './reporter.ts';
import { parseRule, verbAt } from './rule-parser.ts';
import { parseSetting, type SettingKeyword } from './setting-parser.ts';
import type { NameNode, Statement } from './syntax.ts';
import { canonicalName, isName, lineAt, tokenize, type Token } from './tokens.ts';

type Keyword = (typeof STATEMENT_KEYWORDS)[number] | (typeof ADDED_KEYWORDS)[number];

/** With `listings`, plain rules that follow each other make one statement. */
export function parse(source: string, reporter: Reporter, listings = source.length >= LONG_TEXT): Statement[] {
  const statements: Statement[] = [];
  const keep = (statement: Statement): void => void statements.push(statement);
  for (const tokens of statementTokens(source, listings ? keep : undefined))
    reporter.attempt(() => keep(parseStatement(source, tokens, keep)));
  return statements;
}

/** The tokens of each statement, without comments. Where `onListing` is given, it takes the plain rules. */
export function* statementTokens(source: string, onListing?: (listing: Statement) => void): Generator<Token[]> {
  let [open, indent]: [Token[], number] = [[], 0];
  for (let from = 0; from <= source.length;) {
    const to = onListing ? listingEnd(source, from) : from;
    if (to > from) {
      if (open.length > 0) yield open;
      onListing!({ kind: 'listing', from, to });
      [open, from] = [[], to];
      continue;
    }
    const line = lineAt(source, from);
    from = line.next;
    const tokens = tokenize(line.text, line.from);
    if (tokens.at(-1)?.kind === 'comment') tokens.pop();
    if (tokens.length === 0) continue;
    const depth = tokens[0].from - line.from;
    if (open.length > 0 && goesOn(open, tokens, depth, indent)) {
      for (const token of tokens) open.push(token);
    } else {
      if (open.length > 0) yield open;
      [open, indent] = [tokens, depth];
    }
  }
  if (open.length > 0) yield open;
}

/** No statement ends with one of the first signs, or starts with one of the second. */
const OPEN_END = /^(<?->|=>|&&|\|\||[<>=!]=|[-,:?@+*/%<>([{])$/;
const OPEN_START = /^(<?->|=>|&&|\|\||[<>=!]=|[-,:?@+*/%<>)\]}])$/;

/**
 * Whether a line that is indented by `depth` goes on with the open statement, whose first line is by `indent`. It
 * does if it starts with `for` or `if`, or if it stands further in and the break is next to an operator.
 */
function goesOn(open: readonly Token[], tokens: readonly Token[], depth: number, indent: number): boolean {
  if (depth === 0 || (open[0].text.toLowerCase() === 'protocol' && keywordOf(open) === 'protocol')) return false;
  if (opensClause(tokens)) return true;
  if (depth <= indent) return false;
  const [last, first] = [open.at(-1)!, tokens[0]];
  if ((last.kind === 'sign' && OPEN_END.test(last.text)) || (first.kind === 'sign' && OPEN_START.test(first.text)))
    return true;
  // These two words may also be names.
  return [last, first].some(({ kind, text }) => kind === 'word' && /^(and|or)$/i.test(text)) && !mayStandAlone(tokens);
}

function mayStandAlone(tokens: readonly Token[]): boolean {
  const line = new LineParser(tokens, tokens[0].from);
  return reservedKeywordOf(tokens) !== undefined || line.holdsArrow() || line.holds('sends');
}

/** It starts with `for` or `if`, and is no rule of a state with that name. */
function opensClause(tokens: readonly Token[]): boolean {
  const line = new LineParser(tokens, tokens[0].from);
  return (line.spelling() === 'for' || line.spelling() === 'if') && !mayBeRule(line);
}

function mayBeRule(line: LineParser): boolean {
  return line.holdsArrow() || (line.holds('sends') && line.tentatively(() => parseRule(line)) !== undefined);
}

function settingKeywordOf(tokens: readonly Token[]): SettingKeyword | undefined {
  const line = new LineParser(tokens, tokens[0].from);
  const first = line.spelling();
  const keyword = SETTING_KEYWORDS.find((each) => each === first);
  return keyword && !mayBeRule(line) ? keyword : undefined;
}

/** The keyword that opens the statement. A rule has none, even if its first state is named like one. */
export function keywordOf(tokens: readonly Token[]): Keyword | SettingKeyword | undefined {
  return reservedKeywordOf(tokens) ?? settingKeywordOf(tokens);
}

function reservedKeywordOf(tokens: readonly Token[]): Keyword | undefined {
  const line = new LineParser(tokens, tokens[0].from);
  const [first, second = ''] = [line.spelling(), line.spelling(1)];
  const added = ADDED_KEYWORDS.find((keyword) => keyword === first);
  const keyword = added ?? STATEMENT_KEYWORDS.find((each) => each === first);
  if (!keyword) return undefined;
  const listing = /^[,:[]$/.test(second);
  if (keyword === 'protocol') {
    // A title is free text, so it takes more to make this line a rule.
    const arrow = tokens.some(({ text, from, to }) => text === '->' || (text === '<->' && to - from > 1));
    return arrow && (listing || verbAt(line, 1)) ? undefined : keyword;
  }
  const acting = verbAt(line, 1) && isName(line.peek(2)) && (added ?? !/^(for|and|or)$/.test(line.spelling(2) ?? ''));
  return listing || acting || (/^(<?->|[+{.])$/.test(second) && line.holdsArrow()) ? undefined : keyword;
}

/** `salvage` takes what a broken declaration did declare, which spares the user an error at every use. */
function parseStatement(source: string, tokens: readonly Token[], salvage: (partial: Statement) => void): Statement {
  const span = { from: tokens[0].from, to: tokens.at(-1)!.to };
  const line = new LineParser(tokens, span.from);
  const kind = reservedKeywordOf(tokens);
  const setting = settingKeywordOf(tokens);
  if (!kind && !setting) return parseRule(line);
  line.take();
  if (!kind) return parseSetting(setting!, line, span);
  const joining = 'Join conditions with && or ||, and write products with *.';
  switch (kind) {
    case 'protocol': {
      const inQuotes = tokens.length === 2 && tokens[1].kind === 'quoted';
      const written = canonicalName(source.slice(line.end, span.to)).replace(/\s+/g, ' ').trim();
      return { kind, title: inQuotes ? tokens[1].text : written, ...span };
    }
    case 'model': {
      const name = line.name('a model', 'The models are PP, IT, IO, QT, DT and DO.');
      line.finish();
      return { kind, name, ...span };
    }
    case 'param': {
      const form = 'A parameter reads: param c = 3';
      const name = line.plainName('parameter', form, 'a name');
      line.expect('==', form);
      const value = line.expression();
      line.finish(form);
      return { kind, name, value, ...span };
    }
    case 'def':
      return parseDefinition(line, span);
    case 'predicate':
    case 'assume': {
      const formula = line.expression();
      line.finish(joining);
      return { kind, formula, ...span };
    }
    case 'check':
    case 'hint': {
      const head = kind === 'check' ? parseCheckHead(line, source) : { kind };
      const [formula, loop] = [line.expression(), line.loop()];
      line.finish(joining);
      return { ...head, formula, loop, ...span };
    }
    case 'input': {
      const form = 'An input reads: input x -> q';
      const symbol = line.name('an input symbol', form);
      line.expect('->', form);
      const names = [symbol, line.place('a state', form)];
      const loop = line.loop();
      line.finish('Give each input symbol a line of its own.');
      return { kind, names, loop, ...span };
    }
    default: {
      const names: NameNode[] = [];
      const form = 'List names with commas between them.';
      try {
        do names.push(line.place(kind === 'messages' ? 'a message' : 'a state', form, kind !== 'true'));
        while (line.accept(','));
        const loop = line.loop();
        line.finish(form);
        return { kind, names, loop, ...span };
      } catch (mistake) {
        if (kind !== 'true' && !tokens.some(({ text }) => text === '[')) {
          const plain = tokens.slice(1).filter(isName);
          salvage({
            kind,
            names: plain.map(({ text, from, to }) => ({ base: text, indices: [], from, baseTo: to, to })),
            ...span,
          });
        }
        throw mistake;
      }
    }
  }
}

function parseDefinition(line: LineParser, span: Span): Statement {
  const form = 'A function reads: def next(h) = (h + 1) % 3';
  const name = line.plainName('function', form, 'a name');
  if (name.quoted || /^(\d+|true|false|not)$/i.test(name.base))
    throw new Mistake(name, 'syntax', 'A function cannot be called by this name.', 'Use a plain word.');
  line.expect('(', form);
  const variables = new Map<string, NameNode>();
  if (line.spelling() !== ')') {
    do {
      const variable = line.plainName('variable', form);
      if (variables.has(variable.base))
        throw new Mistake(
          variable,
          'duplicate',
          `${variable.base} is given twice.`,
          'Give this variable another name.',
        );
      variables.set(variable.base, variable);
    } while (line.accept(','));
  }
  line.expect(')', form);
  line.expect('==', form);
  const value = line.withExponents(() => line.expression());
  line.finish(form);
  return { kind: 'def', name, variables: [...variables.values()], value, ...span };
}

/** The word "eventually" may also be a name, which an operator follows, or a function that the text defines. */
function isBeforeCondition(line: LineParser, source: string): boolean {
  const next = line.spelling(1) ?? '';
  if (next === '(') return !/^[^\S\r\n]*def\s+eventually\s*\(/im.test(source);
  if (!isName(line.peek(1))) return next === '!';
  return !/^(and|or|in|for|if)$/.test(next) && !(next === 'not' && line.spelling(2) === 'in');
}

function parseCheckHead(
  line: LineParser,
  source: string,
): Pick<Extract<Statement, { kind: 'check' }>, 'kind' | 'label' | 'when'> {
  const form = 'A check reads: check NAME: always CONDITION, or with "eventually always" or "always eventually"';
  const label = line.spelling(1) === ':' || line.spelling(1) === '[' ? line.name('a name', form) : undefined;
  if (label) line.expect(':', form);
  const eventually = line.accept('eventually');
  if (!line.accept('always')) throw line.unexpected(eventually ? '"always"' : '"always" or "eventually always"', form);
  if (eventually) return { kind: 'check', label, when: 'eventually always' };
  const again = line.spelling() === 'eventually' && isBeforeCondition(line, source) && line.accept('eventually');
  return { kind: 'check', label, when: again ? 'always eventually' : 'always' };
}
