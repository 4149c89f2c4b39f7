/** The states and the words of a text, with a formula for which indices are declared. */
import {
  descendants,
  expressionsOf,
  variablesOf,
  type NameNode,
  type NamingStatement,
  type Statement,
} from '../../../../src-shared/language/syntax/syntax.ts';
import { agentCalled, of, type Agent } from './agents.ts';
import { and, anyOf, equal, NO, number, Outside, YES, type Term } from './terms.ts';
import { agentOf, encoded, isName, sortOf, type Kind, type Name, type Sort, type Value } from './values.ts';

export interface Declaration {
  readonly statement: NamingStatement;
  readonly node: NameNode;
}

/** What the declarations of a kind come to: which agents `a…` they declare, and a condition under which there are some. */
export interface Declared {
  readonly member: Term;
  readonly inhabited: Term;
}

const UNNAMED = ['i', 'j', 'l', 'h'];

/** A name in quotes that has indices, or looks like a number, is another spelling of something else. */
export function plainBase({ base, quoted, computed }: NameNode): string {
  if (computed || (quoted && /[[\],]|^-?\d|^(true|false)$/.test(base))) throw new Outside(`the name ${base}`);
  return base;
}

function indexNames({ fields, indices }: NameNode): string[] {
  const names = fields
    ? fields.map((field) => field.variable.base)
    : indices.map((index) => (index.kind === 'name' ? index.name.base : ''));
  const usable = !names.includes('') && new Set(names).size === names.length;
  return usable ? names : names.map((_, at) => UNNAMED[at] ?? `i${at + 1}`);
}

/** A word is a value if it stands in a set that something runs over. */
function wordsIn(statement: Statement): string[] {
  const all = descendants(expressionsOf(statement));
  const searched = new Set(all.flatMap((each) => (each.kind === 'member' ? [each.domain] : [])));
  const bound = new Set(variablesOf(statement).map(({ base }) => base));
  return all
    .flatMap((each) => (each.kind === 'set' && !searched.has(each) ? each.operands : []))
    .flatMap((each) => (each.kind === 'name' && each.name.indices.length === 0 ? [plainBase(each.name)] : []))
    .filter((word) => !bound.has(word));
}

export class States {
  readonly kinds = new Map<string, Kind>();
  readonly words: ReadonlySet<string>;
  /** The most indices that a state has. */
  readonly width: number;
  readonly #declarations = new Map<Kind, Declaration[]>();
  readonly #declared = new Map<Kind, Declared | 'under way'>();
  readonly #read: (kind: Kind, declaration: Declaration) => Declared;

  constructor(statements: readonly Statement[], read: (kind: Kind, declaration: Declaration) => Declared) {
    this.#read = read;
    for (const statement of statements) {
      if (statement.kind !== 'states') continue;
      for (const node of statement.names) {
        const base = plainBase(node);
        const indices = indexNames(node);
        const fielded = node.fields !== undefined;
        const kind = this.kinds.get(base) ?? { code: this.kinds.size, base, indices, fielded, isState: true };
        if (
          kind.indices.length !== indices.length ||
          (fielded && String(kind.indices) !== String(indices)) ||
          (fielded && !kind.fielded)
        )
          throw new Outside(`states ${base} of different forms`);
        this.kinds.set(base, kind);
        this.#declarations.set(kind, [...(this.#declarations.get(kind) ?? []), { statement, node }]);
      }
    }
    const parameters = new Set(statements.flatMap((each) => (each.kind === 'param' ? [each.name.base] : [])));
    this.words = new Set(statements.flatMap(wordsIn).filter((word) => !parameters.has(word)));
    for (const base of this.words) {
      if (this.kinds.get(base)?.indices.length) throw new Outside(`${base} as both a word and a family`);
      if (!this.kinds.has(base))
        this.kinds.set(base, { code: this.kinds.size, base, indices: [], fielded: false, isState: false, sorts: [] });
    }
    this.width = Math.max(0, ...[...this.kinds.values()].map(({ indices }) => indices.length));
  }

  get stateKinds(): Kind[] {
    return [...this.#declarations.keys()];
  }

  /** The agent of the body of a sum. */
  get anyAgent(): Agent {
    return agentCalled('a', this.width);
  }

  /** That the agent `a…` is in a declared state. */
  get member(): Term {
    return anyOf(this.stateKinds.map((kind) => this.declared(kind).member));
  }

  declared(kind: Kind): Declared {
    const known = this.#declared.get(kind);
    if (known === 'under way') throw new Outside(`a declaration of ${kind.base} that speaks of ${kind.base}`);
    if (known) return known;
    this.#declared.set(kind, 'under way');
    const each = (this.#declarations.get(kind) ?? []).map((declaration) => this.#read(kind, declaration));
    const declared = {
      member: anyOf(each.map(({ member }) => member)),
      inhabited: anyOf(each.map(({ inhabited }) => inhabited)),
    };
    this.#declared.set(kind, declared);
    return declared;
  }

  isDeclared({ options }: Name): Term {
    return anyOf(
      options.map((option) =>
        and(option.guard, of(this.declared(option.kind).member, agentOf({ options: [option] }, this.width))),
      ),
    );
  }

  /** The name of a kind with these indices, which need not be declared. The first to be made sets their sorts. */
  named(kind: Kind, indices: readonly Value[]): Name {
    const sorts = indices.map(sortOf);
    if (indices.length !== kind.indices.length || String((kind.sorts ??= sorts)) !== String(sorts))
      throw new Outside(`indices of ${kind.base} of different kinds`);
    return { options: [{ guard: YES, kind, indices: indices.map(encoded) }] };
  }

  decoded(index: Term, sort: Sort): Value {
    if (sort !== 'word') return sort === 'number' ? index : equal(index, number(1));
    const options = [...this.kinds.values()]
      .filter(({ indices }) => indices.length === 0)
      .map((kind) => ({ guard: equal(index, number(kind.code)), kind, indices: [] }));
    return { options: options.filter(({ guard }) => guard !== NO) };
  }

  agent(value: Value): Agent {
    if (!isName(value)) throw new Outside('a number as the name of a state');
    return agentOf(value, this.width);
  }
}
