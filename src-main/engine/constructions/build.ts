/** Reads the source of a construction, runs it, and writes the result. */
import { CONSTRUCTIONS, type BuildRequest } from '../../../src-shared/answers/constructions.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { writeDunlinJson } from '../../../src-shared/formats/dunlin-json.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { readAssignments, readCounts } from '../../../src-shared/language/evaluation/arguments.ts';
import { printProtocol } from '../../../src-shared/language/syntax/printer.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { requireOnly } from '../../../src-shared/protocol/setting.ts';
import type { Budget } from '../model/budget.ts';
import { circuitProtocol, readCircuit } from './circuit.ts';
import { negation, product } from './combination.ts';
import type { Built } from './generator.ts';
import { reactionProtocol, readNetwork } from './reactions.ts';
import { synthesise } from './synthesis.ts';
import { deterministic, forAllInputs } from './transmission.ts';
import { readMachine, turingProtocol } from './turing.ts';
import { readVass, unitVass, vassToDelayed, vassToImmediate } from './vass.ts';

function construct(
  { kind, texts, model, operator = 'and', input, parameters = '' }: BuildRequest,
  budget: Budget,
): Built | Promise<Built> {
  const [text] = texts;
  const protocol = (source = text): Protocol => {
    const given = load(source, { parameters: readAssignments(parameters, 'the parameters') }).protocol;
    requireOnly(given, 'This construction');
    return given;
  };
  switch (kind) {
    case 'predicate':
      return synthesise(text, model, budget);
    case 'product':
      return product([protocol(), protocol(texts[1])], operator);
    case 'negation':
      return negation(protocol());
    case 'turing':
    case 'turing-all':
      return turingProtocol(readMachine(text), kind === 'turing-all');
    case 'circuit':
      return circuitProtocol(readCircuit(text));
    case 'deterministic':
      return deterministic(protocol());
    case 'all-inputs':
      if (!input) throw new Refusal('This construction needs the input to single out, as in x=3,y=2.');
      return forAllInputs(protocol(), readCounts(input, 'the input'));
    case 'reactions':
      return reactionProtocol(readNetwork(text));
    default:
      return (kind === 'vass-it' ? vassToImmediate : vassToDelayed)(readVass(text));
  }
}

export async function build(request: BuildRequest, budget: Budget): Promise<string> {
  const { source } = CONSTRUCTIONS[request.kind];
  if (request.texts.length !== (source === 'two protocols' ? 2 : 1)) {
    throw new Refusal(
      `The construction ${request.kind} takes ${source === 'two protocols' ? source : source === 'predicate' ? 'one predicate, in quotes' : 'one file'}.`,
    );
  }
  if (request.kind === 'unit-vass') {
    const { from, to, transitions } = unitVass(readVass(request.texts[0]));
    return `{\n  "from": ${JSON.stringify(from)},\n  "to": ${JSON.stringify(to)},\n  "transitions": [\n    ${transitions.map((each) => JSON.stringify(each)).join(',\n    ')}\n  ]\n}\n`;
  }
  const { protocol, notes } = await construct(request, budget);
  const text =
    request.format === 'json'
      ? writeDunlinJson(protocol)
      : notes.map((note) => `# ${note.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}\n`).join('') + printProtocol(protocol);
  // Names come from the user's source, and only a reader knows which are allowed.
  try {
    load(text);
  } catch (error) {
    throw error instanceof Refusal
      ? new Refusal(
          `The result is no valid protocol. ${error.diagnostics.find(({ severity }) => severity === 'error')?.message}`,
        )
      : error;
  }
  return text;
}
