/** A construction as a few slides, each with its words and what to single out before and after. */
import { counted } from '../../src-shared/basics/wording.ts';
import { agentsIn, type History, type Trajectory } from '../../src-shared/history/history.ts';
import type { Pruning } from '../../src-shared/history/pruning.ts';
import type { Shortening } from '../../src-shared/history/shortening.ts';
import { printName } from '../../src-shared/protocol/notation.ts';
import type { Emphasis } from './painter.ts';

export interface Slide {
  readonly text: string;
  readonly before?: Emphasis;
  readonly after?: Emphasis;
}

/** The history's own copies of some trajectories, which are the ones that have a line. */
function within(history: History, wanted: readonly Trajectory[]): Trajectory[] {
  const key = ({ start, moves }: Trajectory): string => `${start}\n${moves.join('\n')}`;
  const own = new Map(history.trajectories.map((trajectory) => [key(trajectory), trajectory]));
  return wanted.map((trajectory) => own.get(key(trajectory)) ?? trajectory);
}

export function pruningSlides(original: History, { history, replacements, construction }: Pruning): Slide[] {
  const firstOnly = construction === 'linear';
  const slides = replacements.flatMap(({ replaced, marks }): Slide[] => [
    {
      text: firstOnly
        ? 'f(q) marks when each state is first seen. A state once seen can be observed for ever, so only first visits matter.'
        : `These ${counted(agentsIn({ trajectories: replaced }), 'agent')} are replaced together. f(q) and l(q) mark when one of them is first and last in each state.`,
      before: {
        marks,
        firstOnly,
        trajectories: firstOnly || replaced.length > 30 ? undefined : within(original, replaced),
      },
    },
    ...marks.map((mark): Slide => {
      const { state, first, last, trajectory } = mark;
      const name = printName(state);
      return {
        text: firstOnly
          ? `f(${name}) = ${first}. A trajectory that is in ${name} by then is kept.`
          : `f(${name}) = ${first} and l(${name}) = ${last}. The trajectory for ${name} follows the first to arrive, stays there, and follows the last to leave.`,
        before: { marks: [mark], firstOnly, trajectories: within(original, [trajectory]) },
        after: { marks: [mark], firstOnly, trajectories: within(history, [trajectory]) },
      };
    }),
  ]);
  return [
    {
      text:
        slides.length > 0
          ? 'Step through the construction with the arrows.'
          : 'No group of trajectories is large enough to be replaced.',
    },
    ...slides,
  ];
}

export function shorteningSlides({ segments, construction }: Shortening): Slide[] {
  const how =
    construction === 'quartic'
      ? 'Agents with the same two ends take one path without cycles'
      : 'Only the agent that gets there needs to move';
  const last = construction === 'quartic' ? `${how}.` : 'Everyone goes to their end, along a flow without cycles.';
  return [
    { text: 'Step through the segments with the arrows.' },
    ...segments.map(({ newState, before, after }, index) => ({
      text: `Segment ${index + 1} ${newState === undefined ? `comes after the last new state. ${last}` : `ends when ${printName(newState)} is first seen. ${how}.`} Steps: ${before[1] - before[0]} before, ${after[1] - after[0]} after.`,
      before: { span: before },
      after: { span: after },
    })),
  ];
}
