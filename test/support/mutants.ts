/** Seeded one-edit mutants of the correct examples, each within its example's model. */
import { Budget } from '../../src-main/engine/model/budget.ts';
import { Trials } from '../../src-main/engine/repair/trials.ts';
import { examples } from '../../src-main/examples.ts';
import { writeDunlinJson } from '../../src-shared/formats/dunlin-json.ts';
import { read } from '../../src-shared/formats/reading.ts';
import { dice, protocolFrom } from './protocols.ts';

export const correctExamples = () =>
  examples()
    .filter(({ verdict }) => verdict === 'correct')
    .map(({ id, source }) => ({ id, protocol: protocolFrom(source) }));

function edit({ states, messages, rules, trueStates }, { between, choose }) {
  const at = between(0, rules.length - 1);
  const { pre, post } = rules[at];
  const other = (side, place) => side.with(place, choose(messages.length > 0 && place === 1 ? messages : states));
  const anywhere = (side) => other(side, between(0, side.length - 1));
  const state = choose(states);
  return choose([
    { rules: rules.toSpliced(at, 1) },
    { rules: rules.with(at, { ...rules[at], post: anywhere(post) }) },
    { rules: rules.with(at, { ...rules[at], post: anywhere(anywhere(post)) }) },
    { rules: [...rules, { pre: anywhere(pre), post: anywhere(post) }] },
    { trueStates: trueStates.includes(state) ? trueStates.filter((each) => each !== state) : [...trueStates, state] },
  ]);
}

/** One that its model allows and that fails, or fails a check, on a small input, or nothing if forty tries give none. */
export async function brokenMutant(protocol, seed) {
  const random = dice(seed);
  for (let tries = 0; tries < 40; tries++) {
    const mutant = read(writeDunlinJson({ ...protocol, ...edit(protocol, random) })).protocol;
    if (mutant && (await new Trials(new Budget()).faultOf(mutant, false))) return mutant;
  }
  return undefined;
}
