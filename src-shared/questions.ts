import type { GraphListing, InputMap, Reach, Recurrence, SetListing } from './answers/analyses.ts';
import type { FamilyEvidence } from './answers/family.ts';
import type { Inference, Inferred } from './answers/inference.ts';
import type { Expectation, Simulation, SimulationRequest } from './answers/probability.ts';
import type { Proof } from './answers/proof.ts';
import type { Mending } from './answers/repair.ts';
import type { Speed } from './answers/speed.ts';
import type { Question, Verification } from './answers/verification.ts';
import type { Positions } from './figures/picture.ts';
import type { ExportFormat } from './formats/export-formats.ts';
import type { Counts, Output } from './protocol/configuration.ts';

/** What the route `analyse` can be asked about a text, and what comes back. Nothing of it is stored. */
export interface Analyses {
  check: [Question, Verification];
  infer: [null, Inference];
  inference: [null, Inferred];
  mend: [null, Mending];
  speed: [null, Speed];
  certificate: [Proof, readonly { name: string; text: string }[]];
  familyCertificate: [{ every: string; evidence: FamilyEvidence }, readonly { name: string; text: string }[]];
  recurrence: [{ start: Counts; expected: Output }, Recurrence | null];
  configurations: [Counts, GraphListing];
  map: [{ symbols: readonly string[]; most: number }, InputMap];
  set: [{ expression: string; page: number }, SetListing];
  reach: [{ from: string; to: string }, Reach];
  simulate: [SimulationRequest & { until?: string }, Simulation];
  expect: [Counts, Expectation];
  expectUntil: [{ input: Counts; until: string }, Expectation];
  convert: [
    { format: ExportFormat; input?: Counts; positions?: Positions },
    { content: string; dropped: readonly string[] },
  ];
}
