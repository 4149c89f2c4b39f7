/** All that the window does which evaluates a user's text. A few short lines can take any time, so it is done here. */
import { seededRandom } from '../../src-shared/basics/random.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Alternative, Repair } from '../../src-shared/answers/repair.ts';
import { documentFor, EDITOR_REQUESTS } from '../../src-shared/formats/editor-requests.ts';
import { mendedText, restatedText } from '../../src-shared/formats/mending.ts';
import { loadSubject, protocolOf, type Loaded } from '../../src-shared/formats/reading.ts';
import { scheduledRun } from '../../src-shared/history/scheduler.ts';
import { documentOf, elementAt, familyAt, spansOf, type Element } from '../../src-shared/language/editing/document.ts';
import type { Edit } from '../../src-shared/language/editing/edits.ts';
import { readCounts } from '../../src-shared/language/evaluation/arguments.ts';
import { failingPart, printFailingPart } from '../../src-shared/language/evaluation/failing-part.ts';
import { printValues, withOrigins } from '../../src-shared/language/evaluation/origins.ts';
import type { Subject } from '../../src-shared/language/evaluation/subject.ts';
import type { Configuration, Counts } from '../../src-shared/protocol/configuration.ts';
import type { Protocol, Rule } from '../../src-shared/protocol/protocol.ts';
import { outlineOf } from '../../src-shared/results/outline.ts';
import { writeReport } from '../../src-shared/results/report.ts';
import { analyse } from './analysing.ts';
import { planWithExpansion } from './planning.ts';
import { sameSubject } from './subjects.ts';

let lastLoaded: { subject: Subject; loaded: Loaded } | undefined;

/** The stepper asks about the same text at each step. */
function loadedFor(subject: Subject): Loaded {
  if (!lastLoaded || !sameSubject(lastLoaded.subject, subject)) lastLoaded = { subject, loaded: loadSubject(subject) };
  return lastLoaded.loaded;
}

const CHORES = {
  ...EDITOR_REQUESTS,
  analysis: analyse,
  protocol: protocolOf,
  outline: outlineOf,
  report: writeReport,
  counts: readCounts,
  pasted: (text: string) => documentOf(text, 'What was pasted is not a protocol.').protocol,
  restated: restatedText,
  mended: (source: string, ways: readonly (Repair | Alternative)[]) => ways.map((way) => mendedText(source, way)),
  randomRun: (protocol: Protocol, start: Counts, steps: number, seed: number) =>
    scheduledRun(protocol, start, steps, seededRandom(seed)),
  lines: (subject: Subject, rules: readonly Rule[]) =>
    withOrigins(rules, loadedFor(subject)).map(({ line, values = {} }) =>
      line === undefined ? undefined : { line, values: printValues(values) },
    ),
  failingParts: (subject: Subject, checks: readonly number[], input: Counts, configuration: Configuration) =>
    checks
      .map((check) => failingPart(loadedFor(subject), check, input, configuration))
      .map((found) => found && { part: found.part, words: printFailingPart(found) }),
  edit: (source: string, edits: readonly Edit[]) => planWithExpansion(documentFor(source), edits),
  nameAt: (source: string, offset: number) => familyAt(documentFor(source), offset),
  elementAt: (source: string, offset: number) => elementAt(documentFor(source), offset),
  spans: (source: string, elements: readonly Element[]) =>
    elements.flatMap((element) => spansOf(documentFor(source), element)).map(({ from, to }) => ({ from, to })),
};
export type Chores = typeof CHORES;
export type ChoreReply = { readonly value: unknown } | { readonly error: string };

addEventListener('message', ({ data }: MessageEvent<{ chore: keyof Chores; request: unknown[] }>) => {
  try {
    const work = CHORES[data.chore] as (...request: unknown[]) => unknown;
    postMessage({ value: work(...data.request) } satisfies ChoreReply);
  } catch (error) {
    postMessage({ error: messageOf(error) } satisfies ChoreReply);
  }
});
