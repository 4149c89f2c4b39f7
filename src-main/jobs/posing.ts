/** The one place where a problem is made. It evaluates the user's text, so it runs in a worker. */
import type { Overrides } from '../../src-shared/analyses/options.ts';
import type { Problem } from '../../src-shared/analyses/problem.ts';
import { ANALYSES, type AnalysisName, type RequestOf } from '../../src-shared/analyses/table.ts';
import { ALL_INPUTS, type About } from '../../src-shared/answers/about.ts';
import type { Question } from '../../src-shared/answers/verification.ts';
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { load, warningsOf, type Loaded } from '../../src-shared/formats/reading.ts';
import { completeInput, readAssignments, readCounts } from '../../src-shared/language/evaluation/arguments.ts';
import { valuationPairs, type Subject } from '../../src-shared/language/evaluation/subject.ts';
import { checkName } from '../../src-shared/protocol/condition.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import { requireOnly } from '../../src-shared/protocol/setting.ts';
import { circumstancesOf, factsOf, type Facts } from '../../src-shared/results/outline.ts';
import { requireSweepable } from '../../src-shared/results/sweep.ts';
import type { Budget } from '../engine/model/budget.ts';
import { lowered } from '../engine/model/lowering.ts';
import { isVacuous } from '../engine/smt/inputs.ts';
import { PLANNERS } from './engines.ts';
import { seal, type SealedProblem } from './sealed.ts';

/** A text, and what the command line's flags change in it. */
export interface Source extends Subject {
  readonly overrides?: Overrides;
}

export interface Read {
  readonly problem: SealedProblem;
  readonly facts: Facts;
  /** The verdict that the text says it should get. */
  readonly expect: Problem['protocol']['expect'];
  /** The forms of the text that the protocol no longer shows, such as `parameters`. */
  readonly unrolled: readonly string[];
  readonly warnings: readonly string[];
  /** The same warnings, apart into those that have a place in the text and the others. */
  readonly diagnostics: readonly Diagnostic[];
  readonly optionWarnings: readonly string[];
}

export interface Posed<N extends AnalysisName> extends Read {
  /** Its input, if it has one, lists every symbol. */
  readonly request: RequestOf<N>;
  readonly about: About;
  readonly plan?: unknown;
}

/** The text itself is no protocol. Any other refusal is of what was asked about it. */
export interface Unreadable {
  readonly unreadable: Pick<Refusal, 'message' | 'diagnostics'>;
}

function loadSource({ source, parameter, overrides = {} }: Source): (Loaded & Pick<Problem, 'written'>) | Unreadable {
  try {
    const parameters = readAssignments(overrides.parameters ?? '', '--param');
    for (const [name, value] of valuationPairs(parameter)) parameters.set(name, BigInt(value));
    const options = { ...overrides, parameters };
    const loaded = load(source, options);
    const isWritten = loaded.format === 'pop' && !loaded.statements.some(({ kind }) => kind === 'listing');
    return { ...loaded, written: isWritten ? { source, options } : undefined };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { unreadable: { message: error.message, diagnostics: error.diagnostics } };
  }
}

function unrolledIn({ parameters, statements, families = [] }: Loaded): string[] {
  return [
    ...(parameters.size > 0 ? ['parameters'] : []),
    ...(statements.some(({ kind }) => kind === 'def') ? ['functions'] : []),
    ...(families.some(({ fields }) => fields.length > 0) ? ['fields'] : []),
    ...(statements.some((statement) => 'loop' in statement && statement.loop) ? ['for clauses'] : []),
  ];
}

function readOf(reading: Loaded, problem: Problem): Read {
  const { diagnostics, optionWarnings } = reading;
  return {
    problem: seal(problem),
    facts: factsOf(reading),
    expect: problem.protocol.expect,
    unrolled: unrolledIn(reading),
    warnings: warningsOf(reading),
    diagnostics,
    optionWarnings,
  };
}

/** For work that claims nothing, such as an export. */
export function read(source: Source): Read | Unreadable {
  const reading = loadSource(source);
  if (!('protocol' in reading)) return reading;
  const { protocol, parameters, origins } = reading;
  return readOf(reading, { protocol, parameters, origins, scope: ALL_INPUTS });
}

/** The command line passes an input on as it was typed. */
export function countsOf(input: Counts | string): Counts {
  return typeof input === 'string' ? readCounts(input, '--input') : input;
}

/** A request that has a place for an input and leaves it empty means the one that the file itself gives. */
function withWholeInput<Request>(request: Request, { protocol, amounts }: Loaded): Request {
  if (typeof request !== 'object' || request === null || !('input' in request)) return request;
  const input = (request.input as Counts | string | undefined) ?? amounts;
  if (input === undefined) throw new Refusal('This file gives no amounts, so name an input, as in: --input x=3,y=2');
  return { ...request, input: completeInput(protocol, countsOf(input)) };
}

/** Refuses a sweep over these parameters that no value could mend. Gives the question, with its input read. */
export function sweepable({ source, overrides }: Source, names: readonly string[], asked: Question): Question {
  const fixed = [...readAssignments(overrides?.parameters ?? '', '--param').keys()];
  const twice = names.find((name) => fixed.includes(name));
  if (twice !== undefined) throw new Refusal(`${twice} is given by both --over and --param.`);
  const question = asked.scope === 'input' ? { ...asked, input: countsOf(asked.input) } : asked;
  requireSweepable(source, [...names, ...fixed], question);
  return question;
}

export async function pose<N extends AnalysisName>(
  source: Source,
  name: N,
  asked: RequestOf<N>,
  budget: Budget,
): Promise<Posed<N> | Unreadable> {
  budget.report({ text: 'Reading the text' });
  const loaded = loadSource(source);
  if (!('protocol' in loaded)) return loaded;
  const { protocol, parameters, origins, written } = loaded;
  requireOnly(protocol, name, ANALYSES[name].honours);
  const request = withWholeInput(asked, loaded);
  const scope = ANALYSES[name].scope?.(request) ?? ALL_INPUTS;
  const problem = { protocol, parameters, origins, written, scope };
  if (protocol.answers) await (await import('../engine/verify/remarks.ts')).requireDistinctAnswers(protocol, budget);
  const optionWarnings = [...loaded.optionWarnings];
  const plan = await PLANNERS[name]?.(problem, request, (warning) => optionWarnings.push(warning), budget);
  const known = readOf({ ...loaded, optionWarnings }, problem);
  const { predicate, precondition } = known.facts;
  // A verification finds out for itself whether its scope holds an input.
  const vacuous = name !== 'verify' && (await isVacuous(lowered(protocol), budget));
  const about: About = {
    ...scope,
    predicate,
    precondition,
    ...circumstancesOf(protocol),
    checks: protocol.checks?.map((check, at) => checkName(check.name, at)),
    parameters: parameters.size > 0 ? Object.fromEntries(known.facts.parameters) : undefined,
    vacuous: vacuous || undefined,
  };
  return { ...known, request, about, plan };
}
