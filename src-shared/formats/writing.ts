/** Every format that a protocol can be written in. */
import { Refusal } from '../basics/refusal.ts';
import { grouped } from '../basics/wording.ts';
import { writeSvg, type Drawing } from '../figures/drawing.ts';
import { writeTikz } from '../figures/tikz.ts';
import { graphFigure, writeDot } from '../figures/graph-figure.ts';
import { pageFigure } from '../figures/page-figure.ts';
import { pictureOf, type Positions } from '../figures/picture.ts';
import { lostInTikz } from '../figures/tikz-losses.ts';
import { completeInput } from '../language/evaluation/arguments.ts';
import type { Parameters } from '../language/evaluation/expansion.ts';
import { printProtocol } from '../language/syntax/printer.ts';
import { protocolLatex } from '../latex/protocol.ts';
import { impliedRuleCount } from '../protocol/completion.ts';
import type { Counts } from '../protocol/configuration.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { writeDunlinJson } from './dunlin-json.ts';
import { effectiveText } from './effective-text.ts';
import type { ExportFormat } from './export-formats.ts';
import { logicOf, type Written } from './foreign.ts';
import { writeLola } from './lola.ts';
import { writePeregrine } from './peregrine-writer.ts';
import { writePnml } from './pnml-writer.ts';
import { writePpsim } from './ppsim.ts';
import { writePromela } from './promela.ts';

export interface WriteOptions {
  readonly input?: Counts;
  readonly positions?: Positions;
  /** The text that the protocol was read from, and its parameters' values, for a format that keeps how it was written. */
  readonly source?: string;
  readonly parameters?: Parameters;
}

const MOST_DRAWN = 3000;

function lostInPicture(protocol: Protocol): string[] {
  const { condensed, edges } = pictureOf(protocol);
  const cut = edges.some(({ label }) => / \(\+\d+\)$/.test(label));
  return [
    ...(condensed ? ["which moves make one rule (each agent's move is an edge)"] : []),
    ...(cut ? ['the partners that do not fit on their edge (a label counts them, as in "a (+3)")'] : []),
  ];
}

/** For PNG this gives the SVG that is to be turned into pixels. */
export function write(protocol: Protocol, format: ExportFormat, options: WriteOptions = {}): Written {
  const input = options.input && completeInput(protocol, options.input);
  const picture = (text: string, lost: readonly string[] = []): Written => ({
    text,
    dropped: [
      // A picture shows the named outputs.
      ...logicOf({ ...protocol, outputs: undefined }),
      ...(impliedRuleCount(protocol) > 0 ? ['the rules that the model implies'] : []),
      ...lostInPicture(protocol),
      ...lost,
    ],
  });
  const drawn = (drawing: Drawing): Written =>
    format === 'tikz' ? picture(writeTikz(drawing), lostInTikz(drawing)) : picture(writeSvg(drawing));
  switch (format) {
    case 'pop':
      return { text: printProtocol(protocol), dropped: [] };
    case 'json':
      return { text: writeDunlinJson(protocol), dropped: [] };
    case 'peregrine':
      return writePeregrine(protocol);
    case 'pnml':
      return writePnml(protocol, input);
    case 'ppsim':
      return writePpsim(protocol, input);
    case 'lola':
    case 'promela':
      if (!input)
        throw new Refusal(`${format === 'lola' ? 'LoLA' : 'Promela'} holds one input. Give it, as in --input x=3,y=2.`);
      return (format === 'lola' ? writeLola : writePromela)(protocol, input);
    case 'latex':
      return protocolLatex(protocol, effectiveText(options.source, protocol, options.parameters ?? new Map()));
    case 'dot':
      return picture(writeDot(protocol));
    default:
      if (protocol.states.length > MOST_DRAWN)
        throw new Refusal(`A figure has at most ${grouped(MOST_DRAWN)} states. Write DOT instead.`);
      return drawn((format === 'tikz' ? pageFigure : graphFigure)(protocol, options.positions));
  }
}
