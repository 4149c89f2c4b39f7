/** A worker's task: reading many texts for the lists of results. */
import type { Subject } from '../../src-shared/language/evaluation/subject.ts';
import type { Outline } from '../../src-shared/results/outline.ts';
import type { Budget } from '../engine/model/budget.ts';

/** After this long no further text is begun, so that a large one never holds back those before it for long. */
const MILLISECONDS = 500;

export const OUTLINE_TASKS = {
  /** Answers for the first subjects, and at least for one. */
  outlines: async (_: Budget, subjects: readonly Subject[]) => {
    const { outlineOf } = await import('../../src-shared/results/outline.ts');
    const [outlines, since]: [Outline[], number] = [[], Date.now()];
    for (const subject of subjects)
      if (outlines.length === 0 || Date.now() - since < MILLISECONDS) outlines.push(outlineOf(subject));
    return outlines;
  },
};
