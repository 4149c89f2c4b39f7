import { messageOf } from '../../src-shared/basics/refusal.ts';
import { outlineOf } from '../../src-shared/results/outline.ts';
import { writeReport } from '../../src-shared/results/report.ts';

const CHORES = { outline: outlineOf, report: writeReport };
export type Chores = typeof CHORES;
export type ChoreReply = { readonly value: unknown } | { readonly error: string };

addEventListener('message', ({ data }: MessageEvent<{ chore: keyof Chores; request: never }>) => {
  try {
    postMessage({ value: CHORES[data.chore](data.request) } satisfies ChoreReply);
  } catch (error) {
    postMessage({ error: messageOf(error) } satisfies ChoreReply);
  }
});
