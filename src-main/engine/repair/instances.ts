/**
 * A text at one choice of its parameters, where its rewrites are read and judged. Many rewrites give the same protocol
 * there, so each protocol is tried and proved once.
 */
import type { Written } from '../../../src-shared/analyses/problem.ts';
import type { ParameterValues } from '../../../src-shared/answers/repair.ts';
import { unique } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { writeDunlinJson } from '../../../src-shared/formats/dunlin-json.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { ruleKey, symbolsOf, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { tryProof, type ProofAttempt } from '../inference/proving.ts';
import { Trials } from './trials.ts';

/** In states and rules. No larger value is tried after one that makes a protocol of this size. */
const LARGE = 400;
const MOST_SIZE = 5000;
const SMALL_VALUES = [2, 3, 4, 5];

export const sizeOf = ({ states, rules }: Protocol): number => states.length + rules.length;

/** The same for protocols that behave alike. */
export function behaviourOf({ states, inputs, trueStates, outputs, leaders, rules }: Protocol): string {
  return JSON.stringify([states.length, inputs, trueStates, outputs, leaders, unique(rules.map(ruleKey)).sort()]);
}

/** A protocol with fewer inputs, starts or checks would pass by being asked less. */
function extentOf(protocol: Protocol): string {
  const { setting, states, checks = [] } = protocol;
  return JSON.stringify([symbolsOf(protocol).toSorted(), setting?.start && states.toSorted(), checks.length]);
}

export class Instance {
  /** The parameters that differ from the present ones. */
  readonly values: ParameterValues;
  readonly trials: Trials;
  /** The text as it stands, if it is valid here. */
  readonly original: Protocol | undefined;
  readonly #options: Written['options'];
  readonly #budget: Budget;
  readonly #passed = new Map<string, boolean>();
  readonly #proofs = new Map<string, ProofAttempt>();

  constructor({ source, options }: Written, values: ParameterValues, budget: Budget) {
    const changed = Object.entries(values).map(([name, value]) => [name, BigInt(value)] as const);
    this.values = values;
    this.trials = new Trials(budget);
    this.#options = { ...options, parameters: new Map([...(options.parameters ?? []), ...changed]) };
    this.#budget = budget;
    this.original = this.read(source);
  }

  /** Nothing if the text is invalid here, or is asked about something else. */
  read(text: string): Protocol | undefined {
    this.#budget.check();
    try {
      const { protocol } = load(text, this.#options);
      return !this.original || extentOf(protocol) === extentOf(this.original) ? protocol : undefined;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  /** Whether no input that was tried refutes it. */
  async passes(protocol: Protocol): Promise<boolean> {
    const key = behaviourOf(protocol);
    if (!this.#passed.has(key)) this.#passed.set(key, !(await this.trials.faultOf(protocol, false)));
    return this.#passed.get(key)!;
  }

  async prove(protocol: Protocol, seconds: number): Promise<ProofAttempt> {
    const key = writeDunlinJson(protocol);
    const known = this.#proofs.get(key);
    if (known) return known;
    const attempt = await tryProof(protocol, seconds, this.#budget);
    this.#proofs.set(key, attempt);
    if (attempt.verdict === 'incorrect') {
      // The others that passed are tried on this input too, before one of them takes the prover's time.
      this.trials.remember(attempt.input!);
      for (const [other, passed] of this.#passed) if (passed) this.#passed.delete(other);
      this.#passed.set(behaviourOf(protocol), false);
    }
    return attempt;
  }
}

/** Each free parameter at some small values and some near its own, while the others stay. The smallest come first. */
export function otherInstances(written: Written, free: ParameterValues, size: number, budget: Budget): Instance[] {
  return Object.entries(free).flatMap(([name, value]) => {
    const near = [-2, -1, 1, 2, 3].map((step) => value + step).filter((other) => other > 0 || value <= 0);
    const instances: Instance[] = [];
    let last = 0;
    for (const other of unique([...SMALL_VALUES, ...near, value]).sort((a, b) => a - b)) {
      if (last > LARGE && other !== value + 1 && other !== value) continue;
      if (other === value) last = size;
      else if (last <= MOST_SIZE && (size <= MOST_SIZE || SMALL_VALUES.includes(other))) {
        const instance = new Instance(written, { [name]: other }, budget);
        if (instance.original) last = sizeOf(instance.original);
        if (last <= MOST_SIZE) instances.push(instance);
      }
    }
    return instances;
  });
}
