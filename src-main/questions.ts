/**
 * The route `analyse`. It derives an export, a certificate or an explanation from a text. It also still answers under
 * the names that the analyses had there before `ask`: with the bare answer, and with an error where there is none.
 */
import * as shapes from '../src-shared/analyses/shapes.ts';
import { ANALYSES, type AnalysisName, type AnswerOf, type RequestOf } from '../src-shared/analyses/table.ts';
import { verificationOf } from '../src-shared/analyses/printed.ts';
import type { Inference } from '../src-shared/answers/inference.ts';
import type { Subject } from '../src-shared/language/evaluation/subject.ts';
import type { Analyses } from '../src-shared/questions.ts';
import { ask, NoAnswer, readProblem, resultOf } from './jobs/analysis.ts';
import type { JobOptions } from './jobs/runner.ts';
import type { SealedProblem } from './jobs/sealed.ts';
import { QUESTIONS } from './schemas/requests.ts';

export async function analyse<K extends keyof Analyses>(
  { source, parameter }: Subject,
  kind: K,
  asked: Analyses[K][0],
  given: JobOptions,
): Promise<Analyses[K][1]> {
  shapes.requireShape(QUESTIONS[kind], asked, 'This cannot be asked');
  const options = { since: Date.now(), ...given };
  const problem = async (): Promise<SealedProblem> => (await readProblem({ source, parameter }, options)).problem;
  const bare = async <N extends AnalysisName>(analysis: N, request: RequestOf<N>): Promise<AnswerOf<N>> => {
    shapes.requireShape(ANALYSES[analysis].shapes(shapes).request, request, 'This cannot be asked');
    const { answer, unfinished } = await ask({ source, parameter, analysis, request }, options);
    // A program that does not know of partial answers would take one for the whole.
    const saysSo = analysis === 'simulate' || analysis === 'mend' || analysis === 'infer' || analysis === 'reach';
    if (answer === undefined || (unfinished && !saysSo)) throw new NoAnswer(unfinished!);
    return answer;
  };
  const questions: { [N in keyof Analyses]: (request: Analyses[N][0]) => Promise<Analyses[N][1]> } = {
    certificate: async (proof) => resultOf(options, 'certificate', await problem(), proof),
    familyCertificate: ({ every, evidence }) =>
      resultOf(options, 'familyCertificate', { source, parameter }, every, evidence),
    recurrence: async ({ start, expected }) =>
      (await resultOf(options, 'recurrence', await problem(), start, expected)) ?? null,
    convert: async ({ format, ...rest }) => resultOf(options, 'convert', await problem(), format, { ...rest, source }),
    check: async (request) =>
      verificationOf(
        await ask({ source, parameter, analysis: 'verify', request }, options),
        Date.now() - options.since,
      ),
    infer: async (): Promise<Inference> => resultOf(options, 'inferCompletely', await problem()),
    inference: () => bare('infer', null),
    mend: () => bare('mend', null),
    speed: () => bare('speed', null),
    configurations: (input) => bare('configurations', { input }),
    map: (request) => bare('map', request),
    set: (request) => bare('set', request),
    reach: (request) => bare('reach', request),
    simulate: (request) => bare('simulate', request),
    expect: (input) => bare('expect', { input }),
    expectUntil: (request) => bare('expect', request),
  };
  return questions[kind](asked);
}
