/** Reads the text in the editor and lays out its graph. Only the worker runs this. */
import { layOut } from '../../src-shared/figures/layout.ts';
import { pictureOf } from '../../src-shared/figures/picture.ts';
import { read } from '../../src-shared/formats/reading.ts';
import type { Document } from '../../src-shared/language/editing/document.ts';
import { lackingIn, remarksOf } from '../../src-shared/language/services/remarks.ts';
import { classify } from '../../src-shared/protocol/classification.ts';
import { impliedRuleCount, impliedRules } from '../../src-shared/protocol/completion.ts';
import { printRule } from '../../src-shared/protocol/notation.ts';
import { canBeDrawn, type Analysis, type Drawn, type ReadRequest } from './analysis.ts';

const MOST_IMPLIED_SHOWN = 200;
const MOST_CONTROLS = 8;
let lastLayout = { key: '', positions: {} };

function usesIn(document: Document): Pick<Drawn, 'unused' | 'tallies' | 'remarks'> {
  const { protocol, statements, ruleOrigins } = document;
  const lacking = lackingIn(protocol);
  const unused = new Set(protocol.rules.flatMap((rule, at) => (lacking(rule) === undefined ? [] : [at])));
  const byStatement = Map.groupBy(ruleOrigins.keys(), (rule) => ruleOrigins[rule]);
  const tallies = statements.flatMap((statement, index) => {
    if (statement.kind !== 'rule') return [];
    const made = byStatement.get(index) ?? [];
    const tally = { to: statement.to, made: made.length, unused: made.filter((rule) => unused.has(rule)).length };
    return statement.loop || statement.reversible || tally.unused > 0 ? [tally] : [];
  });
  return { unused, tallies, remarks: remarksOf(document) };
}

export function analyse({ source, pinned }: ReadRequest): Analysis {
  const { diagnostics, format, ...reading } = read(source);
  const { protocol, statements } = reading;
  const written = new Map(
    statements.flatMap((statement) =>
      statement.kind === 'param'
        ? [[statement.name.base, source.slice(statement.value.from, statement.value.to)] as const]
        : [],
    ),
  );
  const controls = [...written]
    .filter(([, text]) => /^-?\d{1,15}$/.test(text))
    .map(([name, text]) => ({ name, value: Number(text) }))
    .slice(0, MOST_CONTROLS);
  if (!protocol) return { source, format, diagnostics, controls };
  const implied: string[] = [];
  for (const rule of impliedRules(protocol)) if (implied.push(printRule(rule)) === MOST_IMPLIED_SHOWN) break;
  const facts = {
    source,
    format,
    diagnostics,
    controls,
    classification: classify(protocol),
    implied,
    impliedCount: impliedRuleCount(protocol),
    ruleCount: protocol.rules.length,
  };
  if (!canBeDrawn(protocol)) return { ...facts, outline: { ...protocol, rules: [] } };
  const picture = pictureOf(protocol);
  const key = JSON.stringify([
    picture.nodes.map(({ id, symbols, leaders, output }) => [id, symbols, leaders, output?.name]),
    picture.edges.map(({ id, label }) => [id, label]),
    pinned,
  ]);
  if (key !== lastLayout.key) lastLayout = { key, positions: layOut(picture, pinned) };
  const document = { ...reading, source, protocol };
  return {
    ...facts,
    outline: protocol,
    drawn: {
      document,
      ...usesIn(document),
      picture,
      positions: lastLayout.positions,
      look: JSON.stringify([picture, lastLayout.positions]),
      automatic: picture.nodes.every(({ id }) => !Object.hasOwn(pinned, id)),
    },
  };
}
