/** Values for one or two parameters, in place of those of the text. */
export interface Valuation {
  readonly parameter: string;
  readonly value: number;
  /** In a sweep of two parameters, the other one. */
  readonly second?: { readonly parameter: string; readonly value: number };
}

/** A text that a question is asked about. */
export interface Subject {
  readonly source: string;
  readonly parameter?: Valuation;
}

/** The parameters that a valuation gives values to, in order. */
export function valuationPairs(valuation: Valuation | undefined): [string, number][] {
  return [valuation, valuation?.second].flatMap((each) => (each ? [[each.parameter, each.value]] : []));
}

/** As in "m = 3, d = 1". */
export function printValuation(valuation: Valuation): string {
  return valuationPairs(valuation)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
}
