/** The evidence of a time bound as files, so that another program can go over it again. */
import type { Exhibit } from '../../../../src-shared/answers/checked.ts';
import { printBound } from '../../../../src-shared/answers/speed.ts';
import type { Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { coverQueries, type TimeClaim } from './check.ts';
import type { TimeEvidence } from './evidence.ts';

export function timeCertificate(protocol: Protocol, claim: TimeClaim, evidence: TimeEvidence): Exhibit[] {
  const [, { script }] = coverQueries(protocol, claim, evidence);
  const bound = claim === 'exponential' ? '2^O(n log n)' : printBound(claim);
  const header = [
    `; Every reachable configuration of many agents has settled, or is in a stage that keeps within ${bound}.`,
    '; This file states the contrary, and must be unsatisfiable. The stages are those of time-bound.json.',
    '; x: the input. c: the count of each of its places. y: how often each of its rules has fired. b: a greatest count.',
  ];
  return [
    { name: 'time-bound.json', text: `${JSON.stringify({ claim, ...evidence })}\n` },
    { name: 'time-bound.smt2', text: `${header.join('\n')}\n(set-logic ALL)\n${script}(check-sat)\n` },
  ];
}
