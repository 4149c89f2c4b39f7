/** `verify --certificate`: the predicate's proof goes into the folder, and each check's into a folder inside it. */
import { existsSync, readdirSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Proof } from '../../src-shared/answers/proof.ts';
import { checkTitle } from '../../src-shared/answers/summary.ts';
import type { Verification } from '../../src-shared/answers/verification.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { writeFile } from '../files.ts';
import { NoAnswer } from '../jobs/analysis.ts';
import type { SealedProblem } from '../jobs/sealed.ts';
import { note, perform, type CommonOptions } from './terminal.ts';

export interface Certificate {
  readonly directory: string;
  /** Relative to the directory. */
  readonly files: readonly string[];
  /** The claims that hold, but have no stage proof: `predicate`, or the name of a check. */
  readonly missing?: readonly string[];
}

/** The files of an earlier certificate would be taken for part of this one. */
const OURS =
  /^(legend\.txt|(unreachable|bounded-pool|equation|population|one-output|(lemma|malformed)-\d+|stage-\d+-[a-z]+)\.smt2)$/;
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
): Promise<readonly { name: string; text: string }[]> {
  const goal = check === undefined ? ({ kind: 'outputs' } as const) : ({ kind: 'checks', positions: [check] } as const);
  const proof = given ?? (await perform(options, 'prove', problem, goal, { task: 'prove', glancing: false })).proof;
  if (!proof) throw new NoAnswer({ limit: 'size', reason: 'The verdict stands, but no stage proof was found.' });
  return perform(options, 'certificate', problem, proof, check);
}

export async function writeCertificate(
  problem: SealedProblem,
  result: Verification,
  folder: string,
  options: CommonOptions,
): Promise<Certificate | undefined> {
  if (existsSync(folder)) clear(folder);
  if (result.verdict !== 'correct') {
    note('No certificate was written. Only a correct protocol has one.');
    return undefined;
  }
  const { checks = [] } = result;
  const claims = checks.map((answer, index) => ({
    name: answer.name,
    title: checkTitle(answer),
    prefix: `check-${index + 1}/`,
    proof: answer.proof,
    check: index as number | undefined,
  }));
  if (checks.length === 0 || result.predicateVerdict)
    claims.unshift({ name: 'predicate', title: 'the predicate', prefix: '', proof: result.proof, check: undefined });
  const files: string[] = [];
  const missing: string[] = [];
  for (const { name, title, prefix, proof, check } of claims) {
    try {
      for (const file of await filesOf(problem, proof, check, options)) {
        writeFile(join(folder, prefix + file.name), file.text);
        files.push(prefix + file.name);
      }
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      note(`No certificate was written${claims.length > 1 ? ` for ${title}` : ''}. ${error.message}`);
      missing.push(name);
    }
  }
  if (files.length === 0) return undefined;
  note(`Wrote ${counted(files.filter((name) => name.endsWith('.smt2')).length, 'proof obligation')} to ${folder}.`);
  return { directory: folder, files, ...(missing.length > 0 && { missing }) };
}
