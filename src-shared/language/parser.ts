/**
 * Reads `.pop` text into statements. A mistake costs its own line only, so that one pass finds them all.
 * Keywords are told by their position, which leaves `true`, `input` or `in` free as names of states.
 */
import { STATEMENT_KEYWORDS, VERBS } from '../protocol/keywords.ts';
import { LineParser } from './expression-parser.ts';
import { Mistake, nearestName, type Reporter } from './reporter.ts';
import type { NameNode, RuleForm, Statement } from './syntax.ts';
import { canonicalName, linesOf, tokenize, type Token } from './tokens.ts';

const RULE_FORMS = 'A rule reads: a, b -> c, d  or  q observes o -> r  or  q sends m -> r  or  q receives m -> r';

export function parse(source: string, reporter: Reporter): Statement[] {
  const statements: Statement[] = [];
  for (const line of linesOf(source)) {
    const tokens = tokenize(line.text, line.from);
    if (tokens.at(-1)?.kind === 'comment') tokens.pop();
    if (tokens.length === 0) continue;
    const salvage = (partial: Statement): void => void statements.push(partial);
    const statement = reporter.attempt(() => parseStatement(source, tokens, salvage));
    if (statement) statements.push(statement);
  }
  return statements;
}

const isName = (token?: Token): boolean => token?.kind === 'word' || token?.kind === 'quoted';
const verbAt = (line: LineParser, ahead = 0): RuleForm | undefined =>
  VERBS.find((verb) => verb === line.spelling(ahead));

function opensRule(line: LineParser, tokens: readonly Token[]): boolean {
  if (line.spelling() === 'protocol') {
    return (
      line.spelling(1) !== undefined &&
      /^[,:[]$|^(observes|receives|sends)$/.test(line.spelling(1)!) &&
      tokens.some(({ text }) => text === '->')
    );
  }
  if (/^[,:[]$/.test(line.spelling(1) ?? '')) return true;
  return verbAt(line, 1) !== undefined && isName(line.peek(2)) && !/^(for|and|or)$/.test(line.spelling(2) ?? '');
}

/** `salvage` takes what a broken declaration did declare, which spares the user an error at every use. */
function parseStatement(source: string, tokens: readonly Token[], salvage: (partial: Statement) => void): Statement {
  const span = { from: tokens[0].from, to: tokens.at(-1)!.to };
  const line = new LineParser(tokens, span.from);
  const kind = STATEMENT_KEYWORDS.find((keyword) => keyword === line.spelling());
  if (!kind || opensRule(line, tokens)) return parseRule(line, tokens);
  line.take();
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
      const name = line.name('a name', form);
      if (name.indices.length > 0) throw new Mistake(name, 'syntax', 'A parameter has no indices.', form);
      line.expect('==', form);
      const value = line.expression();
      line.finish(form);
      return { kind, name, value, ...span };
    }
    case 'predicate':
    case 'assume': {
      const formula = line.expression();
      line.finish('Join conditions with && or ||, and write products with *.');
      return { kind, formula, ...span };
    }
    case 'input': {
      const form = 'An input reads: input x -> q';
      const symbol = line.name('an input symbol', form);
      line.expect('->', form);
      const names = [symbol, line.name('a state', form)];
      const loop = line.loop();
      line.finish('Give each input symbol a line of its own.');
      return { kind, names, loop, ...span };
    }
    default: {
      const names: NameNode[] = [];
      try {
        do names.push(line.name(kind === 'messages' ? 'a message' : 'a state', 'List names with commas between them.'));
        while (line.accept(','));
        const loop = line.loop();
        line.finish('List names with commas between them.');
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

function parseRule(line: LineParser, tokens: readonly Token[]): Statement {
  let first = line.name('a keyword or a rule', RULE_FORMS);
  let label: NameNode | undefined;
  if (line.accept(':')) [label, first] = [first, line.name('a state', RULE_FORMS)];
  const names = [first];
  const form = line.spelling() === ',' ? 'pair' : verbAt(line);
  if (!form) throw notARule(line, first, label);
  line.take();
  names.push(line.name(form === 'sends' || form === 'receives' ? 'a message' : 'a state', RULE_FORMS));
  if (form !== 'sends' || line.spelling() === '->') {
    line.expect('->', RULE_FORMS);
    names.push(line.name('a state', RULE_FORMS));
  }
  if (form === 'pair') {
    line.expect(',', 'A pair rule has two states on each side: a, b -> c, d');
    names.push(line.name('a state', RULE_FORMS));
  }
  const loop = line.loop();
  line.finish(RULE_FORMS);
  return { kind: 'rule', form, label, names, loop, from: tokens[0].from, to: line.end };
}

function notARule(line: LineParser, first: NameNode, label?: NameNode): Mistake {
  const similar = (word: string, keywords: readonly string[]): string | undefined => {
    const nearest = nearestName(word.slice(0, 20), keywords)!;
    return nearest.slice(0, 2) === word.slice(0, 2).toLowerCase() ? nearest : undefined;
  };
  if (label && STATEMENT_KEYWORDS.some((keyword) => keyword === label.base.toLowerCase())) {
    return new Mistake(label, 'syntax', `"${label.base}" takes no colon.`, 'Remove the colon.');
  }
  const verb = similar(line.spelling() ?? '', VERBS);
  if (verb) return line.unexpected('a comma or a verb', `Did you mean "${verb}"?`);
  const keyword = first.base.length > 2 ? similar(first.base, STATEMENT_KEYWORDS) : undefined;
  if (keyword)
    return new Mistake(first, 'syntax', `"${first.base}" starts no statement.`, `Did you mean "${keyword}"?`);
  return line.unexpected('a comma or a verb', RULE_FORMS);
}
