/** What `dunlin build` and the window's dialog can make, and from what. */
export type Source = 'predicate' | 'protocol' | 'two protocols' | 'machine' | 'circuit' | 'vass' | 'reactions';

export const CONSTRUCTIONS = {
  predicate: {
    source: 'predicate',
    title: 'Predicate to protocol',
    summary: 'a protocol that computes the predicate, in the simplest model at hand',
  },
  product: { source: 'two protocols', title: 'Product', summary: 'two protocols side by side, their outputs joined' },
  negation: { source: 'protocol', title: 'Negation', summary: 'the protocol with its outputs swapped' },
  turing: {
    source: 'machine',
    title: 'Turing machine to IO, one input',
    summary: 'correct on one input exactly if the machine accepts',
  },
  'turing-all': {
    source: 'machine',
    title: 'Turing machine to IO, all inputs',
    summary: 'computes false exactly if the machine does not accept',
  },
  circuit: {
    source: 'circuit',
    title: '∃∀ circuit to DO',
    summary: 'computes false exactly if ∃x ∀y circuit(x, y) is false',
  },
  'unit-vass': { source: 'vass', title: 'VASS to ±1-VASS', summary: 'a VASS that steps by one, from and to all zeros' },
  'vass-dt': {
    source: 'vass',
    title: 'VASS to DT',
    summary: 'correct on one input exactly if the target is unreachable',
  },
  'vass-it': { source: 'vass', title: 'VASS to IT', summary: 'computes true exactly if the target is unreachable' },
  deterministic: {
    source: 'protocol',
    title: 'Deterministic DT',
    summary: 'a DT protocol with one rule for each left side',
  },
  'all-inputs': {
    source: 'protocol',
    title: 'One input to all inputs, DT',
    summary: 'computes true exactly if the protocol is correct on the input',
  },
  reactions: {
    source: 'reactions',
    title: 'Reaction network to QT',
    summary: 'one agent runs the network, with the molecules as messages',
  },
} as const satisfies Record<string, { source: Source; title: string; summary: string }>;

export type ConstructionName = keyof typeof CONSTRUCTIONS;
export const CONSTRUCTION_NAMES = Object.keys(CONSTRUCTIONS) as ConstructionName[];
export const OPERATORS = ['and', 'or', 'xor', 'implies'] as const;
export type Operator = (typeof OPERATORS)[number];

export interface BuildRequest {
  readonly kind: ConstructionName;
  /** The predicate, or the content of each file. */
  readonly texts: readonly string[];
  readonly model?: string;
  readonly operator?: Operator;
  /** As in "x=3,y=2". */
  readonly input?: string;
  readonly parameters?: string;
  readonly format?: 'pop' | 'json';
}
