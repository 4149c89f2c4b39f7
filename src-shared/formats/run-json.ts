/** A run as Dunlin prints it: a verdict with its counterexample, the counterexample alone, or a reach witness. */
import type { LoopStep } from '../answers/verification.ts';
import type { Lasso } from '../history/runs.ts';
import { checkCounts } from '../language/evaluation/arguments.ts';
import { Mistake } from '../language/syntax/reporter.ts';
import { completedRules } from '../protocol/completion.ts';
import {
  fire,
  initialConfiguration,
  repetitions,
  sameCounts,
  sizeOf,
  tally,
  type Configuration,
  type Step,
} from '../protocol/configuration.ts';
import { keyOf, ruleKey, symbolsOf, type Protocol } from '../protocol/protocol.ts';
import { readJson, type JsonValue } from './json-document.ts';

const namesIn = (list: JsonValue): string[] => list.items().map((name) => name.name());

/** A loop on named agents is read too, since the steps before it often show nothing wrong. */
export function readRun(text: string, protocol: Protocol): Lasso {
  return readJson(text, 'run', (root) => {
    const run = root.field('counterexample').present ? root.field('counterexample') : root;
    const fromInput = !run.field('from').present;
    const given = run.field(fromInput ? 'input' : 'from');
    const counts = tally(given.keys().map((name) => [name, given.field(name).integer(0)]));
    checkCounts(counts, fromInput ? symbolsOf(protocol) : protocol.states, fromInput ? 'input symbol' : 'state');
    const start: Configuration = fromInput ? initialConfiguration(protocol, counts) : { agents: counts, pool: {} };
    const rules = new Set(completedRules(protocol).map(ruleKey));
    const isRule = ({ pre, post }: Step): boolean =>
      rules.has(ruleKey({ pre, post })) ||
      (protocol.model === 'PP' && rules.has(ruleKey({ pre: pre.toReversed(), post: post.toReversed() })));
    let current = start;
    const readStep = (entry: JsonValue, title: string): Step => {
      const pre = namesIn(entry.field('pre'));
      const post = namesIn(entry.field('post'));
      const step = { pre, post, times: entry.field('times').present ? entry.field('times').integer(1) : 1 };
      const crash = pre.length === 1 && post.length === 0;
      if (!crash && !isRule(step)) throw new Mistake(entry.where, 'format', `${title} is no rule of the protocol.`);
      if (repetitions(current, step) < step.times)
        throw new Mistake(
          entry.where,
          'format',
          `${title} is not enabled${step.times > 1 ? ` ${step.times} times` : ''}.`,
        );
      current = fire(current, step, step.times);
      if (crash && sizeOf(current.agents) < 2)
        throw new Mistake(entry.where, 'format', `${title} leaves fewer than two agents.`);
      return step;
    };
    const steps = run
      .field('steps')
      .items()
      .map((entry, index) => readStep(entry, `Step ${index + 1}`));
    if (!run.field('named').present) return { start: start.agents, steps };

    const named = namesIn(run.field('named'));
    if (!sameCounts(tally(named.map((state) => [state, 1])), current.agents))
      throw run.field('named').wrong('the states of the agents that are there after the steps');
    const states = [...named];
    const readMeeting = (entry: JsonValue, index: number): LoopStep[] => {
      if (entry.field('idle').present) return [];
      const step = readStep(entry, `Step ${index + 1} of the loop`);
      const [first, second] = entry
        .field('agents')
        .items()
        .map((agent) => agent.integer(1));
      if (first === second || step.times > 1 || keyOf([states[first - 1], states[second - 1]]) !== keyOf(step.pre))
        throw entry.field('agents').wrong('the numbers of two agents that are in the states of this step');
      [states[first - 1], states[second - 1]] = step.post;
      return [{ ...step, agents: [first, second] }];
    };
    const loop = run.field('loop').items().flatMap(readMeeting);
    if (keyOf(states) !== keyOf(named)) throw run.field('loop').wrong('steps that take each agent back to its state');
    return { start: start.agents, steps: [...steps, ...loop], loopFrom: steps.length, named };
  });
}
