/** What the Configurations view shows for one input, and its words. */
import type { GraphListing } from '../../src-shared/answers/analyses.ts';
import type { CheckAnswer } from '../../src-shared/answers/verification.ts';
import { counted, listed } from '../../src-shared/basics/wording.ts';
import type { Layers } from '../../src-shared/figures/configuration-layout.ts';
import type { ConfigurationPicture, Ending } from '../../src-shared/figures/configuration-picture.ts';
import { satisfies, type Counts, type Output } from '../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';

export interface ConfigurationView {
  readonly source: string;
  readonly input: Counts;
  /** What the predicate asks for, if there is one and the input matters. */
  readonly expected?: Output;
  /** In the order of the protocol. */
  readonly checks: readonly Pick<CheckAnswer, 'name' | 'when'>[];
  readonly listing: GraphListing;
  readonly picture: ConfigurationPicture;
  /** Downwards, and for a small graph also across. */
  readonly layouts: readonly Layers[];
}

/** A right or a wrong end, an end that nothing is asked of, or a configuration that can reach only wrong ones. */
export type Standing = 'right' | 'wrong' | 'end' | 'lost';

const MOST_ACROSS = 40;

export function expectedOf({ predicate, precondition }: Protocol, input: Counts): Output | undefined {
  if (!predicate || (precondition && !satisfies(input, precondition))) return undefined;
  return satisfies(input, predicate) ? 1 : 0;
}

export function layOut({ request }: ConfigurationPicture, signal: AbortSignal): Promise<Layers[]> {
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

export function standingOf({ listing, picture, expected }: ConfigurationView, id: number): Standing | undefined {
  const { bottom, breaks } = listing.nodes[id];
  if (bottom !== undefined && breaks?.length) return 'wrong';
  if (bottom !== undefined) return expected === undefined ? 'end' : bottom === expected ? 'right' : 'wrong';
  return expected !== undefined && picture.boxes[id].endings?.includes(expected) === false ? 'lost' : undefined;
}

function endingWords(endings: readonly Ending[]): string {
  const ways = endings.map((ending) => (ending === 'mixed' ? 'without a consensus' : `with all giving ${ending}`));
  return ways.length === 1 ? `every fair run ends ${ways[0]}` : `a fair run can end ${ways.join(', or ')}`;
}

export function futureWords({ picture, listing }: ConfigurationView, id: number): string {
  const { endings } = picture.boxes[id];
  if (listing.nodes[id].bottom !== undefined) return 'It lies in a bottom component, which no run leaves.';
  return endings ? `From here ${endingWords(endings)}.` : 'Part of what can follow is left out.';
}

function outcomeWords({ listing, picture, expected }: ConfigurationView): string {
  const { endings } = picture.boxes[0];
  if (!endings)
    return `Sends past ${counted(listing.cap!, 'copy', 'copies')} of a message (⋯) are left out, so runs may end elsewhere too.`;
  const right = endings.length === 1 && endings[0] === expected;
  const asked =
    expected === undefined ? '.' : right ? ', as the predicate asks.' : `. The predicate asks for ${expected}.`;
  const outcome = endingWords(endings).replace(/^./, (letter) => letter.toUpperCase());
  return outcome + asked;
}

export function summaryWords(view: ConfigurationView): string {
  const failing = view.checks.filter(({ when }, check) =>
    view.listing.nodes.some(
      ({ breaks, bottom }) => breaks?.includes(check) && (when === 'always' || bottom !== undefined),
    ),
  );
  return (
    outcomeWords(view) +
    (failing.length > 0
      ? ` This input breaks ${listed(
          failing.map(({ name }) => name),
          3,
        )}.`
      : '')
  );
}

/** The edges of a shortest run from the start. */
export function runTo({ picture, listing }: ConfigurationView, id: number): number[] {
  const run: number[] = [];
  for (let edge = picture.boxes[id].entry; edge !== undefined; edge = picture.boxes[listing.edges[edge].from].entry)
    run.unshift(edge);
  return run;
}
