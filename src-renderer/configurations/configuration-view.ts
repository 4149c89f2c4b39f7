/** What the Configurations view shows for one input, and its words. */
import type { GraphListing } from '../../src-shared/answers/analyses.ts';
import type { CheckAnswer } from '../../src-shared/answers/verification.ts';
import { counted, listed } from '../../src-shared/basics/wording.ts';
import type { Layers } from '../../src-shared/figures/configuration-layout.ts';
import {
  configurationPicture,
  outputName,
  type ConfigurationPicture,
  type Ending,
} from '../../src-shared/figures/configuration-picture.ts';
import { checkName } from '../../src-shared/protocol/condition.ts';
import { satisfies, type Counts } from '../../src-shared/protocol/configuration.ts';
import { isDelayed, type Protocol } from '../../src-shared/protocol/protocol.ts';
import type { ShownClaim } from '../state/inquiry.svelte.ts';
import { readProtocol } from '../state/protocols.svelte.ts';

export interface ConfigurationView {
  readonly source: string;
  readonly input: Counts;
  /** What the predicate or an answer asks for, as the listing gives outputs. */
  readonly expected?: number;
  /** In the order of the protocol. */
  readonly checks: readonly Pick<CheckAnswer, 'name' | 'when'>[];
  /** There are checks and no predicate, so the agents need not agree. */
  readonly checksOnly: boolean;
  /** Every configuration is listed as it is, so a check that none of them refutes holds. */
  readonly complete: boolean;
  readonly listing: GraphListing;
  readonly picture: ConfigurationPicture;
  /** Downwards, and for a small graph also across. */
  readonly layouts: readonly Layers[];
}

/** A right or a wrong end, an end that nothing is asked of, or a configuration that can reach only wrong ones. */
export type Standing = 'right' | 'wrong' | 'end' | 'lost';

const MOST_ACROSS = 40;
const MOST_NAMED = 3;

function expectedOf({ predicate, precondition, outputs, answers }: Protocol, input: Counts): number | undefined {
  const answer = answers?.find(({ condition }) => satisfies(input, condition));
  if (answer) return outputs!.findIndex(({ name }) => name === answer.output);
  if (!predicate || (precondition && !satisfies(input, precondition))) return undefined;
  return satisfies(input, predicate) ? 1 : 0;
}

function layOut({ request }: ConfigurationPicture, signal: AbortSignal): Promise<Layers[]> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('layers.worker.ts', import.meta.url), { type: 'module' });
  return new Promise<Layers[]>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Layers[]>) => resolve(data);
    worker.onerror = () => reject(new Error('This graph could not be laid out. Try fewer agents.'));
    signal.addEventListener('abort', () => reject(new Error('Stopped.')));
    const ways = request.boxes.length > MOST_ACROSS ? [false] : [false, true];
    worker.postMessage(ways.map((across) => ({ ...request, across })));
  }).finally(() => worker.terminate());
}

export async function viewOf(claim: ShownClaim<'configurations'>, signal: AbortSignal): Promise<ConfigurationView> {
  const { source, request, answer: listing } = claim;
  const protocol = await readProtocol({ source });
  const checks = (protocol.checks ?? []).map(({ name, when }, at) => ({ name: checkName(name, at), when }));
  const checksOnly = checks.length > 0 && !protocol.predicate && !protocol.outputs;
  const picture = configurationPicture(
    listing,
    checks.map(({ name }) => name),
    checksOnly,
  );
  return {
    source,
    input: request.input,
    expected: expectedOf(protocol, request.input),
    checks,
    checksOnly,
    complete: !isDelayed(protocol.model),
    listing,
    picture,
    layouts: await layOut(picture, signal),
  };
}

/** `always` fails wherever its condition does. The others fail in a bottom component: once in it, or throughout. */
function refutes({ checks, listing, picture }: ConfigurationView, id: number, check: number): boolean {
  const breaks = (at: number): boolean => listing.nodes[at].breaks?.includes(check) ?? false;
  const { when } = checks[check];
  const { component } = picture.boxes[id];
  if (!breaks(id) || when === 'always') return breaks(id);
  if (component === undefined) return false;
  return when === 'eventually always' || picture.boxes.every((box, at) => box.component !== component || breaks(at));
}

export function standingOf(view: ConfigurationView, id: number): Standing | undefined {
  const { listing, picture, expected, checksOnly, complete } = view;
  const { bottom } = listing.nodes[id];
  if (bottom === undefined)
    return expected !== undefined && picture.boxes[id].endings?.includes(expected) === false ? 'lost' : undefined;
  if (view.checks.some((_, check) => refutes(view, id, check))) return 'wrong';
  if (expected !== undefined) return bottom === expected ? 'right' : 'wrong';
  return checksOnly && complete && failingChecks(view).length === 0 ? 'right' : 'end';
}

function endingWords(listing: GraphListing, endings: readonly Ending[]): string {
  const ways = endings.map((ending) =>
    ending === 'mixed' ? 'without a consensus' : `with all giving ${outputName(listing, ending)}`,
  );
  return ways.length === 1 ? `every fair run ends ${ways[0]}` : `a fair run can end ${ways.join(', or ')}`;
}

export function futureWords({ picture, listing, checksOnly }: ConfigurationView, id: number): string {
  const { endings } = picture.boxes[id];
  if (listing.nodes[id].bottom !== undefined)
    return `It lies in a bottom component, which ${picture.boxes[id].exits.some((edge) => listing.edges[edge].crash) ? 'only a crash' : 'no rule'} leaves.`;
  if (!endings) return 'Part of what can follow is left out.';
  return checksOnly ? '' : `From here ${endingWords(listing, endings)}.`;
}

function outcomeWords({ listing, picture, expected, checksOnly }: ConfigurationView): string {
  const { endings } = picture.boxes[0];
  if (!endings)
    return `Sends past ${counted(listing.cap!, 'copy', 'copies')} of a message (⋯) are left out, so runs may end elsewhere too.`;
  if (checksOnly) return '';
  const right = endings.length === 1 && endings[0] === expected;
  const asker = listing.outputs ? 'answer' : 'predicate';
  const asked =
    expected === undefined
      ? '.'
      : right
        ? `, as the ${asker} asks.`
        : `. The ${asker} asks for ${outputName(listing, expected)}.`;
  const outcome = endingWords(listing, endings).replace(/^./, (letter) => letter.toUpperCase());
  return outcome + asked;
}

function failingChecks(view: ConfigurationView): ConfigurationView['checks'] {
  return view.checks.filter((_, check) => view.listing.nodes.some((_, id) => refutes(view, id, check)));
}

function checkWords(view: ConfigurationView): string {
  const names = (checks: ConfigurationView['checks']): string =>
    listed(
      checks.map(({ name }) => name),
      MOST_NAMED,
    );
  const failing = failingChecks(view);
  if (failing.length > 0) return `This input breaks ${names(failing)}.`;
  if (view.checks.length === 0) return '';
  return view.complete ? `This input meets ${names(view.checks)}.` : 'Nothing that is drawn here refutes a check.';
}

export function summaryWords(view: ConfigurationView): string {
  return `${outcomeWords(view)} ${checkWords(view)}`.trim();
}

/** The edges of a shortest run from the start. */
export function runTo({ picture, listing }: ConfigurationView, id: number): number[] {
  const run: number[] = [];
  for (let edge = picture.boxes[id].entry; edge !== undefined; edge = picture.boxes[listing.edges[edge].from].entry)
    run.unshift(edge);
  return run;
}
