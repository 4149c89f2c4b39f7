/** The outputs that the agents can agree on, each with the condition that they do. */
import type { AnyOutput } from '../../../src-shared/answers/verification.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { listed } from '../../../src-shared/basics/wording.ts';
import { satisfies, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { printInput, printName } from '../../../src-shared/protocol/notation.ts';
import type { Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { expectedOutput } from '../model/inputs.ts';
import { consensusOn } from '../model/lowering.ts';

export interface Consensus {
  readonly output: AnyOutput;
  readonly condition: Formula;
}

export function consensusesOf(protocol: Protocol): Consensus[] {
  const outputs: AnyOutput[] = protocol.outputs?.map(({ name }) => name) ?? [0, 1];
  return outputs.map((output) => ({ output, condition: consensusOn(protocol, String(output)) }));
}

/** What the predicate or an answer asks of this input. */
export function askedOutput(protocol: Protocol, input: Counts): AnyOutput | undefined {
  const met = protocol.answers?.filter(({ condition }) => satisfies(input, condition)).map(({ output }) => output);
  if (met && met.length > 1)
    throw new Refusal(
      `The input ${printInput(input)} meets the answers ${listed(met.map(printName))}, but can have only one.`,
    );
  return met ? met.at(0) : expectedOutput(protocol, input);
}
