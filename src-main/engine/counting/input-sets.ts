/** Counting sets of configurations, read as sets of inputs. */
import { obtain, range } from '../../../src-shared/basics/collections.ts';
import type { Place } from '../model/net.ts';
import type { CountingSpace } from './closure.ts';
import { Diagrams, EMPTY, FULL, type Diagram } from './diagrams.ts';
import { sumAtLeast, type Frame } from './formulas.ts';

export interface InputSets {
  readonly frame: Frame;
  /** The symbols that share a state. */
  readonly groups: readonly string[][];
  /** The inputs whose initial configuration lies in a set. */
  convert(set: Diagram): Diagram;
}

/**
 * There is a level for each symbol or, `merged`, for each group. Merged levels follow the order of declaration, which
 * is the order in which to write them.
 */
export function inputSets(space: CountingSpace, merged: boolean): InputSets {
  const { net, diagrams: source, placeAt, levelOf } = space;
  const symbolsAt = new Map<Place, string[]>();
  const inputs = merged ? net.inputs : net.inputs.toSorted((a, b) => levelOf[a.place] - levelOf[b.place]);
  for (const { symbol, place } of inputs) obtain(symbolsAt, place, () => []).push(symbol);
  const groups = [...symbolsAt.values()];
  const names = merged ? groups.map(([first]) => first) : groups.flat();
  const diagrams = new Diagrams(names.length, source.budget);
  const frame = { diagrams, levelOf: new Map(names.map((name, level) => [name, level])) };
  const known = new Map([
    [EMPTY, EMPTY],
    [FULL, FULL],
  ]);
  const convert = (node: Diagram): Diagram =>
    obtain(known, node, () => {
      const symbols = symbolsAt.get(placeAt[source.levelOf(node)]);
      if (!symbols) return convert(source.childAt(node, 0));
      const levels = range(0, merged ? 0 : symbols.length - 1).map(
        (offset) => [frame.levelOf.get(symbols[0])! + offset, 1] as const,
      );
      const atLeast = (bound: number): Diagram => (bound < Infinity ? sumAtLeast(diagrams, levels, bound) : EMPTY);
      return diagrams.any(
        source
          .branches(node)
          .map(({ low, high, child }) => diagrams.and(diagrams.minus(atLeast(low), atLeast(high + 1)), convert(child))),
      );
    });
  return { frame, groups, convert };
}
