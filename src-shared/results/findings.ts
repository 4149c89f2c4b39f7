/** A verification part by part: the predicate and each check, with its verdict and what shows it. */
import { asInstance } from '../answers/about.ts';
import type { Proof, Stuck } from '../answers/proof.ts';
import {
  assurances,
  checkAssurances,
  checkHeadline,
  checkTitle,
  familyLines,
  headline,
  predicateHeadline,
} from '../answers/summary.ts';
import type { CheckedFailure, Verdict, Verification } from '../answers/verification.ts';
import { counted, grouped } from '../basics/wording.ts';
import { fire, type Configuration, type Step } from '../protocol/configuration.ts';
import { printConfiguration, printLabelledRule } from '../protocol/notation.ts';

/** A run as the rows of a table. */
export interface Walk {
  readonly title: string;
  readonly rows: readonly { readonly number: string; readonly rule: string; readonly configuration: string }[];
}

export interface Finding extends Pick<Verification, 'method' | 'vacuous'> {
  readonly title: string;
  readonly verdict: Verdict;
  readonly headline: string;
  readonly assurances: readonly string[];
  readonly proof?: Proof;
  readonly stuck?: Stuck;
  /** A longer run shows `most` steps, half of them at each end. */
  walks(most?: number, observing?: boolean): Walk[];
}

type ShownRun = Pick<CheckedFailure, 'steps' | 'loop' | 'end'>;

function rowsOf(start: Configuration, steps: readonly Step[], most: number, observing: boolean): Walk['rows'] {
  const rows = [{ number: '', rule: 'start', configuration: printConfiguration(start) }];
  let current = start;
  steps.forEach((step, index) => {
    current = fire(current, step, step.times);
    const rule = printLabelledRule(step, observing) + (step.times > 1 ? ` (${grouped(step.times)} times)` : '');
    if (index < most / 2 || index >= steps.length - most / 2)
      rows.push({ number: grouped(index + 1), rule, configuration: printConfiguration(current) });
    else if (index === most / 2)
      rows.push({ number: '…', rule: counted(steps.length - most, 'more step'), configuration: '' });
  });
  return rows;
}

/** Taking the steps back from the end gives the start, so no protocol is needed. */
function walksOf(runs: readonly [title: string, run: ShownRun][]): Finding['walks'] {
  return (most = 40, observing = false) =>
    runs.flatMap(([title, { steps, loop, end }]) => {
      const start = steps.reduceRight((after, step) => fire(after, step, -step.times), end);
      return [
        { title, rows: rowsOf(start, steps, most, observing) },
        ...(loop ? [{ title: 'Then, over and over', rows: rowsOf(end, loop, most, observing) }] : []),
      ];
    });
}

function predicateRuns({ counterexample }: Verification): [string, ShownRun][] {
  if (!counterexample) return [];
  const { alternative } = counterexample;
  return alternative && JSON.stringify(alternative.steps) !== JSON.stringify(counterexample.steps)
    ? [counterexample, alternative].map((run) => [`A run that cannot settle on ${run.expected}`, run])
    : [['Counterexample', counterexample]];
}

/** A family is judged as a whole. Where it fails, the runs are those of the instance. */
function familyFinding(result: Verification): Finding {
  const ofInstance = result.parameters ? findingsOf(asInstance(result)) : [];
  return {
    title: 'Every value',
    verdict: result.verdict,
    headline: headline(result),
    assurances: [...familyLines(result), ...ofInstance.flatMap((finding) => finding.assurances)],
    method: result.method,
    vacuous: result.vacuous,
    walks: (...options) => ofInstance.flatMap((finding) => finding.walks(...options)),
  };
}

export function findingsOf(result: Verification): Finding[] {
  if (result.family) return [familyFinding(result)];
  const own = predicateHeadline(result);
  const ofPredicate = {
    title: result.predicate ? 'The predicate' : result.answers ? 'The answers' : 'One output for each input',
    verdict: result.predicateVerdict ?? result.verdict,
    assurances: assurances(result),
    method: result.method,
    vacuous: result.vacuous,
    proof: result.proof,
    stuck: result.stuck,
    walks: walksOf(predicateRuns(result)),
  };
  const ofChecks = (result.checks ?? []).map((check) => ({
    title: checkTitle(check).replace(/^./, (first) => first.toUpperCase()),
    verdict: check.verdict,
    headline: checkHeadline(check, result),
    assurances: checkAssurances(check, result),
    method: check.method,
    vacuous: check.vacuous,
    proof: check.proof,
    stuck: check.stuck,
    walks: walksOf(check.counterexample ? [['Counterexample', check.counterexample]] : []),
  }));
  return [...(own === undefined ? [] : [{ ...ofPredicate, headline: own }]), ...ofChecks];
}
