/** A construction as a few slides, each with its words and what to single out before and after. */
import { counted, grouped } from '../../src-shared/basics/wording.ts';
import type { Splice } from '../../src-shared/history/account.ts';
import { agentsIn, trajectoryKey, type History, type Mark, type Trajectory } from '../../src-shared/history/history.ts';
import type { Pruning } from '../../src-shared/history/pruning.ts';
import type { Shortening } from '../../src-shared/history/shortening.ts';
import { printName } from '../../src-shared/protocol/notation.ts';

/** What a slide, the pointer or the user has singled out in one history. */
export interface Emphasis {
  /** These stand out, and the rest fade. */
  readonly trajectories?: readonly number[];
  readonly splice?: Splice;
  readonly marks?: readonly Pick<Mark, 'state' | 'first' | 'last'>[];
  /** Only f(q) is marked. */
  readonly firstOnly?: boolean;
  readonly span?: readonly [number, number];
}

export interface Slide {
  readonly text: string;
  readonly before?: Emphasis;
  readonly after?: Emphasis;
  /** It is about the minimal history, and not the theorem's. */
  readonly minimal?: boolean;
}

/** Finds trajectories in a history, whatever their counts. */
function finderIn({ trajectories }: History): (wanted: readonly Trajectory[]) => number[] {
  const indices = Map.groupBy(trajectories.keys(), (index) => trajectoryKey(trajectories[index]));
  return (wanted) => wanted.flatMap((trajectory) => indices.get(trajectoryKey(trajectory)) ?? []);
}

const IDEAS = {
  bunch:
    'An agent matters to the others only by being observed. So a bunch can give way to one agent for each state that it visits.',
  cubic:
    'The agents of L′ and L are set aside. The others matter only by being observed, so each bunch of more than |Q| gives way to one agent for each state that it visits.',
  quadratic:
    'The agents of L′ and L are set aside. The others matter only by being observed, so a crowd of them gives way to one agent for each state that it visits.',
  linear:
    'In DO a state once seen can be observed for ever. So beside the agents of L′ and L, only the first to be in each state is needed.',
};

export function pruningSlides(
  original: History,
  { history, replacements, construction }: Pruning,
  minimal?: History,
): Slide[] {
  const [before, after] = [original, history].map(finderIn);
  const firstOnly = construction === 'linear';
  const slides = replacements.flatMap(({ replaced, marks }): Slide[] => [
    {
      text: firstOnly
        ? 'f(q) marks the first time that anybody is in the state q.'
        : `These ${counted(agentsIn({ trajectories: replaced }), 'agent')} are replaced together. f(q) and l(q) mark the first and the last time that one of them is in the state q.`,
      before: { marks, firstOnly, trajectories: firstOnly ? undefined : before(replaced) },
    },
    ...marks.map((mark): Slide => {
      const { state, first, last, trajectory } = mark;
      const name = printName(state);
      const [[firstBy], [lastBy]] = [mark.firstBy, mark.lastBy].map((each) => before([each]));
      const shown = { marks: [mark], firstOnly };
      return {
        text: firstOnly
          ? `f(${name}) = ${grouped(first)}. One agent of #${before([trajectory])[0] + 1}, which is in ${name} by then, is kept.`
          : `f(${name}) = ${grouped(first)} and l(${name}) = ${grouped(last)}. The agent for ${name} arrives as #${firstBy + 1} does and stays as long as #${lastBy + 1}, so it is there whenever one of the crowd was.`,
        before: firstOnly
          ? { ...shown, trajectories: before([trajectory]) }
          : { ...shown, trajectories: [], splice: { state, first, last, firstBy, lastBy } },
        after: { ...shown, trajectories: after([trajectory]) },
      };
    }),
  ]);
  const spared = {
    bunch: 'This bunch has no more than |Q| agents, so it stays as it is.',
    cubic:
      'No bunch has more than |Q| agents beside those of L′ and L, so the construction leaves the history as it is.',
    quadratic:
      'A crowd needs |Q| agents, beside those of L′ and L, in each state where it starts or ends. There is none, so the construction leaves the history as it is.',
    linear: '',
  }[construction];
  const left = agentsIn(history);
  const ending = (smallest: History): Slide[] =>
    agentsIn(smallest) === left
      ? [{ text: `That leaves ${counted(left, 'agent')}, and none of them can go.`, minimal: true }]
      : [
          {
            text: `That leaves ${counted(left, 'agent')}, within the theorem's bound. But only those that stand out are needed to cover L′ and L, to be observed by those, or to make a population of two.`,
            after: { trajectories: after(smallest.trajectories) },
          },
          {
            text: `The others are dropped. Of the ${grouped(agentsIn(smallest))} that remain, none can go, alone or with others.`,
            minimal: true,
          },
        ];
  return [
    { text: IDEAS[construction] },
    ...(slides.length > 0 ? slides : [{ text: spared }]),
    ...(minimal ? ending(minimal) : []),
  ];
}

export function shorteningSlides({ segments, construction, rebuilt }: Shortening): Slide[] {
  const quartic = construction === 'quartic';
  const [how, last] = !rebuilt
    ? ['', '']
    : quartic
      ? new Array<string>(2).fill('Agents with the same two ends take one path without cycles.')
      : ['Only the agent that gets there needs to move.', 'Everyone goes to their end, along a flow without cycles.'];
  return [
    {
      text: `What an agent can do depends only on the states seen so far. So the history is cut wherever a state is first seen, and each segment is shortened by itself.${rebuilt ? '' : ' Here that would make it longer, so only its idle steps go.'}`,
    },
    ...segments.map(({ newState, before, after }, index) => ({
      text: `Segment ${index + 1} ${newState === undefined ? `comes after the last new state. ${last}` : `ends when ${printName(newState)} is first seen. ${how}`} Steps: ${grouped(before[1] - before[0])} before, ${grouped(after[1] - after[0])} after.`,
      before: { span: before },
      after: { span: after },
    })),
  ];
}
