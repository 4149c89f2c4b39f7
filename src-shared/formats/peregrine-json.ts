/** The JSON of Peregrine and its family of tools. */
import { ProtocolBuilder } from '../language/evaluation/builder.ts';
import type { Reporter } from '../language/syntax/reporter.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { declareAll, readTransitions } from './dunlin-json.ts';
import { addInitialStates, addOutputs, type Placed } from './foreign.ts';
import type { JsonValue } from './json-document.ts';
import { requireConserving } from './net-rules.ts';
import { addPeregrineFormula } from './peregrine-formula.ts';

const FORMULAS = ['predicate', 'precondition'] as const;
const UNDERSTOOD = ['title', 'states', 'transitions', 'initialStates', 'trueStates', 'falseStates', ...FORMULAS];
const DECORATION = ['description', 'statesStyle', 'name', 'author', 'comment', '$schema'];

const isEmpty = ({ value, present }: JsonValue): boolean =>
  !present || value === '' || (typeof value === 'object' && Object.keys(value!).length === 0);

export function readPeregrineJson(root: JsonValue, reporter: Reporter): Protocol | undefined {
  const builder = new ProtocolBuilder(reporter);
  const names = (list: JsonValue[]): Placed[] => list.map((name) => ({ text: name.name(), where: name.where }));
  for (const key of root.keys()) {
    const field = root.field(key);
    if (UNDERSTOOD.includes(key) || DECORATION.includes(key) || isEmpty(field)) continue;
    if (/^leaders?(_?states)?$/i.test(key)) {
      const hint =
        'List them among the initial states instead, and fix their number, as in "precondition": "C[L] == 1".';
      reporter.error(field.where, 'format', 'Leaders are not read, and without them this is another protocol.', hint);
    } else reporter.warn(field.where, 'dropped', `The field "${key}" is not used.`);
  }
  if (root.field('title').present) builder.name = root.field('title').name().trim();
  const states = root.field('states').items();
  declareAll(builder, 'state', states, reporter);
  addInitialStates(builder, names(root.field('initialStates').items()));
  const rejecting = root.field('falseStates');
  addOutputs(builder, names(root.field('trueStates').items()), names(rejecting.optionalItems()), reporter);
  builder.setModel('PP', root.where);
  const transitions = root.field('transitions').items();
  const conserving = transitions.filter((transition) =>
    reporter.attempt(() => {
      const name = transition.field('name');
      const subject = name.present ? `The transition "${name.name()}"` : 'This transition';
      const sizes = ['pre', 'post'].map((side) => transition.field(side).items().length);
      requireConserving(subject, 'agent', sizes, transition.where);
      return true;
    }),
  );
  readTransitions(builder, conserving, reporter);
  for (const key of FORMULAS.filter((name) => root.field(name).present))
    addPeregrineFormula(builder, key, root.field(key).value, root.field(key).where, reporter);
  return builder.finish();
}
