/** Does the protocol survive one crash, all tolerated ones, and weak fairness? */
import { aboutWords, questionOf } from '../answers/about.ts';
import {
  robustnessWords,
  TRIAL_NAMES,
  TRIALS,
  trialState,
  trialWords,
  type Robustness,
} from '../answers/robustness.ts';
import { jointVerdict, type Question } from '../answers/verification.ts';
import { table } from '../basics/table.ts';
import { FEATURES } from '../protocol/setting.ts';
import type { Analysis } from './analysis.ts';
import { questionGiven, SCOPE_FLAGS, verify } from './verify.ts';

export const robustness: Analysis<Question, Robustness> = {
  title: 'Robustness',
  shapes(shapes) {
    const { z, question, text } = shapes;
    const name = z.enum(TRIAL_NAMES);
    const trial = z.union([
      z.object({ name, result: verify.shapes(shapes).answer }),
      z.strictObject({ name, refused: text }),
    ]);
    return { request: question, answer: z.object({ trials: z.array(trial) }) };
  },
  scope: questionOf,
  honours: FEATURES,
  proves: true,
  keeps: 'all',
  label: ({ request }) => aboutWords(request).scope,
  summary: ({ answer }) => robustnessWords(answer),
  paragraphs: ({ answer }) => answer.trials.map((trial) => `${TRIALS[trial.name].title}. ${trialWords(trial)}`),
  status({ answer, unfinished }) {
    const verdict = jointVerdict(answer.trials.flatMap(({ result }) => result?.verdict ?? []));
    return verdict !== 'correct' ? verdict : unfinished ? 'unknown' : 'done';
  },
  command: {
    description: 'verify under one crash, under all tolerated ones, and under weak fairness',
    flags: SCOPE_FLAGS,
    request: questionGiven,
    blank: { trials: [] },
    lines: ({ answer: { trials } }) => [
      ...table(
        trials.map((trial) => [TRIALS[trial.name].title, trialState(trial)]),
        '',
      ),
      '',
      ...trials.map((trial) => `${TRIALS[trial.name].title}. ${trialWords(trial)}`),
    ],
  },
};
