/**
 * What it takes to declare an analysis. Its command, its route, its storage and its row in the results all follow from
 * this. A declaration evaluates nothing, so any thread may load it.
 */
import type { ZodType } from 'zod';
import type { Question } from '../answers/verification.ts';
import type { Plot } from '../figures/plot-figure.ts';
import type { Protocol } from '../protocol/protocol.ts';
import type { Feature } from '../protocol/setting.ts';
import type { Claim } from './claim.ts';
import type { Flag } from './flags.ts';

/** The pieces that shapes are made of. They are passed in, so that only a thread that validates loads zod. @internal */
export type Shapes = typeof import('./shapes.ts');

export type Answered<Request, Answer> = Claim<Request, Answer> & { readonly answer: Answer };

/** The values of a command's arguments and flags, by their names in camel case. */
export type Given = Readonly<Record<string, unknown>>;

export interface Command<Request, Answer> {
  /** What follows the file, as in `<expression>`. */
  readonly argument?: string;
  readonly description: string;
  readonly flags: readonly Flag[];
  /** An input may stay the text that the user typed: it is read with the protocol. */
  request(given: Given): Request;
  /** The claim for a terminal. `protocol` may take a moment, so it is called only to show a run. */
  lines(claim: Answered<Request, Answer>, protocol: () => Protocol, given: Given): readonly string[];
  /** What stands in the JSON where the work ended with no answer at all. */
  readonly blank?: object;
}

/** How a release that had no claims stored an answer. Programs read these forms, so they are still written. */
export interface ReleasedForm<Request, Answer> {
  readonly kind: 'simulation' | 'expectation' | 'speed' | 'repairs' | 'inference';
  pack(request: Request, answer: Answer): unknown;
  /** Gives nothing if the data belong to another analysis of the same kind. */
  unpack(data: Given): { readonly request: unknown; readonly answer: unknown } | undefined;
}

/** For an analysis that needs no request, and whose answer was stored as it is. */
export function storedBare<Request, Answer>(
  kind: ReleasedForm<Request, Answer>['kind'],
): ReleasedForm<Request, Answer> {
  return { kind, pack: (_, answer) => answer, unpack: (answer) => ({ request: null, answer }) };
}

export interface Analysis<Request, Answer> {
  /** What users call one of its answers, as in "Simulation". */
  readonly title: string;
  /** The library's types leave this out, so that they need no zod. @internal */
  shapes(shapes: Shapes): { readonly request: ZodType; readonly answer: ZodType };
  /** The inputs that a request is about, where they are not all. */
  scope?(request: Request): Question;
  /** The settings and the kinds of question that it takes into account. A protocol with any other is refused. */
  readonly honours?: readonly Feature[];
  /** Its answers are proofs, so a claim says whether a separate checker accepted them. */
  readonly proves?: true;
  /** `all`: each answer is listed in the results. `latest`: one is kept, to be there after a reload. */
  readonly keeps: 'all' | 'latest';
  readonly released?: ReleasedForm<Request, Answer>;
  /** What was asked, as in "x = 3, y = 2". */
  label(claim: Claim<Request, Answer>): string;
  /** The answer in a line. */
  summary(claim: Answered<Request, Answer>): string;
  /** The answer in the paragraphs of a report, where that has more to say than the summary. */
  paragraphs?(claim: Answered<Request, Answer>): readonly string[];
  /** For its panel and for a report. */
  plots?(claim: Answered<Request, Answer>): readonly Plot[];
  status(claim: Answered<Request, Answer>): 'done' | 'incorrect' | 'unknown';
  readonly command?: Command<Request, Answer>;
}
