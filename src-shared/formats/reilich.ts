/** The format of Reilich's simulator: `states; inputs; true states; p, q -> r, s; …`. */
import { obtain } from '../basics/collections.ts';
import { ProtocolBuilder } from '../language/evaluation/builder.ts';
import { Mistake, type Reporter } from '../language/syntax/reporter.ts';
import { keyOf, type Protocol } from '../protocol/protocol.ts';
import { addInitialStates, addOutputs, type Placed, type Word } from './foreign.ts';
import { requireConserving } from './net-rules.ts';

/** The trimmed pieces between separators, with their places. */
function split({ text, from }: Word, separator: RegExp): Word[] {
  const cuts = [...text.matchAll(separator), { index: text.length, 0: '' }];
  return cuts.map((cut, at) => {
    const start = at === 0 ? 0 : cuts[at - 1].index + cuts[at - 1][0].length;
    const piece = text.slice(start, cut.index);
    const first = from + start + piece.length - piece.trimStart().length;
    return { text: piece.trim(), from: first, to: first + piece.trim().length };
  });
}

function names(list: Word): Placed[] {
  return split(list, /,/g)
    .filter(({ text }) => text !== '')
    .map((word) => {
      if (/\n/.test(word.text))
        throw new Mistake(word, 'syntax', 'A name runs over two lines.', 'Is a comma or a semicolon missing?');
      return { text: word.text, where: word };
    });
}

export function readReilich(text: string, reporter: Reporter): Protocol | undefined {
  const builder = new ProtocolBuilder(reporter);
  const [states, inputs, accepting, ...rules] = split({ text, from: 0, to: text.length }, /;/g);
  for (const { text: state, where } of names(states)) builder.declare('state', state, where);
  addInitialStates(builder, names(inputs));
  addOutputs(builder, names(accepting), [], reporter);
  const firstOutcomes = new Map<string, string>();
  let told = false;
  for (const rule of rules.filter((each) => each.text !== '')) {
    reporter.attempt(() => {
      const sides = split(rule, /[-−–]>|→/g).map(names);
      if (sides.length !== 2) throw new Mistake(rule, 'syntax', 'This is no rule.', 'A rule reads: p, q -> r, s;');
      const [pre, post] = sides.map((side) => side.map((state) => state.text));
      requireConserving('This rule', 'agent', [pre.length, post.length], rule);
      if (obtain(firstOutcomes, keyOf(pre), () => keyOf(post)) !== keyOf(post)) {
        const message = 'Rules with the same left side are read as a choice, while the simulator keeps only the last.';
        if (!told) reporter.warn(rule, 'format', message);
        told = true;
      }
      builder.rule({ pre, post }, { whole: rule, names: sides.flat().map(({ where }) => where) });
    });
  }
  return builder.finish();
}
