/** Everything that a worker can be asked to do. Each engine is loaded when it is first needed. */
import type { BuildRequest } from '../../src-shared/answers/constructions.ts';
import type { SimulationRequest } from '../../src-shared/answers/probability.ts';
import type { Proof } from '../../src-shared/answers/proof.ts';
import type { Question } from '../../src-shared/answers/verification.ts';
import type { ExportFormat } from '../../src-shared/formats/export-formats.ts';
import type { WriteOptions } from '../../src-shared/formats/writing.ts';
import type { SetExpression } from '../../src-shared/language/set-expression.ts';
import type { Counts, Output } from '../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/budget.ts';
import type { Sizes } from '../engine/sizes.ts';

const decision = (): Promise<typeof import('../engine/counting/decision.ts')> =>
  import('../engine/counting/decision.ts');

const queries = (): Promise<typeof import('../engine/counting/queries.ts')> => import('../engine/counting/queries.ts');

export const TASKS = {
  input: async (budget: Budget, protocol: Protocol, input: Counts) =>
    (await import('../engine/inputs.ts')).verifyInput(protocol, input, budget),
  search: async (budget: Budget, protocol: Protocol, sizes: Sizes) =>
    (await import('../engine/sizes.ts')).searchSizes(protocol, sizes, budget),
  decide: async (budget: Budget, protocol: Protocol, question: Question) =>
    new (await decision()).Convergence(protocol, budget).verify(question),
  infer: async (budget: Budget, protocol: Protocol) =>
    new (await decision()).Convergence({ ...protocol, predicate: undefined }, budget).infer(),
  prove: async (budget: Budget, protocol: Protocol) =>
    (await import('../engine/stages/prover.ts')).proveByStages(protocol, budget),
  certificate: async (_: Budget, protocol: Protocol, proof: Proof) =>
    (await import('../engine/stages/certificate.ts')).certificate(protocol, proof),
  set: async (budget: Budget, protocol: Protocol, expression: SetExpression, page: number) =>
    new (await queries()).SetQueries(protocol, budget).list(expression, page),
  reach: async (budget: Budget, protocol: Protocol, from: SetExpression, to: SetExpression) =>
    new (await queries()).SetQueries(protocol, budget).reach(from, to),
  configurations: async (budget: Budget, protocol: Protocol, input: Counts) =>
    (await import('../engine/explicit/listing.ts')).listConfigurations(protocol, input, budget),
  map: async (budget: Budget, protocol: Protocol, symbols: readonly string[], most: number) =>
    (await import('../engine/input-map.ts')).mapInputs(protocol, symbols, most, budget),
  recurrence: async (budget: Budget, protocol: Protocol, start: Counts, expected: Output) =>
    (await import('../engine/delayed/recurrence.ts')).findRecurrence(protocol, start, expected, budget),
  simulate: async (budget: Budget, protocol: Protocol, request: SimulationRequest) =>
    (await import('../engine/probability/simulation.ts')).simulate(protocol, request, budget),
  expect: async (budget: Budget, protocol: Protocol, input: Counts) =>
    (await import('../engine/probability/expectation.ts')).expectation(protocol, input, budget),
  build: async (budget: Budget, request: BuildRequest) =>
    (await import('../engine/constructions/build.ts')).build(request, budget),
  import: async (_: Budget, text: string) => (await import('./conversion.ts')).importText(text),
  convert: async (_: Budget, protocol: Protocol, format: ExportFormat, options: WriteOptions) =>
    (await import('./conversion.ts')).convert(protocol, format, options),
};

export type TaskName = keyof typeof TASKS;
export type TaskArguments<N extends TaskName> = (typeof TASKS)[N] extends (budget: Budget, ...rest: infer A) => unknown
  ? A
  : never;
export type TaskResult<N extends TaskName> = Awaited<ReturnType<(typeof TASKS)[N]>>;
