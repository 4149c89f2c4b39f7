/** What a stage knows of how a fair run ends. */
import type { Pattern, Reason, Weights } from '../../../src-shared/answers/proof.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import { comparisonsIn, not as negated, type Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Net } from '../model/net.ts';
import { isCrash } from '../reachability/crashes.ts';
import { inputFormula } from '../reachability/equation.ts';
import { absentText, PatternSet, showsText } from '../reachability/patterns.ts';
import { and, not } from '../smt/terms.ts';
import { dense, weigh } from '../smt/weights.ts';
import { composed } from './detours.ts';

export interface Knowledge {
  /** From some point on, none of these shows. */
  readonly never: readonly Pattern[];
  /** Of each of these lists, some pattern shows from then on. */
  readonly always: readonly (readonly Pattern[])[];
  /** None of these shows at any time, in any run from the input. */
  readonly unreachable: readonly Pattern[];
  /** What the input is known to meet. */
  readonly cases: readonly Formula[];
  /** The rules that may still fire. */
  readonly live: readonly number[];
  /** Whether the run ends in a bottom component. Only in QT need it not. */
  readonly bottom: boolean;
}

export function noKnowledge(net: Net, bottom: boolean): Knowledge {
  const live = [...net.transitions.keys()].filter((rule) => !isCrash(net.transitions[rule]));
  return { never: [], always: [], unreachable: [], cases: [], live, bottom };
}

/** The patterns in which a rule, or one of the detours, can fire and lower the measure. */
export function loweredBy(
  net: Net,
  rules: readonly number[],
  weights: Weights,
  detours: readonly (readonly number[])[] = [],
): Pattern[] {
  const measure = dense(net, weights);
  const moves = [...rules.map((rule) => net.transitions[rule]), ...detours.map((detour) => composed(net, detour))];
  return moves
    .filter(({ effect }) => effect.some(([place]) => measure[place] !== 0n) && weigh(measure, effect) < 0n)
    .map(({ pre }) => pre);
}

function without(net: Net, known: Knowledge, patterns: readonly Pattern[]): Knowledge {
  const never = new PatternSet([...known.never, ...patterns]);
  return {
    ...known,
    never: never.minimal,
    live: known.live.filter((rule) => !never.covers(net.transitions[rule].pre)),
  };
}

/** What is known once the reason is accepted. A case refers to the check's `condition`. */
export function after(net: Net, known: Knowledge, reason: Reason, condition?: Formula): Knowledge {
  switch (reason.kind) {
    case 'start':
    case 'holds':
    case 'factor':
      return known;
    case 'value':
    case 'case': {
      const formula = reason.kind === 'case' ? comparisonsIn(condition!)[reason.comparison] : net.protocol.predicate!;
      return { ...known, cases: [...known.cases, reason.value ? formula : negated(formula)] };
    }
    case 'always':
      return { ...known, always: [...known.always, reason.patterns] };
    case 'pool':
      return { ...known, bottom: true };
    case 'ranking': {
      // A rule that an earlier measure has killed is covered already, whatever a later one says of it.
      const lowered = reason.measures.flatMap((measure) => loweredBy(net, known.live, measure));
      return without(net, known, lowered);
    }
    case 'tiring': {
      const measures = reason.measures.map((weights) => dense(net, weights));
      const keeps = (rule: number): boolean =>
        measures.every((each) => weigh(each, net.transitions[rule].effect) >= 0n);
      return { ...known, live: known.live.filter(keeps) };
    }
    case 'foresight':
      return without(
        net,
        known,
        reason.steps.map(({ pattern }) => pattern),
      );
    case 'unreachable':
      return without(net, { ...known, unreachable: [...known.unreachable, ...reason.patterns] }, reason.patterns);
    case 'normal':
    case 'recurs':
    case 'kept': {
      const deadEnds = reason.shortcuts.filter(({ deadEnd }) => deadEnd).map(({ from }) => from);
      return without(net, known, reason.kind === 'normal' ? [...deadEnds, ...reason.patterns] : deadEnds);
    }
    default:
      return without(net, known, reason.patterns);
  }
}

/** The rules that never fire, since they need something unreachable, or one of `more`. */
export function unusedRules(net: Net, { unreachable }: Knowledge, more: readonly Pattern[] = []): Set<number> {
  const absent = new PatternSet([...unreachable, ...more]);
  return new Set([...net.transitions.keys()].filter((rule) => absent.covers(net.transitions[rule].pre)));
}

export function casesText(net: Net, { cases }: Knowledge): string {
  return and(cases.map((formula) => inputFormula(net, formula)));
}

/** The input and a configuration agree with what is known of all times. */
export function timelessText(net: Net, known: Knowledge, counts: readonly string[]): string {
  return and([casesText(net, known), not(showsText(counts, known.unreachable))]);
}

/** They agree with what is known of the run's end, and none of `absent` shows either. */
export function knowledgeText(
  net: Net,
  known: Knowledge,
  counts: readonly string[],
  absent: readonly Pattern[] = [],
): string {
  const present = known.always.map((patterns) => showsText(counts, patterns));
  return and([casesText(net, known), absentText(counts, [...known.never, ...absent]), ...present]);
}

export function dissent(net: Net, output: Output): Pattern[] {
  return range(0, net.states - 1)
    .filter((state) => net.output[state] !== output)
    .map((state) => [state]);
}
