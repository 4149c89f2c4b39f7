/** Sizes past which Dunlin refuses its input. docs/limits.md states them for users. */
export const LIMITS = {
  fileBytes: 200 * 2 ** 20,
  nesting: 200,
  nameLength: 1000,
  states: 100_000,
  messages: 100_000,
  inputs: 100_000,
  rules: 2_000_000,
  /** Agents on each side of a rule. */
  ruleSize: 64,
  /** Declared rules together with those that the model implies. */
  completedRules: 4_000_000,
  /** Rounds of all the `for` clauses of one file, those that a condition skips included. */
  loopRounds: 10_000_000,
  /** Steps of evaluation in functions, in probabilities and in clauses over sets, states or named values. */
  evaluationSteps: 50_000_000,
  /** Calls of functions that one call may lead to. */
  nestedCalls: 500_000,
  /** Checks, and likewise hints. */
  checks: 1000,
  /** Of one set, or of one call with a clause. */
  operands: 2_000_000,
  /** In all the predicates and conditions of one file, with their clauses written out. */
  comparisons: 500_000,
  /** The counts and the numbers in those comparisons. A number is one for each 128 bits. */
  conditionSize: 5_000_000,
  /** Into which a sum of minima and maxima of counts falls. */
  cases: 20_000,
  integerBits: 100_000,
  /** Of a numerator or a denominator: past the smallest double, and small enough for Euclid's algorithm. */
  fractionBits: 1200,
  agents: Number.MAX_SAFE_INTEGER,
  simulatedRuns: 1_000_000,
  sweepValues: 500,
  diagnostics: 1000,
} as const;

/** What ended a piece of work early. `size` is a bound of a method's own, and `fault` is our mistake. */
export type Limit = 'stopped' | 'time' | 'memory' | 'size' | 'fault';

export interface Unfinished {
  readonly limit: Limit;
  readonly reason: string;
}
