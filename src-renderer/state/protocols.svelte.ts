/** The protocols of texts, for the panels that show a result beside its own rules. The last few are remembered. */
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Subject } from '../../src-shared/language/evaluation/subject.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { evaluate } from './evaluation.ts';
import { sameSubject } from './subjects.ts';

interface Entry {
  readonly subject: Subject;
  readonly promise: Promise<Protocol>;
  protocol?: Protocol;
  problem?: string;
}

const MOST_REMEMBERED = 8;
/** The one that was asked for last comes first. Views fill this as they are drawn, so it is no reactive state. */
let entries: readonly Entry[] = [];
let present: Entry | undefined;
let arrivals = $state(0);

function startReading({ source, parameter }: Subject): Entry {
  const subject = { source, parameter: $state.snapshot(parameter) };
  const entry: Entry = { subject, promise: evaluate('protocol', [subject]) };
  void entry.promise
    .then(
      (protocol) => (entry.protocol = protocol),
      (error: unknown) => (entry.problem = messageOf(error)),
    )
    .then(() => arrivals++);
  return entry;
}

function entryFor(subject: Subject): Entry {
  const entry =
    [...entries, present].find((each) => each && sameSubject(each.subject, subject)) ?? startReading(subject);
  entries = [entry, ...entries.filter((other) => other !== entry)].slice(0, MOST_REMEMBERED);
  return entry;
}

/** The text in the editor has been read anyway, which spares a second reading. */
export function offerProtocol(source: string, protocol: Protocol): void {
  present = { subject: { source }, protocol, promise: Promise.resolve(protocol) };
}

/** A reading that failed is tried again, since the time limit may have been raised. */
export function readProtocol(subject: Subject): Promise<Protocol> {
  entries = entries.filter((each) => each.problem === undefined || !sameSubject(each.subject, subject));
  return entryFor(subject).promise;
}

/** For a view: nothing at first, and the protocol once it has been read. */
export function protocolIfRead(subject: Subject): Protocol | undefined {
  void arrivals;
  return entryFor(subject).protocol;
}

/** What a view says in place of a protocol that it does not have. */
export function whyUnread(subject: Subject): string {
  void arrivals;
  return entryFor(subject).problem ?? 'Reading the text…';
}
