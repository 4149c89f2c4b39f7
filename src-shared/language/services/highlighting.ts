/** What colour each token gets. It goes line by line, on the tokens that the parser uses. */
import type { Span } from '../../basics/diagnostic.ts';
import { KEYWORDS } from '../../protocol/keywords.ts';
import { keywordOf } from '../syntax/parser.ts';
import { tokenize, type Token } from '../syntax/tokens.ts';

export type Colour = 'comment' | 'keyword' | 'title' | 'string' | 'operator' | 'number' | 'property' | 'function';

export interface Coloured extends Span {
  readonly colour?: Colour;
}

/** The words that are keywords only in one kind of statement. */
const OWN_WORDS: Partial<Record<string, RegExp>> = {
  check: /^(always|eventually|silent)$/,
  hint: /^silent$/,
  start: /^(any|silent)$/,
  crashes: /^any$/,
  fairness: /^(weak|global)$/,
  expect: /^(in)?correct$/,
};

const signOf = (token?: Token): string => (token?.kind === 'sign' ? token.text : '');

/** As in `q[vote in …]` and `u{vote = …}`. The token follows a bracket or a comma. */
function isNamedField(line: readonly Token[], at: number): boolean {
  const following = line[at + 1]?.text.toLowerCase();
  if (following !== 'in' && following !== '==') return false;
  for (let [before, depth] = [at - 1, 0]; before >= 0; before--) {
    const { kind, text } = line[before];
    if (kind === 'word' && depth === 0 && text.toLowerCase() === 'for') return false;
    if (kind === 'sign') depth += Number(')]}'.includes(text)) - Number('([{'.includes(text));
    if (depth < 0) return text === (following === 'in' ? '[' : '{');
  }
  return false;
}

function colourAt(line: readonly Token[], at: number, statement: string | undefined): Colour | undefined {
  const { kind, text } = line[at];
  const before = signOf(line[at - 1]);
  const after = signOf(line[at + 1]);
  if (kind === 'comment') return 'comment';
  if (statement === 'protocol') return 'title';
  if (kind !== 'word') return kind === 'quoted' ? 'string' : kind === 'sign' ? 'operator' : undefined;
  const word = text.toLowerCase();
  const counted = before === ',' || (before === '(' && line[at - 2]?.text.toLowerCase() === 'count');
  if (OWN_WORDS[statement ?? '']?.test(word) && after !== ':' && !counted) return 'keyword';
  if (/^\d[\d_]*(e\d*)?$/.test(word)) return 'number';
  if (before === '.' || (/^[[{,]$/.test(before) && isNamedField(line, at))) return 'property';
  if (KEYWORDS.has(word)) return 'keyword';
  return after === '(' ? 'function' : undefined;
}

/** `open` is the keyword of the statement so far, which an indented line may go on with. The next line takes it. */
export function colouredLine(text: string, open?: string): { tokens: Coloured[]; open?: string } {
  const line = tokenize(text);
  const code = line.filter(({ kind }) => kind !== 'comment');
  const keyword = code.length > 0 ? keywordOf(code) : undefined;
  const statement = keyword ?? (/^[^\s#]/.test(text) || open === 'protocol' ? undefined : open);
  const tokens = line.map(({ from, to }, at) => ({
    from,
    to,
    colour: keyword && at === 0 ? ('keyword' as const) : colourAt(line, at, statement),
  }));
  return { tokens, open: statement };
}
