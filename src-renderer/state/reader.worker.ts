/** Reads the text and lays out its graph off the window's thread, so that no protocol can freeze the typing. */
import { layOut } from '../../src-shared/figures/layout.ts';
import { pictureOf } from '../../src-shared/figures/picture.ts';
import { read } from '../../src-shared/formats/reading.ts';
import { classify } from '../../src-shared/protocol/classification.ts';
import { impliedRuleCount, impliedRules } from '../../src-shared/protocol/completion.ts';
import { printRule } from '../../src-shared/protocol/notation.ts';
import type { Analysis, ReadRequest } from './reader.ts';

const MOST_DRAWN = { places: 500, rules: 20_000 };
const MOST_IMPLIED_SHOWN = 200;
const MOST_CONTROLS = 8;
let lastLayout = { key: '', positions: {} };

function analyse({ source, pinned }: ReadRequest): Analysis {
  const { protocol, diagnostics, format, parameters, statements, ruleOrigins } = read(source);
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
  if (protocol.states.length + protocol.messages.length > MOST_DRAWN.places || protocol.rules.length > MOST_DRAWN.rules)
    return { ...facts, outline: { ...protocol, rules: [] } };
  const picture = pictureOf(protocol);
  const key = JSON.stringify([picture.nodes.map(({ id }) => id), picture.edges.map(({ id }) => id), pinned]);
  if (key !== lastLayout.key) lastLayout = { key, positions: layOut(picture, pinned) };
  return {
    ...facts,
    outline: protocol,
    drawn: {
      document: { source, protocol, statements, parameters, ruleOrigins },
      picture,
      positions: lastLayout.positions,
    },
  };
}

addEventListener('message', ({ data }: MessageEvent<ReadRequest>) => postMessage(analyse(data)));
