/** Reads the text in the editor and lays out its graph. Only the worker runs this. */
import { layOut } from '../../src-shared/figures/layout.ts';
import { pictureOf } from '../../src-shared/figures/picture.ts';
import { read } from '../../src-shared/formats/reading.ts';
import { classify } from '../../src-shared/protocol/classification.ts';
import { impliedRuleCount, impliedRules } from '../../src-shared/protocol/completion.ts';
import { printRule } from '../../src-shared/protocol/notation.ts';
import { canBeDrawn, type Analysis, type ReadRequest } from './analysis.ts';

const MOST_IMPLIED_SHOWN = 200;
const MOST_CONTROLS = 8;
let lastLayout = { key: '', positions: {} };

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
  return {
    ...facts,
    outline: protocol,
    drawn: {
      document: { ...reading, source, protocol },
      picture,
      positions: lastLayout.positions,
      look: JSON.stringify([picture, lastLayout.positions]),
      automatic: picture.nodes.every(({ id }) => !Object.hasOwn(pinned, id)),
    },
  };
}
