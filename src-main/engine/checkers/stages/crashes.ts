/** What the checker believes about crashes: how many a run can have had. It takes that from the setting alone. */
import type { Removal } from '../../../../src-shared/answers/proof.ts';
import { countedBy } from '../../../../src-shared/protocol/condition.ts';
import { indexOf, listOf, wholeOf } from './parts.ts';
import { agentsOf, all, no, some, spelled, times, total, type Counts } from './script.ts';
import { demand, type System } from './system.ts';

export function lostBy(system: System, counts: Counts): string {
  return `(- ${agentsOf(system)} ${total(system.places.slice(0, system.states).map(counts))})`;
}

/** What the setting allows of the number of agents that are lost. */
export function survivable(system: System, lost: string): string[] {
  const most = system.protocol.setting?.crashes;
  if (!most) return [];
  return [`(<= (+ ${lost} 2) ${agentsOf(system)})`, ...(most === 'any' ? [] : [`(<= ${lost} ${most})`])];
}

/**
 * A run loses no more agents than its input tolerates. So taking as many or fewer from the input, leaders aside, keeps
 * the value of what is asked and of the assumption. This says so of one choice, and is true whatever the choice is.
 */
export function tolerated(system: System, removals: readonly Removal[]): (counts: Counts) => string {
  const { inputs, predicate, answers = [], precondition } = system.protocol;
  const asked = predicate ? [predicate] : answers.map(({ condition }) => condition);
  demand(asked.length > 0, 'it speaks of a tolerance where nothing is asked of the input');
  const taken = new Map(
    listOf(removals).map(({ symbol, amount }) => {
      demand(!inputs[indexOf(symbol, inputs.length)].leader, 'it removes a leader from the input');
      demand(listOf(amount).length === inputs.length + 2, 'an amount has too few or too many parts');
      return [symbol, amount.map(wholeOf)];
    }),
  );
  const position = new Map(inputs.map(({ symbol }, at) => [symbol, at]));
  const symbolAt = (variable: string): number => position.get(countedBy(variable).name)!;
  return (counts) => {
    const lost = lostBy(system, counts);
    const parts = [...inputs.map((_, at) => `x${at}`), lost, '1'];
    const amountOf = (symbol: number): string =>
      total((taken.get(symbol) ?? []).map((factor, at) => (factor === 0n ? '0' : times(factor, parts[at]))));
    const symbols = [...taken.keys()];
    const possible = all([
      ...symbols.map((symbol) => `(<= 0 ${amountOf(symbol)} x${symbol})`),
      `(<= ${total(symbols.map(amountOf))} ${lost})`,
    ]);
    const same = [...asked, ...(precondition ? [precondition] : [])].map((formula) => {
      const whole = spelled(formula, (variable) => `x${symbolAt(variable)}`);
      const fewer = spelled(formula, (variable) => `(- x${symbolAt(variable)} ${amountOf(symbolAt(variable))})`);
      return `(= ${whole} ${fewer})`;
    });
    return some([no(possible), all(same)]);
  };
}
