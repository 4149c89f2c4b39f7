/** `--certificate`: the predicate's proof goes into the folder, and each check's into a folder inside it. */
import { existsSync, readdirSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { jointlyChecked, STAGE_CHECKER, type Exhibit } from '../../src-shared/answers/checked.ts';
import type { Proof } from '../../src-shared/answers/proof.ts';
import type { Speed } from '../../src-shared/answers/speed.ts';
import { checkTitle } from '../../src-shared/answers/summary.ts';
import type { CheckOutcome, Verification } from '../../src-shared/answers/verification.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { counted, listed } from '../../src-shared/basics/wording.ts';
import { writeFile } from '../files.ts';
import { NoAnswer } from '../jobs/analysis.ts';
import type { Source } from '../jobs/posing.ts';
import type { SealedProblem } from '../jobs/sealed.ts';
import { note, perform, type CommonOptions } from './terminal.ts';

export interface Certificate {
  readonly directory: string;
  /** Relative to the directory. */
  readonly files: readonly string[];
  /** The claims that hold, but have no stage proof: `predicate`, or the name of a check. */
  readonly missing?: readonly string[];
}

type Finding = Pick<CheckOutcome, 'verdict' | 'reason' | 'checkedBy' | 'unchecked'>;

/** The files of an earlier certificate would be taken for part of this one. */
const OURS =
  /^(legend\.txt|(counting-sets|time-bound|family)\.json|(time-bound|valid-\d+|goal-\d+-[a-z0-9-]+|unreachable|bounded-pool|equation|population|one-output|(lemma|malformed)-\d+|stage-\d+-[a-z][a-z\d-]*)\.smt2)$/;
const CHECK_FOLDER = /^check-\d+$/;

export function requireFolder(folder: string): void {
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new Refusal(`--certificate needs a folder, but ${folder} is a file.`);
}

function clear(folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (OURS.test(entry.name)) rmSync(path);
    if (!entry.isDirectory() || !CHECK_FOLDER.test(entry.name)) continue;
    clear(path);
    if (readdirSync(path).length === 0) rmdirSync(path);
  }
}

/** Where the verdict came from counting sets or from a search, the prover is run as well. */
async function filesOf(
  problem: SealedProblem,
  given: Proof | undefined,
  check: number | undefined,
  options: CommonOptions,
): Promise<readonly Exhibit[]> {
  const goal = check === undefined ? ({ kind: 'outputs' } as const) : ({ kind: 'checks', positions: [check] } as const);
  const proof = given ?? (await perform(options, 'prove', problem, goal, { task: 'prove', glancing: false })).proof;
  if (!proof) throw new NoAnswer({ limit: 'size', reason: 'The verdict stands, but no stage proof was found.' });
  return perform(options, 'certificate', problem, proof, check);
}

function writeExhibits(folder: string, prefix: string, exhibits: readonly Exhibit[]): string[] {
  for (const { name, text } of exhibits) writeFile(join(folder, prefix + name), text);
  return exhibits.map(({ name }) => prefix + name);
}

function noteFiles(folder: string, files: readonly string[]): void {
  const obligations = files.filter((name) => name.endsWith('.smt2')).length;
  const parts = [
    ...(obligations > 0 ? [counted(obligations, 'proof obligation')] : []),
    ...(files.some((name) => name.endsWith('.json')) ? ['the evidence'] : []),
  ];
  note(`Wrote ${listed(parts)} to ${folder}.`);
}

