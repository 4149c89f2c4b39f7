import { describe, expect, it } from 'vitest';
import { range } from '../../../src-shared/basics/collections.ts';
import { seededRandom } from '../../../src-shared/basics/random.ts';
import { grouped } from '../../../src-shared/basics/wording.ts';
import { historyFigure } from '../../../src-shared/figures/history-figure.ts';
import { coloursOf, plotFigure } from '../../../src-shared/figures/plot-figure.ts';
import { configurationAt } from '../../../src-shared/history/history.ts';
import { scheduledRun } from '../../../src-shared/history/scheduler.ts';
import { exampleProtocol, protocolFrom } from '../../support/protocols.ts';

const textsOf = ({ shapes }) => shapes.filter(({ kind }) => kind === 'text');
const slanted = ({ shapes }) =>
  shapes.filter(({ kind, points }) => kind === 'line' && points.some(({ y }) => y !== points[0].y));

describe('an exported history', () => {
  const vote = exampleProtocol('approximate-majority');
  const runOf = (protocol, start, steps) => scheduledRun(protocol, start, steps, seededRandom(1)).history;

  it.each([20, 3000])('of 1,000 agents and %d steps has the counts at both ends of each row', (steps) => {
    const history = runOf(vote, { yes: 600, no: 400 }, steps);
    const texts = textsOf(historyFigure(history, vote));
    for (const state of vote.states) {
      const row = texts.filter(({ at }) => at.y === texts.find(({ text }) => text === state).at.y);
      const counts = [1, Infinity].flatMap((time) => configurationAt(history, time)[state] ?? []);
      expect(row.map(({ text }) => text)).toEqual(expect.arrayContaining(counts.map(grouped)));
    }
  });

  it('names the colour of each bunch, with all its agents', () => {
    const keys = textsOf(historyFigure(runOf(vote, { yes: 60, no: 40 }, 40), vote)).flatMap(
      ({ text }) => /^(\d+) agents? (from|with)/.exec(text)?.[1] ?? [],
    );
    expect(keys.reduce((total, agents) => total + Number(agents), 0)).toBe(100);
  });

  it('draws no moves where they would be a smear, even for few agents', () => {
    const restless = protocolFrom('states a, b\na, a -> a, b\na, b -> a, a');
    expect(slanted(historyFigure(runOf(restless, { a: 4 }, 30), restless))).not.toEqual([]);
    expect(slanted(historyFigure(runOf(restless, { a: 4 }, 3000), restless))).toEqual([]);
  });
});

describe('an exported plot', () => {
  const plot = (x, series) => plotFigure({ title: '', xLabel: '', yLabel: '', x, series });

  it.each([[[10, 12, 14]], [[0.5, 1.5]], [[7]], [[10.1, 14.9, 19.7]]])('keeps bars at %j inside its axis', (x) => {
    const { shapes } = plot(x, [{ label: 'runs', values: x.map(() => 3), style: 'bars' }]);
    const axis = shapes.find(({ kind, points }) => kind === 'line' && points[0].y === points[1].y).points;
    for (const { centre, width } of shapes.filter(({ kind }) => kind === 'box').slice(0, x.length)) {
      expect(centre.x - width / 2).toBeGreaterThanOrEqual(axis[0].x);
      expect(centre.x + width / 2).toBeLessThanOrEqual(axis[1].x);
    }
  });

  it('breaks a line at a gap', () => {
    const [colour] = coloursOf([{}]);
    const { shapes } = plot(range(1, 5), [{ label: '', values: [1, 2, null, 4, 5], style: 'line' }]);
    const lines = shapes.filter((shape) => shape.kind === 'line' && shape.colour === colour);
    expect(slanted({ shapes: lines }).map(({ points }) => points.length)).toEqual([2, 2]);
  });

  it.each([9, 12, 24, 250])('has %d colours for as many series', (count) => {
    expect(new Set(coloursOf(range(1, count).map(() => ({})))).size).toBe(count);
  });
});
