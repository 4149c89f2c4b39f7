/** Counting sets as a tool of their own: the value of a set expression, and reachability between two. */
import type { CubeListing, Norms, Reach, SetListing } from '../../../src-shared/answers/analyses.ts';
import { indexByValue, maximum, range, sum } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { printCountedName, printFormula } from '../../../src-shared/language/syntax/printer.ts';
import type { SetExpression } from '../../../src-shared/language/evaluation/set-expression.ts';
import { classify, notObserving } from '../../../src-shared/protocol/classification.ts';
import { countOf, tally, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { comparisonsIn, connect, not, TRUE, type Formula } from '../../../src-shared/protocol/predicate.ts';
import { isObservation, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { shortestPath } from '../explicit/paths.ts';
import { StateSpace } from '../explicit/space.ts';
import { netOf, runOf } from '../model/net.ts';
import { avoiding, formulaFor, startingFrom, usesClosure } from '../model/sets.ts';
import type { Attestation } from '../checkers/attestation.ts';
import { replay } from '../checkers/runs/counterexample.ts';
import { CountingSpace } from './closure.ts';
import { cover, cubeDiagram, Paths, type Cube } from './cubes.ts';
import { EMPTY, FULL, type Diagram } from './diagrams.ts';
import { attestSets } from './evidence.ts';
import { diagramOf, smallestPopulation, type Case, type Frame } from './formulas.ts';
import { SHORTEST_RUN_ALLOWANCE, Walk } from './witness.ts';

const PAGE_SIZE = 50;
/** Merging takes a pass over the diagram for each level of each cube. This many edge visits are spent on it. */
const MERGING_WORK = 3e7;
const MOST_MERGED = 1000;

function normsOf(cube: Cube): Norms {
  return { lNorm: sum(cube.map(({ low }) => low)), uNorm: sum(cube.map(({ high }) => (high < Infinity ? high : 0))) };
}

function largest(norms: readonly Norms[]): Norms {
  return { lNorm: maximum(norms.map(({ lNorm }) => lNorm)), uNorm: maximum(norms.map(({ uNorm }) => uNorm)) };
}

export class SetQueries {
  readonly space: CountingSpace;
  readonly #frame: Frame;
  readonly #budget: Budget;
  readonly #began = Date.now();

  constructor(protocol: Protocol, budget: Budget) {
    if (!isObservation(classify(protocol).model))
      throw notObserving(protocol, 'Counting sets are closed under reachability');
    const space = (this.space = new CountingSpace(netOf(protocol), budget));
    this.#frame = {
      diagrams: space.diagrams,
      levelOf: new Map(protocol.states.map((state, place) => [state, space.levelOf[place]])),
    };
    this.#budget = budget;
    budget.status = () => `Closing the set: ${counted(space.diagrams.nodes, 'node')}`;
  }

  evaluate(expression: SetExpression): Diagram {
    const { space } = this;
    const { diagrams } = space;
    switch (expression.kind) {
      case 'formula':
        return diagramOf(this.#frame, expression.formula) ?? this.#refuse(expression.formula);
      case 'not':
        return diagrams.not(this.evaluate(expression.operand));
      case 'pre*':
        return space.predecessors(this.evaluate(expression.operand));
      case 'post*':
        return space.successors(this.evaluate(expression.operand));
      default: {
        const sets = expression.operands.map((operand) => this.evaluate(operand));
        return expression.kind === 'and' ? diagrams.all(sets) : diagrams.any(sets);
      }
    }
  }

  async list(expression: SetExpression, page: number): Promise<SetListing> {
    const set = this.evaluate(expression);
    const { total, at, norms, merged } = this.#cubes(set);
    const pages = Math.max(1, Number((total + BigInt(PAGE_SIZE - 1)) / BigInt(PAGE_SIZE)));
    if (page > pages) throw new Refusal(`There is no page ${page}: the set has ${counted(pages, 'page')}.`);
    const indices = range(0, PAGE_SIZE - 1).map((offset) => BigInt(page - 1) * BigInt(PAGE_SIZE) + BigInt(offset));
    const smallest = await smallestPopulation(this.#frame, [{ set, formula: TRUE }]);
    return {
      cubes: indices.filter((index) => index < total).map((index) => this.#listing(at(index))),
      total: String(total),
      page,
      pages: Math.min(pages, Number.MAX_SAFE_INTEGER),
      merged,
      ...norms,
      bound: this.#bound(expression),
      smallest: smallest && tally(Object.entries(smallest)),
    };
  }

  /**
   * One of the two sets may have any Presburger conditions, since the other one's closure is all that needs a diagram.
   * If both have some, the answer is unknown.
   */
  async reach(from: SetExpression, to: SetExpression): Promise<Reach> {
    const { space } = this;
    const { net, diagrams } = space;
    const [sources, targets] = [from, to].map((expression) => this.#cases(expression, true));
    const asDiagram = (cases: readonly Case[]): Diagram | undefined =>
      cases.every(({ formula }) => formula === TRUE) ? diagrams.any(cases.map(({ set }) => set)) : undefined;
    const smallestIn = (cases: readonly Case[], within: Diagram): Promise<Counts | undefined> =>
      smallestPopulation(
        this.#frame,
        cases.map(({ set, formula }) => ({ set: diagrams.and(set, within), formula })),
      );
    const pointAt = (end: Counts | undefined): Diagram =>
      end
        ? cubeDiagram(
            diagrams,
            [...this.#frame.levelOf].map(([state, level]) => ({
              level,
              low: countOf(end, state),
              high: countOf(end, state),
            })),
          )
        : EMPTY;
    const source = asDiagram(sources);
    const target =
      asDiagram(targets) ??
      (source === undefined ? undefined : pointAt(await smallestIn(targets, space.successors(source))));
    const method = 'counting-sets';
    if (target === undefined) return { verdict: 'unknown', method, reason: 'Neither set is a counting set.' };
    const unsafe = space.closure(target);
    const found = await smallestIn(sources, space.atRest(unsafe));
    if (!found) {
      const vacuous = !(await smallestIn(sources, FULL));
      const checked: Attestation = asDiagram(targets) === undefined ? {} : await this.#attestApart(from, to, unsafe);
      if ('rejection' in checked) return { verdict: 'unknown', method, reason: checked.rejection };
      return { reachable: false, method, ...(vacuous && { vacuous }), ...checked };
    }

    const markingOf = (agents: Counts): number[] =>
      net.places.map((name, place) => (place < net.states ? countOf(agents, name) : 0));
    const start = markingOf(found);
    const shortest = await this.#budget.attempt(SHORTEST_RUN_ALLOWANCE, (budget) => {
      const configurations = new StateSpace(net, sum(start), budget);
      return shortestPath(
        configurations,
        configurations.add(start),
        { isGoal: () => space.has(target, configurations.counts) },
        budget,
      )?.firings;
    });
    const walk = new Walk(space, start);
    if (!shortest) walk.enter(target);
    const steps = runOf(net, start, shortest ?? walk.firings);
    const agents = tally(Object.entries(found));
    const end = replay(net.protocol, { agents, pool: {} }, steps).at(-1)?.agents ?? agents;
    if (!space.has(target, markingOf(end))) throw new Error('A witness does not end in its target.');
    return { reachable: true, from: agents, to: end, steps, method, smallest: true };
  }

  /** The checker takes it as a check that always holds. It has no closures to read a set that is written with one. */
  async #attestApart(from: SetExpression, to: SetExpression, unsafe: Diagram): Promise<Attestation> {
    if (usesClosure(from) || usesClosure(to)) return { checkedBy: null };
    const protocol = startingFrom(this.space.net.protocol, from);
    const claim = { protocol, question: { scope: 'all-inputs' } as const, check: avoiding(to) };
    return attestSets(this.space, claim, [[unsafe]], { began: this.#began });
  }

  /** The set, or its complement, as a union of counting sets that each have a further condition. */
  #cases(expression: SetExpression, positive: boolean): Case[] {
    const { diagrams } = this.space;
    if (!usesClosure(expression)) {
      const formula = positive ? formulaFor(expression) : not(formulaFor(expression));
      const set = diagramOf(this.#frame, formula);
      return [set === undefined ? { set: FULL, formula } : { set, formula: TRUE }];
    }
    if (expression.kind === 'not') return this.#cases(expression.operand, !positive);
    if (!('operands' in expression)) {
      const set = this.evaluate(expression);
      return [{ set: positive ? set : diagrams.not(set), formula: TRUE }];
    }
    const parts = expression.operands.map((operand) => this.#cases(operand, positive));
    return parts.reduce((earlier, part) => {
      const cases =
        (expression.kind === 'or') === positive
          ? [...earlier, ...part]
          : earlier.flatMap((a) =>
              part.map((b) => ({ set: diagrams.and(a.set, b.set), formula: connect('and', [a.formula, b.formula]) })),
            );
      this.#budget.check();
      return [...Map.groupBy(cases, ({ formula }) => formula)].map(([formula, alike]) => ({
        set: diagrams.any(alike.map(({ set }) => set)),
        formula,
      }));
    });
  }

  #refuse(formula: Formula): never {
    const culprit = comparisonsIn(formula).find((comparison) => diagramOf(this.#frame, comparison) === undefined)!;
    throw new Refusal(
      `${printFormula(culprit)} is no counting constraint that Dunlin can hold. Compare one count with a number below 2^30, or a sum of counts with a number up to 3,000.`,
    );
  }

  #cubes(set: Diagram): { total: bigint; at(index: bigint): Cube; norms: Norms; merged: boolean } {
    const { diagrams } = this.space;
    const paths = new Paths(diagrams, set);
    const affordable = Math.min(MOST_MERGED, Math.floor(MERGING_WORK / (1 + 2 * diagrams.levels * paths.edges())));
    const cubes = cover(diagrams, set, set, affordable);
    if (cubes)
      return {
        total: BigInt(cubes.length),
        at: (index) => cubes[Number(index)],
        norms: largest(cubes.map(normsOf)),
        merged: true,
      };
    const norms = {
      lNorm: paths.heaviest(({ low }) => low),
      uNorm: paths.heaviest(({ high }) => (high < Infinity ? high : 0)),
    };
    return { total: paths.count(), at: (index) => paths.at(index), norms, merged: false };
  }

  /** The paper's bounds for Boolean operations, and its closure theorems, applied from the inside out. */
  #bound(expression: SetExpression): Norms {
    const { states } = this.space.net;
    if (expression.kind === 'formula') return this.#cubes(this.evaluate(expression)).norms;
    if ('operands' in expression) {
      const parts = expression.operands.map((operand) => this.#bound(operand));
      return expression.kind === 'or'
        ? largest(parts)
        : { lNorm: sum(parts.map(({ lNorm }) => lNorm)), uNorm: sum(parts.map(({ uNorm }) => uNorm)) };
    }
    const { lNorm, uNorm } = this.#bound(expression.operand);
    return expression.kind === 'not'
      ? { lNorm: states * uNorm + states, uNorm: states * lNorm }
      : { lNorm: lNorm + states ** 3, uNorm };
  }

  #listing(cube: Cube): CubeListing {
    const { net, placeAt } = this.space;
    const declared = indexByValue(net.protocol.states);
    const bounds = cube
      .map(({ level, low, high }) => ({ state: net.places[placeAt[level]], low, high: high < Infinity ? high : null }))
      .sort((a, b) => declared.get(a.state)! - declared.get(b.state)!);
    const texts = bounds.map(({ state, low, high }) => {
      const name = printCountedName(state);
      return low === high
        ? `${name} == ${low}`
        : high === null
          ? `${name} >= ${low}`
          : low === 0
            ? `${name} <= ${high}`
            : `${low} <= ${name} <= ${high}`;
    });
    return { bounds, text: texts.join(' && ') || 'true', ...normsOf(cube) };
  }
}