/** The answer with what has since been checked. A claim that its checker rejects is unknown, and so is the whole. */
function withFindings(result: Verification, findings: ReadonlyMap<number | undefined, Finding>): Verification {
  const checks = result.checks?.map((check, at) => ({ ...check, ...findings.get(at) }));
  const own = findings.get(undefined);
  if (!checks) return { ...result, ...own };
  // The joint answer keeps no more of the predicate's own than its proof.
  const predicate = { verdict: 'correct' as const, checkedBy: result.proof ? STAGE_CHECKER : null, ...own };
  const all = [...(result.predicateVerdict ? [predicate] : []), ...checks];
  const rejected = all.find(({ verdict }) => verdict !== 'correct');
  return {
    ...result,
    ...(findings.size > 0 && { unchecked: undefined, ...jointlyChecked(all) }),
    ...(rejected && { verdict: 'unknown', reason: rejected.reason }),
    predicateVerdict: result.predicateVerdict && predicate.verdict,
    checks,
  };
}

/** Gives the answer too, since the evidence of counting sets is now checked however long that takes. */
export async function writeCertificate(
  problem: SealedProblem,
  result: Verification,
  folder: string,
  options: CommonOptions,
): Promise<Verification & { readonly certificate?: Certificate }> {
  if (existsSync(folder)) clear(folder);
  if (result.verdict !== 'correct') {
    note('No certificate was written. Only a correct protocol has one.');
    return result;
  }
  const { checks = [] } = result;
  const claims = checks.map((answer, index) => ({
    name: answer.name,
    title: checkTitle(answer),
    prefix: `check-${index + 1}/`,
    answer: answer as Pick<CheckOutcome, 'method' | 'proof'>,
    check: index as number | undefined,
  }));
  if (checks.length === 0 || result.predicateVerdict)
    claims.unshift({ name: 'predicate', title: 'the predicate', prefix: '', answer: result, check: undefined });
  const files: string[] = [];
  const missing: string[] = [];
  const findings = new Map<number | undefined, Finding>();
  const about = (title: string): string => (claims.length > 1 ? ` for ${title}` : '');
  for (const { title, prefix, check } of claims.filter(({ answer }) => answer.method === 'counting-sets')) {
    try {
      const { exhibits, verdict, reason, checkedBy = null } = await perform(options, 'certifySets', problem, check);
      findings.set(check, {
        verdict: verdict === 'correct' ? verdict : 'unknown',
        reason,
        checkedBy,
        unchecked: undefined,
      });
      if (checkedBy) files.push(...writeExhibits(folder, prefix, exhibits));
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      note(`No evidence was written${about(title)}. ${error.message}`);
    }
  }
  for (const { name, title, prefix, answer, check } of claims) {
    try {
      files.push(...writeExhibits(folder, prefix, await filesOf(problem, answer.proof, check, options)));
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      note(`No proof obligations were written${about(title)}. ${error.message}`);
      missing.push(name);
    }
  }
  const answer = withFindings(result, findings);
  if (files.length === 0) return answer;
  noteFiles(folder, files);
  return { ...answer, certificate: { directory: folder, files, ...(missing.length > 0 && { missing }) } };
}

/** Instances that were verified one by one have a certificate each, which `--param` gives. */
export async function writeFamilyCertificate(
  source: Source,
  result: Verification & { readonly scope: 'all-parameters' },
  folder: string,
  options: CommonOptions,
): Promise<Verification & { readonly certificate?: Certificate }> {
  if (existsSync(folder)) clear(folder);
  const evidence = result.family?.proof?.evidence;
  if (!evidence) {
    note('No certificate was written. Only a proof for every value at once has one.');
    return result;
  }
  const files = writeExhibits(folder, '', await perform(options, 'familyCertificate', source, result.every, evidence));
  noteFiles(folder, files);
  return { ...result, certificate: { directory: folder, files } };
}

export function writeTimeCertificate(
  { exhibits, ...speed }: Speed,
  folder: string,
): Speed & { readonly certificate?: Certificate } {
  if (existsSync(folder)) clear(folder);
  if (!exhibits) {
    note('No certificate was written. Only a bound that has been checked has one.');
    return speed;
  }
  const files = writeExhibits(folder, '', exhibits);
  noteFiles(folder, files);
  return { ...speed, certificate: { directory: folder, files } };
}
