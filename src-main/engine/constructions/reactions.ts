/**
 * A binary reaction network as a QT protocol. The molecules are messages. One agent puts in the initial ones, and then
 * over and over takes any two and sends what they react to, or the same two again. The paper leaves the output open:
 * here the agent gives 1 from the moment that it sends one of the goal species.
 */
import { sum } from '../../../src-shared/basics/collections.ts';
import { readJson, type JsonValue } from '../../../src-shared/formats/json-document.ts';
import { TRUE } from '../../../src-shared/protocol/predicate.ts';
import { keyOf } from '../../../src-shared/protocol/protocol.ts';
import { generateDelayed, MOST_BUILT_STATES, refuseMoreThan, tuple, type Built } from './generator.ts';
import { oneOfEach, oneOfEachNote } from './turing.ts';

export interface Network {
  readonly initial: readonly string[];
  readonly reactions: readonly { readonly reactants: readonly string[]; readonly products: readonly string[] }[];
  readonly goal: readonly string[];
}

/** "2 A + B", or nothing. */
function molecules(text: string, source: JsonValue): string[] {
  const terms =
    text.trim() === '' || text.trim() === '0'
      ? []
      : text
          .normalize('NFC')
          .split('+')
          .map((term) => /^\s*(\d*)\s*(\p{L}[\p{L}\p{N}_']{0,40})\s*$/u.exec(term));
  if (!terms.every((term) => term !== null)) throw source.wrong('made of sums such as "2 A + B"');
  refuseMoreThan(MOST_BUILT_STATES, sum(terms.map(([, count]) => Number(count || 1))), 'states');
  return terms.flatMap(([, count, species]) => new Array<string>(Number(count || 1)).fill(species));
}

export function readNetwork(text: string): Network {
  return readJson(text, 'reaction network', (root) => ({
    initial: molecules(root.field('initial').string(), root.field('initial')),
    goal: root
      .field('goal')
      .items()
      .map((species) => species.name().normalize('NFC')),
    reactions: root
      .field('reactions')
      .items()
      .map((reaction) => {
        const [reactants, products, ...more] = reaction
          .string()
          .split(/[-−–]>|→/)
          .map((side) => molecules(side, reaction));
        if (reactants.length !== 2 || !products || more.length > 0)
          throw reaction.wrong('a reaction of exactly two molecules, such as "A + B -> 2 C"');
        return { reactants, products };
      }),
  }));
}

type State =
  | 'idle'
  | { readonly met: boolean; readonly holds?: string }
  /** `batch` names the list of molecules, of which `sent` are out. */
  | { readonly met: boolean; readonly batch: string; readonly molecules: readonly string[]; readonly sent: number };

export function reactionProtocol({ initial, reactions, goal }: Network): Built {
  const byReactants = Map.groupBy(reactions.entries(), ([, { reactants }]) => keyOf(reactants.toSorted()));
  const sending = (met: boolean, batch: string, list: readonly string[], sent = 0): State =>
    sent < list.length ? { met, batch, molecules: list, sent } : { met };
  const protocol = generateDelayed<State, string>({
    name: 'Reaction network',
    model: 'QT',
    predicate: TRUE,
    precondition: oneOfEach(['reactor', 'idle']),
    inputs: [
      ['reactor', sending(false, 'initial', initial)],
      ['idle', 'idle'],
    ],
    nameOf: (state) =>
      state === 'idle'
        ? state
        : tuple(
            ...('batch' in state ? [state.batch, state.sent] : [state.holds ? `holds ${state.holds}` : 'ready']),
            Number(state.met),
          ),
    nameOfMessage: (species) => species,
    accepts: (state) => state === 'idle' || state.met,
    send: (state) => {
      if (state === 'idle' || !('batch' in state)) return [];
      const species = state.molecules[state.sent];
      return [[species, sending(state.met || goal.includes(species), state.batch, state.molecules, state.sent + 1)]];
    },
    receive: (state, species) => {
      if (state === 'idle' || 'batch' in state) return [];
      if (state.holds === undefined) return [{ ...state, holds: species }];
      const pair = [state.holds, species].sort();
      return (
        byReactants
          .get(keyOf(pair))
          ?.map(([index, { products }]) => sending(state.met, `reaction ${index + 1}`, products)) ?? [
          sending(state.met, `return ${pair.join(' ')}`, pair),
        ]
      );
    },
  });
  return {
    protocol,
    notes: [
      'Correct exactly if every fair run of the network makes a goal species.',
      oneOfEachNote(['reactor', 'idle']),
    ],
  };
}
