/** The names that an expression can use besides parameters and variables. */
import { obtain } from '../../basics/collections.ts';
import type { Span } from '../../basics/diagnostic.ts';
import { listed } from '../../basics/wording.ts';
import { printName } from '../../protocol/notation.ts';
import { FALSE, TRUE } from '../../protocol/predicate.ts';
import type { Protocol } from '../../protocol/protocol.ts';
import { baseOf, splitName, type Family } from '../syntax/families.ts';
import { Mistake, nearestName } from '../syntax/reporter.ts';
import type { Definition, NameNode, PlaceRole } from '../syntax/syntax.ts';
import type { Value } from './values.ts';

export const PLACE_ROLES = ['state', 'message'] as const;

/** A text's parameters, which carry what else it defines, for the short texts that come beside it. */
export type Parameters = ReadonlyMap<string, bigint> & { readonly definitions?: Definitions };

export interface Definitions {
  /** The plain words that are values. */
  readonly words: Set<string>;
  readonly functions: Map<string, Definition>;
  /** Functions whose definition has been reported as wrong. */
  readonly broken: Set<string>;
  readonly families: Record<PlaceRole, Map<string, Family>>;
}

export interface Collection {
  readonly role: PlaceRole;
  readonly names: readonly string[];
  has(name: string): boolean;
}

interface Fielded {
  readonly family: Family;
  readonly indices: readonly string[];
  readonly values: readonly Value[];
}

/** A name that reads as a number is that number. */
export function valueOfName(name: string): bigint | string {
  return /^(0|-?[1-9]\d*)$/.test(name) ? BigInt(name) : name;
}

const MOST_REMEMBERED = 250_000;

export class Vocabulary {
  readonly definitions: Definitions;
  /**
   * Called before the names of one base, or all names, are looked at, so that they can be declared first. With
   * `whole`, every one of them is needed.
   */
  demand?: (role: PlaceRole, base: string | undefined, where: Span, whole?: boolean) => void;
  readonly #names: Record<PlaceRole, Set<string>> = { state: new Set(), message: new Set() };
  readonly #members: Record<PlaceRole, Map<string, string[]>> = { state: new Map(), message: new Map() };
  readonly #all: Record<PlaceRole, string[]> = { state: [], message: [] };
  readonly #fielded = new Map<string, Fielded>();
  readonly #values = new Map<string, Set<string>>();
  #indices?: Set<string>;

  constructor(protocol?: Pick<Protocol, 'states' | 'messages'>, definitions?: Definitions) {
    this.definitions = {
      functions: new Map(),
      broken: new Set(),
      families: { state: new Map(), message: new Map() },
      ...definitions,
      words: new Set(definitions?.words),
    };
    for (const role of PLACE_ROLES) {
      for (const name of protocol?.[`${role}s`] ?? []) {
        this.add(role, name);
        this.learnWords(name);
      }
    }
  }

