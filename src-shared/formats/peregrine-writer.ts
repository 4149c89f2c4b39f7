/** Writes Peregrine's text format, whose names hold only letters, digits and `_`. */
import { unique } from '../basics/collections.ts';
import { completedRules } from '../protocol/completion.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { chancesIn, logicOf, requireImmediate, type Written } from './foreign.ts';
import { SECTIONS } from './peregrine.ts';

/** Gives out plain names, each once. States and transitions share them, since both are nodes of one net. */
class Namer {
  readonly #taken = new Set([...SECTIONS, 'population', 'protocol']);
  readonly #suffixes = new Map<string, number>();

  /** Names that are plain already are served first, so they stay as they are. */
  name(wanted: readonly string[], prefix: string): string[] {
    const kept = wanted.map((name) => /^[A-Za-z]\w*$/.test(name) && !this.#taken.has(name) && this.#taken.add(name));
    return wanted.map((name, at) => (kept[at] ? name : this.#fresh(name, prefix)));
  }

  #fresh(name: string, prefix: string): string {
    const plain = name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/-(?=\d)/g, 'm')
      .replace(/\W+/g, '_')
      .replace(/^_|_$/g, '');
    const stem = /^[A-Za-z]/.test(plain) ? plain : prefix + plain;
    let fresh = stem;
    for (let suffix = this.#suffixes.get(stem) ?? 2; this.#taken.has(fresh); this.#suffixes.set(stem, suffix))
      fresh = `${stem}_${suffix++}`;
    this.#taken.add(fresh);
    return fresh;
  }
}

export function writePeregrine(protocol: Protocol): Written {
  requireImmediate(protocol, "Peregrine's format");
  const rules = completedRules(protocol);
  const namer = new Namer();
  const states = new Map(namer.name(protocol.states, 'q').map((name, at) => [protocol.states[at], name]));
  const labels = namer.name(
    rules.map(({ name }, index) => name ?? `t${index + 1}`),
    't',
  );
  const list = (names: readonly string[], between = ' '): string =>
    `{ ${names.map((name) => states.get(name)).join(between)} }`;
  const accepting = new Set(protocol.trueStates);
  const lines = [
    `population protocol "${protocol.name.replace(/["\\]/g, '\\$&')}" {`,
    `  states ${list(protocol.states)}`,
    `  transitions { ${labels.join(' ')} }`,
    '  arcs {',
    ...rules.map(({ pre, post }, index) => `    ${list(pre, ', ')} -> ${labels[index]} -> ${list(post, ', ')}`),
    '  }',
    `  initial ${list(unique(protocol.inputs.map(({ state }) => state)))}`,
    `  true ${list(protocol.trueStates)}`,
    `  false ${list(protocol.states.filter((state) => !accepting.has(state)))}`,
    '}',
  ];
  const renamed = [...states].find(([name, plain]) => name !== plain);
  const dropped = [
    ...logicOf(protocol),
    ...(protocol.leaders ? ['the leaders'] : []),
    ...chancesIn(protocol),
    ...(protocol.inputs.some(({ symbol, state }) => symbol !== state)
      ? ['the input symbols (their states are marked initial)']
      : []),
    ...(protocol.model === 'PP' ? [] : [`the model ${protocol.model}, and with it the order within a pair`]),
    ...(renamed ? [`the exact names (${renamed[0]} becomes ${renamed[1]})`] : []),
    ...(rules.some(({ name }, at) => name && name !== labels[at]) ? ['the exact labels of the rules'] : []),
  ];
  return { text: `${lines.join('\n')}\n`, dropped };
}
