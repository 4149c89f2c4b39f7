/** Reachability in a vector addition system with states, as a question about a DT or an IT protocol. */
import { range, sum } from '../../../src-shared/basics/collections.ts';
import { readJson, type JsonValue } from '../../../src-shared/formats/json-document.ts';
import { TRUE } from '../../../src-shared/protocol/predicate.ts';
import { generateDelayed, generateImmediate, MOST_BUILT_STATES, refuseMoreThan, type Built } from './generator.ts';
import { oneOfEach, oneOfEachNote } from './turing.ts';

export interface Vass {
  readonly from: { readonly state: string; readonly counters: readonly number[] };
  readonly to: Vass['from'];
  readonly transitions: readonly { readonly from: string; readonly add: readonly number[]; readonly to: string }[];
}

export function readVass(text: string): Vass {
  return readJson(text, 'VASS', (root) => {
    const dimension = root.field('from').field('counters').items().length;
    const vector = (list: JsonValue, least?: number): number[] => {
      if (list.items().length !== dimension || dimension === 0)
        throw list.wrong(`a list of ${dimension || 'one or more'} numbers`);
      return list.items().map((entry) => entry.integer(least));
    };
    const end = (value: JsonValue): Vass['from'] => ({
      state: value.field('state').name(),
      counters: vector(value.field('counters'), 0),
    });
    const transitions = root
      .field('transitions')
      .items()
      .map((each) => ({
        from: each.field('from').name(),
        add: vector(each.field('add')),
        to: each.field('to').name(),
      }));
    return { from: end(root.field('from')), to: end(root.field('to')), transitions };
  });
}

/** A ±1-VASS with numbered states. It is to go from state 0 to state 1, with all counters zero at both ends. */
interface UnitVass {
  readonly dimension: number;
  readonly steps: readonly {
    readonly from: number;
    readonly counter: number;
    readonly change: number;
    readonly to: number;
  }[];
}

function unitSteps({ from, to, transitions }: Vass): UnitVass {
  const numbers = new Map<string, number>();
  const numberOf = (state: string): number => numbers.get(state) ?? numbers.set(state, numbers.size + 2).get(state)!;
  const all = [
    { from: 0, add: from.counters, to: numberOf(from.state) },
    ...transitions.map((each) => ({ ...each, from: numberOf(each.from), to: numberOf(each.to) })),
    { from: numberOf(to.state), add: to.counters.map((count) => -count), to: 1 },
  ];
  refuseMoreThan(MOST_BUILT_STATES, sum(all.flatMap(({ add }) => add.map(Math.abs))), 'states');
  let fresh = numbers.size + 2;
  const steps = all.flatMap((transition) => {
    const units = transition.add.flatMap((amount, counter) =>
      range(1, Math.abs(amount)).map(() => ({ counter, change: Math.sign(amount) })),
    );
    const path = units.length > 0 ? units : [1, -1].map((change) => ({ counter: 0, change }));
    const states = [transition.from, ...path.slice(1).map(() => fresh++), transition.to];
    return path.map((unit, at) => ({ ...unit, from: states[at], to: states[at + 1] }));
  });
  return { dimension: from.counters.length, steps };
}

export function unitVass(vass: Vass): Vass {
  const { dimension, steps } = unitSteps(vass);
  const zeros = range(1, dimension).map(() => 0);
  return {
    from: { state: 's0', counters: zeros },
    to: { state: 's1', counters: zeros },
    transitions: steps.map(({ from, counter, change, to }) => ({
      from: `s${from}`,
      add: zeros.with(counter, change),
      to: `s${to}`,
    })),
  };
}

const indexed =
  (base: string) =>
  (value: number | string): string =>
    typeof value === 'number' ? `${base}[${value}]` : value;

/**
 * One agent holds the state, and the counters are messages. At the target it guesses that the pool is empty, and
 * flickers between the outputs; a counter that is left over ends that for good. The second agent, which a population
 * needs, gives 1 and swallows the ticks: as printed in the paper it would end every flicker.
 */
