/** One history as the viewer reads it: its steps, who observes whom, and the names of its trajectories. */
import { indexByValue } from '../../src-shared/basics/collections.ts';
import { checkHistory, type RealizedStep, type Violation } from '../../src-shared/history/compatibility.ts';
import { crashesByStep, moversByStep, stays, type History, type Mover } from '../../src-shared/history/history.ts';
import type { Observations } from '../../src-shared/history/observations.ts';
import { Witnesses } from '../../src-shared/history/witnesses.ts';

/** What the movers of a step look at. In MFDO that is an earlier time: when the witness first came to the state. */
export interface Look {
  readonly step: number;
  readonly witness: number;
  readonly state: string;
  readonly time: number;
}

export class Sheet {
  readonly history: History;
  readonly movers: ReadonlyMap<number, readonly Mover[]>;
  readonly crashes: ReadonlyMap<number, readonly number[]>;
  /** By step, for a realizable history of IO or MFDO. */
  readonly steps?: ReadonlyMap<number, RealizedStep>;
  readonly violation?: Violation;
  readonly nameOf: (trajectory: number) => string;
  readonly #rules?: Observations;
  #index?: { witnesses: Witnesses; demands: ReadonlyMap<number, number> };

  constructor(history: History, rules?: Observations, nameOf = (trajectory: number): string => `#${trajectory + 1}`) {
    this.history = history;
    this.movers = moversByStep(history);
    this.crashes = crashesByStep(history);
    this.nameOf = nameOf;
    this.#rules = rules;
    const checked = rules && checkHistory(rules, history);
    if (checked && 'violation' in checked) this.violation = checked.violation;
    else if (checked) this.steps = new Map(checked.steps.map((step) => [step.step, step]));
  }

  lookAt(step: number): Look | undefined {
    const state = this.steps?.get(step)?.observed;
    if (state === undefined) return undefined;
    this.#index ??= {
      witnesses: new Witnesses(this.#rules!, this.history),
      demands: indexByValue([...this.movers.keys()]),
    };
    const witness = this.#index.witnesses.find(this.#index.demands.get(step)!, undefined, [state])!;
    if (this.#rules!.kind === 'IO') return { step, witness, state, time: step + 0.5 };
    const visit = [...stays(this.history.trajectories[witness], this.history.length)].find(
      (stay) => stay.state === state,
    )!;
    return { step, witness, state, time: visit.first };
  }
}
