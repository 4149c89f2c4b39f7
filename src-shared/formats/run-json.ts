/** A run as Dunlin prints it: a verdict with its counterexample, the counterexample alone, or a reach witness. */
import { checkCounts } from '../language/evaluation/arguments.ts';
import { Mistake } from '../language/syntax/reporter.ts';
import { completedRules } from '../protocol/completion.ts';
import {
  fire,
  initialConfiguration,
  repetitions,
  tally,
  type Configuration,
  type Counts,
  type Step,
} from '../protocol/configuration.ts';
import { ruleKey, symbolsOf, type Protocol } from '../protocol/protocol.ts';
import { readJson } from './json-document.ts';

export function readRun(text: string, protocol: Protocol): { start: Counts; steps: Step[] } {
  return readJson(text, 'run', (root) => {
    const run = root.field('counterexample').present ? root.field('counterexample') : root;
    const fromInput = !run.field('from').present;
    const given = run.field(fromInput ? 'input' : 'from');
    const counts = tally(given.keys().map((name) => [name, given.field(name).integer(0)]));
    checkCounts(counts, fromInput ? symbolsOf(protocol) : protocol.states, fromInput ? 'input symbol' : 'state');
    const start: Configuration = fromInput ? initialConfiguration(protocol, counts) : { agents: counts, pool: {} };
    const rules = new Set(completedRules(protocol).map(ruleKey));
    let current = start;
    const steps = run
      .field('steps')
      .items()
      .map((entry, index) => {
        const [pre, post] = ['pre', 'post'].map((side) =>
          entry
            .field(side)
            .items()
            .map((name) => name.name()),
        );
        const step = { pre, post, times: entry.field('times').present ? entry.field('times').integer(1) : 1 };
        if (!rules.has(ruleKey(step)))
          throw new Mistake(entry.where, 'format', `Step ${index + 1} is no rule of the protocol.`);
        if (repetitions(current, step) < step.times)
          throw new Mistake(
            entry.where,
            'format',
            `Step ${index + 1} is not enabled${step.times > 1 ? ` ${step.times} times` : ''}.`,
          );
        current = fire(current, step, step.times);
        return step;
      });
    return { start: start.agents, steps };
  });
}
