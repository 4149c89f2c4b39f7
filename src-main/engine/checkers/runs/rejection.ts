/** What the checker of runs throws. It is a fault of ours, and never becomes a verdict. */
export class ReplayFailed extends Error {
  constructor(cause: string) {
    super(`The independent checker rejected a counterexample: ${cause}.`);
  }
}
