/** The parts of a stage proof by name: patterns, weighted counts and rules, and the terms that its wording uses. */
import { listed } from '../basics/wording.ts';
import { printName } from '../protocol/notation.ts';
import type { Pattern, Proof, Weights } from './proof.ts';

export interface GlossaryEntry {
  readonly term: string;
  /** Finds the term, in any of its forms, in the words of a proof. */
  readonly spelling: RegExp;
  readonly meaning: string;
}

export const GLOSSARY: readonly GlossaryEntry[] = [
  {
    term: 'fair run',
    spelling: /(?<!weakly )\bfair runs?\b/i,
    meaning: 'An endless run that comes again and again to every configuration that stays within its reach.',
  },
  {
    term: 'weakly fair run',
    spelling: /\bweakly fair runs?\b/i,
    meaning: 'An endless run in which every ordered pair of agents meets again and again. Nothing else is promised.',
  },
  {
    term: 'bottom component',
    spelling: /\bbottom components?\b/i,
    meaning:
      'Configurations that can all reach each other, and no others. A fair run that enters one visits all of it.',
  },
  {
    term: 'live',
    spelling: /\blive\b/i,
    meaning: 'A rule is live in a stage as long as the proof has not shown that it stops firing.',
  },
  {
    term: 'dead',
    spelling: /\b(dead|dies?)\b/i,
    meaning: 'A rule is dead when, from some point of the run on, it never fires again.',
  },
  {
    term: 'drain',
    spelling: /\bdrain(s|ed|ing)?\b/i,
    meaning: 'To take only steps that lower some count. That must end, and the proof looks at where it does.',
  },
  {
    term: 'state equation',
    spelling: /\bstate equation\b/i,
    meaning:
      'Bookkeeping: each count is its start plus what the rules added, less what they took. What does not balance cannot be reached.',
  },
  {
    term: 'lemma',
    spelling: /\blemmas?\b/i,
    meaning: 'A fact about all runs. It rules out configurations that the state equation would allow.',
  },
  {
    term: 'trap',
    spelling: /\btraps?\b/i,
    meaning: 'A group of states that, once occupied, stays so, unless one of a few named rules fires.',
  },
  {
    term: 'siphon',
    spelling: /\bsiphons?\b/i,
    meaning: 'A group of states that, once empty, stays so, unless one of a few named rules fires.',
  },
  {
    term: 'support',
    spelling: /\bSupport:/,
    meaning: 'A group of states that must be occupied as long as certain others are, as a floor bears those above it.',
  },
  {
    term: 'factor',
    spelling: /\bfactors?\b/i,
    meaning: 'A smaller protocol that is left when a part of each state is forgotten, and that the rest never hinders.',
  },
  {
    term: 'normal form',
    spelling: /\b(normal forms?|least configuration)\b/i,
    meaning:
      'The least of the configurations that can reach each other, in a fixed order. It stands for all of them in the proof.',
  },
  {
    term: 'shortcut',
    spelling: /\bshortcuts?\b/i,
    meaning: 'A sequence of steps among a few agents. They can take it whatever the other agents are.',
  },
];

/** The entries whose terms the text uses. */
export function termsIn(text: string): GlossaryEntry[] {
  return GLOSSARY.filter(({ spelling }) => spelling.test(text));
}

/** "a", or "{a, 2×b}". */
export function patternName(proof: Proof, pattern: Pattern): string {
  const names = [...new Set(pattern)].map((place) => {
    const count = pattern.lastIndexOf(place) - pattern.indexOf(place) + 1;
    return (count === 1 ? '' : `${count}×`) + printName(proof.places[place]);
  });
  return pattern.length === 1 ? names[0] : `{${names.join(', ')}}`;
}

/** "a, b or c", and "a, b or 4 others" where there are many. */
export function anyOf(items: readonly string[], most = 6): string {
  if (items.length > most + 1) return `${items.slice(0, most).join(', ')} or ${items.length - most} others`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} or ${items.at(-1)}`;
}

export function patternWords(proof: Proof, patterns: readonly Pattern[]): string {
  return anyOf(patterns.map((pattern) => patternName(proof, pattern)));
}

/** "2·#a − #b", where #a is the number of agents in a. */
export function weightWords(proof: Proof, weights: Weights): string {
  const terms = weights
    .slice(0, 8)
    .map(
      ([place, weight]) => `${weight.replace(/^(-?)1$/, '$1').replace(/\d$/, '$&·')}#${printName(proof.places[place])}`,
    );
  const joined = terms.map((term, at) =>
    term[0] === '-' ? `${at ? ' − ' : '−'}${term.slice(1)}` : (at ? ' + ' : '') + term,
  );
  return joined.join('') + (weights.length > 8 ? ' + …' : '');
}

/** "the number of agents in a or b" where all weights are the same, and otherwise the weighted sum. */
export function measureWords(proof: Proof, weights: Weights): string {
  const plain = weights.length > 0 && weights.every(([, weight]) => weight === weights[0][1] && weight[0] !== '-');
  const messages = weights.filter(([place]) => place >= proof.states).length;
  if (!plain || (messages > 0 && messages < weights.length)) return `the count ${weightWords(proof, weights)}`;
  const names = anyOf(weights.map(([place]) => printName(proof.places[place])));
  return `the number of ${messages > 0 ? 'messages' : 'agents in'} ${names}`;
}

export function proofRule(proof: Proof, rule: number): string {
  const { pre, post } = proof.rules[rule];
  const [left, right] = [pre, post].map((side) => side.map((place) => printName(proof.places[place])));
  if (post.length === 0) return `${left[0]} crashes`;
  if (post.length > pre.length) return `${left[0]} sends ${right[1]}${pre[0] === post[0] ? '' : ` -> ${right[0]}`}`;
  if (post.length < pre.length) return `${left[0]} receives ${left[1]} -> ${right[0]}`;
  return `${left.join(', ')} -> ${right.join(', ')}`;
}

export function ruleWords(proof: Proof, rules: readonly number[], most = 3): string {
  return listed(
    rules.map((rule) => `(${proofRule(proof, rule)})`),
    most,
  );
}