  add(role: PlaceRole, name: string): void {
    this.#names[role].add(name);
    this.#all[role].push(name);
    const base = baseOf(name);
    if (base !== name) obtain(this.#members[role], base, () => []).push(name);
  }

  /** Where "q[yes,0]" is a name, yes is a word, so the name can be written without quotes. */
  learnWords(name: string): void {
    if (!/[[,][^-\d]/.test(name)) return;
    for (const index of splitName(name).indices) if (!/^-?\d|\[/.test(index)) this.definitions.words.add(index);
  }

  has(role: PlaceRole, name: string, where: Span): boolean {
    if (!this.#names[role].has(name)) this.demand?.(role, baseOf(name), where);
    return this.#names[role].has(name);
  }

  /** Whether it is a word, a state or a message. */
  knows(name: string, where: Span): boolean {
    return this.definitions.words.has(name) || PLACE_ROLES.some((role) => this.has(role, name, where));
  }

  isValueOnly(name: string): boolean {
    return this.definitions.words.has(name) && PLACE_ROLES.every((role) => !this.#names[role].has(name));
  }

  /** The names that have been declared so far. */
  declared(): string[] {
    return [...this.#names.state, ...this.#names.message];
  }

  /** What `states`, `messages` or the base of a family stands for. */
  collection(node: NameNode, roles: readonly PlaceRole[] = PLACE_ROLES): Collection | undefined {
    if (node.indices.length > 0) return undefined;
    const whole = node.quoted ? undefined : roles.find((role) => `${role}s` === node.base.toLowerCase());
    for (const role of whole ? [whole] : roles) {
      this.demand?.(role, whole ? undefined : node.base, node, true);
      const names = whole ? this.#all[role] : this.#members[role].get(node.base);
      if (!names && !this.definitions.families[role].has(node.base)) continue;
      const has = (name: string): boolean =>
        this.#names[role].has(name) && (whole !== undefined || (name !== node.base && baseOf(name) === node.base));
      return { role, names: names ?? [], has };
    }
    return undefined;
  }

  /** Whether any name with indices has this base, so far. */
  hasFamily(base: string): boolean {
    return PLACE_ROLES.some((role) => this.#members[role].has(base) || this.definitions.families[role].has(base));
  }

  isField(name: string): boolean {
    const families = PLACE_ROLES.flatMap((role) => [...this.definitions.families[role].values()]);
    return families.some(({ fields }) => fields.includes(name));
  }

  /** Every value that the field has in any family. Ask only once all are declared. */
  valuesOf(field: string): ReadonlySet<string> {
    return obtain(this.#values, field, () => {
      const found = new Set<string>();
      for (const { role, base, fields } of PLACE_ROLES.flatMap((each) => [
        ...this.definitions.families[each].values(),
      ])) {
        const position = fields.indexOf(field);
        for (const name of position < 0 ? [] : (this.#members[role].get(base) ?? [])) {
          const { indices } = splitName(name);
          if (indices.length === fields.length) found.add(indices[position]);
        }
      }
      return found;
    });
  }

  /** Whether one of these words is an index of a declared name. Ask only once all are declared. */
  hasIndex(words: { keys(): Iterable<string> }): boolean {
    this.#indices ??= new Set(
      this.declared().flatMap((name) => (/[[,][^-\d]/.test(name) ? splitName(name).indices : [])),
    );
    return [...words.keys()].some((word) => this.#indices!.has(word));
  }

  get hasMessages(): boolean {
    return this.#all.message.length > 0;
  }

  bases(): string[] {
    return PLACE_ROLES.flatMap((role) => [...this.#members[role].keys(), `${role}s`]);
  }

  /** The state or message, which need not be declared, with the position of one of its fields. */
  field(name: string, field: NameNode): { of: Fielded; position: number } {
    const known = this.#fielded.get(name);
    const position = known?.family.fields.indexOf(field.base) ?? -1;
    if (position >= 0) return { of: known!, position };
    const { base, indices } = splitName(name);
    const fields: string[] = [];
    for (const role of PLACE_ROLES) {
      const family = this.definitions.families[role].get(base);
      if (family?.fields.length !== indices.length) continue;
      fields.push(...family.fields);
      if (!family.fields.includes(field.base)) continue;
      const values = indices.map((index) => (index === 'true' ? TRUE : index === 'false' ? FALSE : valueOfName(index)));
      if (this.#fielded.size >= MOST_REMEMBERED) this.#fielded.clear();
      this.#fielded.set(name, { family, indices, values });
      return this.field(name, field);
    }
    throw new Mistake(
      field,
      'undeclared',
      `${printName(name)} has no field ${printName(field.base)}.`,
      fields.length > 0
        ? `Did you mean ${nearestName(field.base, fields)}? The fields are ${listed(fields)}.`
        : 'Declare fields as in: states q[vote in {yes, no}]. Put a name that holds . or { in double quotes.',
    );
  }
}