export function vassToDelayed(vass: Vass): Built {
  const leaving = Map.groupBy(unitSteps(vass).steps, ({ from }) => from);
  type State = number | 'flicker0' | 'flicker1' | 'done' | 'spare';
  type Message = number | 'tick' | 'stop';
  const steps = (state: number, change: number): UnitVass['steps'] =>
    (leaving.get(state) ?? []).filter((step) => step.change === change);
  const protocol = generateDelayed<State, Message>({
    name: 'VASS reachability',
    model: 'DT',
    predicate: TRUE,
    precondition: oneOfEach(['control', 'spare']),
    inputs: [
      ['control', 0],
      ['spare', 'spare'],
    ],
    nameOf: indexed('s'),
    nameOfMessage: indexed('counter'),
    accepts: (state) => state !== 'flicker0',
    send: (state) => {
      if (state === 1 || state === 'flicker1') return [['tick', 'flicker0']];
      if (typeof state === 'number') return steps(state, 1).map(({ counter, to }) => [counter, to]);
      return state === 'spare' ? [] : [state === 'done' ? ['stop', 'done'] : ['tick', 'flicker1']];
    },
    receive: (state, message) => {
      if (message === 'tick' && typeof state !== 'number') return [state === 'flicker0' ? 'flicker1' : state];
      const targets =
        typeof state === 'number'
          ? steps(state, -1)
              .filter(({ counter }) => counter === message)
              .map(({ to }) => to)
          : [];
      return targets.length > 0 ? targets : ['done'];
    },
  });
  return { protocol, notes: ['Correct exactly if the target cannot be reached.', oneOfEachNote(['control', 'spare'])] };
}

/**
 * The counters are agents, each a token or free. The control agent picks a step by hearing its name, and makes it by
 * speaking to a counter agent; any mishap sends everyone to output 1. The agents that name the steps and the guess
 * are inputs too: the paper's list leaves them out, and then nothing can happen.
 */
export function vassToImmediate(vass: Vass): Built {
  const { dimension, steps } = unitSteps(vass);
  type State = readonly ['s' | 'step' | 'name' | 'free' | 'token', number] | readonly ['guess' | 'final' | 'done'];
  const controls = ([kind]: State): boolean => kind === 's' || kind === 'step' || kind === 'final';
  const heard = (sender: State, receiver: State): State => {
    if (
      sender[0] === 'done' ||
      (controls(sender) && controls(receiver)) ||
      (sender[0] === 'token' && receiver[0] === 'final')
    )
      return ['done'];
    if (sender[0] === 'step') {
      const { counter, change } = steps[sender[1]];
      const [needed, left] = change > 0 ? (['free', 'token'] as const) : (['token', 'free'] as const);
      return receiver[0] === needed && receiver[1] === counter ? [left, counter] : ['done'];
    }
    if (sender[0] === 'name' && receiver[0] === 's' && receiver[1] === steps[sender[1]].from)
      return ['step', sender[1]];
    return sender[0] === 'guess' && receiver[0] === 's' && receiver[1] === 1 ? ['final'] : receiver;
  };
  const protocol = generateImmediate<State>({
    name: 'VASS reachability',
    model: 'IT',
    predicate: TRUE,
    inputs: [
      ['control', ['s', 0]],
      ['guess', ['guess']],
      ...range(0, dimension - 1).map((counter): [string, State] => [`free[${counter}]`, ['free', counter]]),
      ...steps.map((_, step): [string, State] => [`name[${step}]`, ['name', step]]),
    ],
    nameOf: ([kind, index]) => (index === undefined ? kind : `${kind}[${index}]`),
    accepts: ([kind]) => kind !== 'final',
    meet: (sender, receiver) => [[sender[0] === 'step' ? ['s', steps[sender[1]].to] : sender, heard(sender, receiver)]],
  });
  return { protocol, notes: ['Correct exactly if the target cannot be reached.'] };
}
